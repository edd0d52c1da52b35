package probe

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
)

// These stand beside a deployed fixture while it is on loan.
const (
	originalSuffix = ".before-idmcheck"
	// vacantSuffix marks that there was no original, so that a killed run's fixture is not taken for one.
	vacantSuffix = ".none-before-idmcheck"
	lockSuffix   = ".idmcheck-lock"
)

// Loan is the sole use of the place from which a deployed application reads its fixture.
type Loan struct {
	settings *config.Config
	path     string
	lock     *flock.Flock
}

// OnLoan reports that a run, living or killed, has not put a deployed fixture back.
func OnLoan(path string) bool {
	return files.Exists(path+originalSuffix) || files.Exists(path+vacantSuffix)
}

// Borrow waits until no other run uses the place, and moves the application's own file aside.
// What a killed run has moved aside is the true original, so it is never overwritten.
func Borrow(ctx context.Context, settings *config.Config) (*Loan, error) {
	path := string(settings.ADB.Probe.FixturePath)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return nil, err
	}
	lock, err := awaitLock(ctx, path+lockSuffix)
	if err != nil {
		return nil, err
	}
	loan := &Loan{settings: settings, path: path, lock: lock}
	switch {
	case OnLoan(path):
	case files.Exists(path):
		err = os.Rename(path, path+originalSuffix)
	default:
		err = files.Write(path+vacantSuffix, nil)
	}
	if err != nil {
		loan.unlock()
		return nil, err
	}
	return loan, nil
}

func awaitLock(ctx context.Context, path string) (*flock.Flock, error) {
	for {
		lock := flock.New(path)
		if _, err := lock.TryLockContext(ctx, 50*time.Millisecond); err != nil {
			return nil, err
		}
		// The last holder removes the file, and a lock on a removed file keeps nobody out.
		held, _ := lock.Stat()
		if current, err := os.Stat(path); err == nil && os.SameFile(held, current) {
			return lock, nil
		}
		_ = lock.Close()
	}
}

// Return puts the application's own file back, and has it reloaded before the next run gets its turn.
func (l *Loan) Return(ctx context.Context) error {
	defer l.unlock()
	if err := files.Remove(l.path); err != nil {
		return err
	}
	if files.Exists(l.path + vacantSuffix) {
		_ = Reload(ctx, l.settings, l.path) // an application may rightly refuse to reload no file
		return os.Remove(l.path + vacantSuffix)
	}
	if err := os.Rename(l.path+originalSuffix, l.path); err != nil {
		return err
	}
	return Reload(ctx, l.settings, l.path)
}

func (l *Loan) unlock() {
	// Windows removes no open file, which also keeps it from removing one that the next run has locked.
	err := os.Remove(l.lock.Path())
	if _ = l.lock.Close(); err != nil && !errors.Is(err, os.ErrNotExist) {
		_ = os.Remove(l.lock.Path())
	}
}
