package proctree

import (
	"errors"
	"os/exec"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The standard library closes a new process's thread, so ResumeThread cannot be used.
var resumeProcess = windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess")

// group is a job object, which children join by birth even if their parent has ended.
type group windows.Handle

func startInGroup(cmd *exec.Cmd) (group, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, err
	}
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	// It starts suspended, or a quick launcher's child would be born outside the job.
	cmd.SysProcAttr.CreationFlags |= windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_SUSPENDED
	if err := cmd.Start(); err != nil {
		return 0, errors.Join(err, windows.CloseHandle(job))
	}
	g := group(job)
	var adoption error
	err = cmd.Process.WithHandle(func(process uintptr) { adoption = g.adopt(process) })
	err = errors.Join(err, adoption)
	if err != nil {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		return 0, errors.Join(err, windows.CloseHandle(job))
	}
	return g, nil
}

// adopt takes in a suspended process, which then ends with idmcheck even if that is killed.
func (g group) adopt(process uintptr) error {
	if err := errors.Join(g.limit(windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE),
		windows.AssignProcessToJobObject(windows.Handle(g), windows.Handle(process))); err != nil {
		return err
	}
	if status, _, _ := resumeProcess.Call(process); status != 0 {
		return windows.NTStatus(status)
	}
	return nil
}

func (g group) limit(flags uint32) error {
	limits := &windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION{}
	limits.BasicLimitInformation.LimitFlags = flags
	result, _, err := setJobInformation.Call(uintptr(g), windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(limits)), unsafe.Sizeof(*limits))
	if result == 0 {
		return err
	}
	return nil
}

var (
	kernel32            = windows.NewLazySystemDLL("kernel32.dll")
	setJobInformation   = kernel32.NewProc("SetInformationJobObject")
	queryJobInformation = kernel32.NewProc("QueryInformationJobObject")
)

func (g group) members() (ids []uint32) {
	var list struct {
		assigned, listed uint32
		ids              [1024]uintptr
	}
	_, _, _ = queryJobInformation.Call(uintptr(g), windows.JobObjectBasicProcessIdList,
		uintptr(unsafe.Pointer(&list)), unsafe.Sizeof(list), 0)
	for _, id := range list.ids[:list.listed] {
		ids = append(ids, uint32(id))
	}
	return ids
}

// Processes lists the ids of the tree's running processes. It must not be called after Kill.
func (t *Tree) Processes() []uint32 { return t.group.members() }

// kill waits for the end, since until then the processes hold their files and their single-instance locks.
func (g group) kill() {
	_ = windows.TerminateJobObject(windows.Handle(g), 1)
	for limit := time.Now().Add(5 * time.Second); len(g.members()) > 0 && time.Now().Before(limit); {
		time.Sleep(10 * time.Millisecond)
	}
	_ = windows.CloseHandle(windows.Handle(g))
}

func (g group) release() {
	if g.limit(0) == nil {
		_ = windows.CloseHandle(windows.Handle(g))
	}
}
