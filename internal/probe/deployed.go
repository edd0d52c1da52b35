package probe

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// These stand beside a deployed fixture while a run uses its place.
const (
	originalSuffix = ".before-idmcheck"
	// vacantSuffix marks that there was no original, so that a killed run's fixture is not taken for one.
	vacantSuffix = ".none-before-idmcheck"
	// writtenSuffix lists the digests of the run's own fixtures, which tell them from one that somebody has deployed since.
	writtenSuffix = ".written-by-idmcheck"
	lockSuffix    = ".idmcheck-lock"
)

// DeployedFixture is the file that a deployed application reads, set aside so that one run may write its own in that place.
type DeployedFixture struct {
	settings *config.Config
	path     string
	lock     *flock.Flock
	// kept says where files were saved that had to make way.
	kept []text.Text
}

// IsSetAside reports that a run, living or killed, has not put a deployed fixture back.
func IsSetAside(path string) bool {
	return files.Exists(path+originalSuffix) || files.Exists(path+vacantSuffix)
}

// SetAside waits until no other run uses the place, and moves the application's own file aside.
// What a killed run has moved aside is the true original, unless another has been deployed since.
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
	if !IsSetAside(path) {
		err = errors.Join(files.Write(path+writtenSuffix, nil), deployed.moveAside())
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

func (d *DeployedFixture) moveAside() error {
	if !files.Exists(d.path) {
		return files.Write(d.path+vacantSuffix, nil)
	}
	if err := os.Rename(d.path, d.path+originalSuffix); err != nil {
		return err
	}
	return files.Remove(d.path + vacantSuffix)
}

// Put gives the application a fixture of the run's own, or with nil none at all.
func (d *DeployedFixture) Put(content []byte) error {
	if err := d.makeWay(); err != nil || content == nil {
		return err
	}
	earlier, _ := os.ReadFile(d.path + writtenSuffix) // a released version kept no list
	if err := files.Write(d.path+writtenSuffix, fmt.Appendf(earlier, "%x\n", sha256.Sum256(content))); err != nil {
		return err
	}
	return files.Write(d.path, content)
}

// Disown moves away a fixture that changed while the application ran on it.
// It may be the run's own still, so it must not become the original.
func (d *DeployedFixture) Disown() error { return d.keep(d.path) }

// makeWay removes the run's own fixture. One that was deployed meanwhile becomes the original, and the older one is kept beside it.
func (d *DeployedFixture) makeWay() error {
	content, err := os.ReadFile(d.path)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	written, err := os.ReadFile(d.path + writtenSuffix)
	switch {
	case err != nil: // the run that was killed kept no list, so the file may be anybody's
		return d.keep(d.path)
	case bytes.Contains(written, fmt.Appendf(nil, "%x", sha256.Sum256(content))):
		return os.Remove(d.path)
	}
	d.kept = append(d.kept, text.F(
		"%s was deployed anew after idmcheck had set it aside, and stays as it was deployed.",
		"Soubor %s byl znovu nasazen poté, co ho idmcheck odložil, a zůstává v nasazené podobě.", filepath.Base(d.path)))
	if files.Exists(d.path + originalSuffix) {
		if err := d.keep(d.path + originalSuffix); err != nil {
			return err
		}
	}
	return d.moveAside()
}

func (d *DeployedFixture) keep(path string) error {
	saved := d.path + time.Now().Format(".kept-20060102-150405.000")
	d.kept = append(d.kept,
		text.F("The file that had to make way is kept as %s.", "Soubor, který musel ustoupit, je uložen jako %s.", filepath.Base(saved)))
	return os.Rename(path, saved)
}

// Kept is no failure. It tells of files that were saved under other names.
type Kept struct{ notice text.Text }

func (k Kept) Error() string { return k.notice.EN }

// Message words the notice in both languages.
func (k Kept) Message() text.Text { return k.notice }

// Restore puts the application's own file back, and has it reloaded before the next run gets its turn. Its error may be a Kept.
func (d *DeployedFixture) Restore(ctx context.Context) error {
	defer d.unlock()
	if err := d.makeWay(); err != nil {
		return err
	}
	var err error
	if files.Exists(d.path + originalSuffix) {
		if err := os.Rename(d.path+originalSuffix, d.path); err != nil {
			return err
		}
		err = Reload(ctx, d.settings, d.path)
	} else {
		_ = Reload(ctx, d.settings, d.path) // an application may rightly refuse to reload no file
	}
	err = errors.Join(err, files.Remove(d.path+vacantSuffix), files.Remove(d.path+writtenSuffix))
	if err != nil || len(d.kept) == 0 {
		return err
	}
	return Kept{text.Join(" ", d.kept...)}
}

func (d *DeployedFixture) unlock() {
	// Windows removes no open file, which also keeps it from removing one that the next run has locked.
	err := os.Remove(d.lock.Path())
	_ = d.lock.Close()
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		_ = os.Remove(d.lock.Path())
	}
}
