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

// These stand beside a deployed fixture while a run uses its place.
const (
	originalSuffix = ".before-idmcheck"
	// vacantSuffix marks that there was no original, so that a killed run's fixture is not taken for one.
	vacantSuffix = ".none-before-idmcheck"
	lockSuffix   = ".idmcheck-lock"
)

// DeployedFixture is the file that a deployed application reads, set aside so that one run may write its own in that place.
type DeployedFixture struct {
	settings *config.Config
	path     string
	lock     *flock.Flock
}

// IsSetAside reports that a run, living or killed, has not put a deployed fixture back.
func IsSetAside(path string) bool {
	return files.Exists(path+originalSuffix) || files.Exists(path+vacantSuffix)
}

// SetAside waits until no other run uses the place, and moves the application's own file aside.
// What a killed run has moved aside is the true original, so it is never overwritten.
func SetAside(ctx context.Context, settings *config.Config) (*DeployedFixture, error) {
	path := string(settings.ADB.Probe.FixturePath)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return nil, err
	}
	lock, err := awaitLock(ctx, path+lockSuffix)
	if err != nil {
		return nil, err
	}
	deployed := &DeployedFixture{settings: settings, path: path, lock: lock}
	switch {
	case IsSetAside(path):
	case files.Exists(path):
		err = os.Rename(path, path+originalSuffix)
	default:
		err = files.Write(path+vacantSuffix, nil)
	}
	if err != nil {
		deployed.unlock()
		return nil, err
	}
	return deployed, nil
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

// Restore puts the application's own file back, and has it reloaded before the next run gets its turn.
func (d *DeployedFixture) Restore(ctx context.Context) error {
	defer d.unlock()
	if err := files.Remove(d.path); err != nil {
		return err
	}
	if files.Exists(d.path + vacantSuffix) {
		_ = Reload(ctx, d.settings, d.path) // an application may rightly refuse to reload no file
		return os.Remove(d.path + vacantSuffix)
	}
	if err := os.Rename(d.path+originalSuffix, d.path); err != nil {
		return err
	}
	return Reload(ctx, d.settings, d.path)
}

func (d *DeployedFixture) unlock() {
	// Windows removes no open file, which also keeps it from removing one that the next run has locked.
	err := os.Remove(d.lock.Path())
	_ = d.lock.Close()
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		_ = os.Remove(d.lock.Path())
	}
}
