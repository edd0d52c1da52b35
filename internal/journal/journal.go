// Package journal records on disk what a run is about to create, so that it can be removed even
// after a crash. A run holds a lock beside its journal for as long as it lives.
package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	format    = 1
	extension = ".jsonl"
	maxSize   = 16 * files.MB
)

// Event is what a line of the journal records.
type Event string

// The events. Those that announce a change are written before the call.
const (
	Creating   Event = "creating"
	Gone       Event = "gone"
	AddingRole Event = "adding-role"
	// CreatingMarked announces an id without the prefix, which only the run's mark in a name can prove to be ours.
	CreatingMarked Event = "creating-marked"

	Breaking Event = "breaking"
	Restored Event = "restored"
)

// Entry is one line after the header.
type Entry struct {
	Event     Event  `json:"event"`
	Account   string `json:"account,omitempty"`
	Role      string `json:"role,omitempty"`
	Workplace string `json:"workplace,omitempty"`
}

type header struct {
	Format int    `json:"format"`
	Target string `json:"target"`
	Prefix string `json:"prefix"`
}

// Journal is one run's record. It is safe for concurrent use.
type Journal struct {
	header
	path string
	lock *flock.Flock

	mu       sync.Mutex
	file     *os.File
	accounts []string
	roles    []Entry
	broken   bool
}

// Create starts the journal of a run whose accounts begin with prefix, on the database named by target.
func Create(dir, target, prefix string) (*Journal, error) {
	j := &Journal{header: header{Format: format, Target: target, Prefix: prefix}, path: filepath.Join(dir, prefix+extension)}
	j.lock = flock.New(j.path + ".lock")
	line, err := json.Marshal(j.header)
	if err == nil {
		err = os.MkdirAll(dir, 0o755)
	}
	if err == nil {
		err = j.lock.Lock()
	}
	if err == nil {
		err = files.Write(j.path, append(line, '\n'))
	}
	if err == nil {
		j.file, err = os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	if err != nil {
		_ = j.lock.Close()
		return nil, unwritable(err)
	}
	return j, nil
}

func unwritable(err error) error {
	return text.Errorf("The journal cannot be written, so no account is created (%s); name a writable folder in the setting journal.",
		"Deník nelze zapsat, proto se žádný účet nezaloží (%s); v nastavení journal uveďte složku, do které lze zapisovat.", err)
}

// Record appends an entry. One that announces an account or a fault is on the disk when it returns.
func (j *Journal) Record(entry Entry) error {
	line, err := json.Marshal(entry)
	if err != nil {
		return err
	}
	j.mu.Lock()
	_, err = j.file.Write(append(line, '\n'))
	if err == nil {
		j.apply(entry)
	}
	j.mu.Unlock()
	if err == nil && (entry.Event == Creating || entry.Event == CreatingMarked || entry.Event == Breaking) {
		err = j.file.Sync()
	}
	if err != nil {
		return unwritable(err)
	}
	return nil
}

func (j *Journal) apply(entry Entry) {
	role := Entry{Account: entry.Account, Role: entry.Role, Workplace: entry.Workplace}
	switch entry.Event {
	case Creating, CreatingMarked:
		if !slices.Contains(j.accounts, entry.Account) {
			j.accounts = append(j.accounts, entry.Account)
		}
	case Gone:
		j.accounts = slices.DeleteFunc(j.accounts, func(account string) bool { return account == entry.Account })
	case AddingRole:
		if !slices.Contains(j.roles, role) {
			j.roles = append(j.roles, role)
		}
	case Breaking, Restored:
		j.broken = entry.Event == Breaking
	}
}

// HasPrefix reports an id that only this journal's run can have made. Applications may fold its case.
func (j *Journal) HasPrefix(account string) bool {
	return strings.HasPrefix(strings.ToUpper(account), strings.ToUpper(j.Prefix))
}

// IsAsWritten reports that the header still has the prefix after which the file was named.
func (j *Journal) IsAsWritten() bool { return filepath.Base(j.path) == j.Prefix+extension }

// Accounts lists the accounts that may still exist, oldest first.
func (j *Journal) Accounts() []string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.accounts)
}

// Roles lists the roles that an account may still hold.
func (j *Journal) Roles(account string) []Entry {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(j.roles), func(role Entry) bool { return role.Account != account })
}

// Broken reports whether api.fault may still be switched on.
func (j *Journal) Broken() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.broken
}

// Close releases the journal, and deletes it if nothing is left to clean.
func (j *Journal) Close() error {
	err := j.file.Close()
	if len(j.Accounts()) == 0 && !j.Broken() {
		err = errors.Join(err, os.Remove(j.path))
	}
	j.unlock()
	return err
}

func (j *Journal) unlock() {
	_ = j.lock.Close()
	// While the journal stays its lock file must too, or two cleaners could each lock a different one.
	if !files.Exists(j.path) {
		_ = os.Remove(j.lock.Path())
	}
}

// Paths lists the journals in a folder.
func Paths(dir string) []string {
	entries, _ := os.ReadDir(dir) // no folder, no journals
	var paths []string
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), extension) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

// Reasons for which Adopt leaves a journal alone.
var (
	ErrAlive   = text.Errorf("its run is still going", "jeho běh ještě probíhá")
	ErrForeign = text.Errorf("it belongs to another database", "patří k jiné databázi")
)

// Adopt takes over the journal of a run that has ended, if it was written for target.
// It returns the numbers of the lines that it could not read.
func Adopt(path, target string) (j *Journal, torn []int, err error) {
	adopted := &Journal{path: path, lock: flock.New(path + ".lock")}
	if locked, err := adopted.lock.TryLock(); err != nil {
		return nil, nil, err
	} else if !locked {
		return nil, nil, ErrAlive
	}
	torn, err = adopted.resume(target)
	if err != nil {
		adopted.unlock()
		return nil, nil, err
	}
	return adopted, torn, nil
}

func (j *Journal) resume(target string) (torn []int, err error) {
	data, err := files.Read(j.path, maxSize)
	if err != nil {
		return nil, err
	}
	lines := bytes.Split(data, []byte("\n"))
	switch {
	case json.Unmarshal(lines[0], &j.header) != nil || j.Prefix == "":
		return nil, text.Errorf(
			"its first line is damaged, so its database is unknown; delete the accounts that it names by hand, then the file",
			"jeho první řádek je poškozen, databázi tedy nelze určit; účty v něm uvedené smažte ručně a poté smažte i soubor")
	case j.Format != format:
		return nil, text.Errorf("it has format %d, which needs a newer idmcheck", "má formát %d, který vyžaduje novější idmcheck", j.Format)
	case j.Target != target:
		return nil, ErrForeign
	}
	for i, line := range lines[1:] {
		var entry Entry
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		// The prefix keeps a damaged or edited line from ever naming a real person's account.
		if json.Unmarshal(line, &entry) != nil || entry.Event == Creating && !j.HasPrefix(entry.Account) {
			torn = append(torn, i+2)
			continue
		}
		j.apply(entry)
	}
	j.file, err = os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND, 0)
	if err == nil && !bytes.HasSuffix(data, []byte("\n")) {
		_, err = j.file.WriteString("\n")
	}
	return torn, err
}
