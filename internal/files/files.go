// Package files reads users' files within limits, whatever their encoding, and writes ours atomically.
package files

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/idmcheck/idmcheck/internal/text"
)

// MB is the unit in which limits are stated.
const MB = 1 << 20

// Read returns a file's content, and refuses one larger than limit bytes.
func Read(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	tooLarge := text.Errorf("%s: the file is larger than the limit of %d MB", "%s: soubor je větší než povolených %d MB", path, limit/MB)
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, text.Errorf("%s: this is a folder, and a file is needed", "%s: toto je složka, ale očekává se soubor", path)
	case info.Size() > limit:
		return nil, tooLarge
	case info.Mode().IsRegular():
		data := make([]byte, info.Size())
		_, err = io.ReadFull(file, data)
		return data, err
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, err
}

// Write replaces a file in one step, so that no reader ever sees half of it. It creates the folder.
func Write(path string, data []byte) error { return write(path, data, 0o644) }

// WritePrivate is Write for a file that only its owner may read.
func WritePrivate(path string, data []byte) error { return write(path, data, 0o600) }

func write(path string, data []byte, mode fs.FileMode) error {
	err := os.MkdirAll(filepath.Dir(path), 0o755)
	if err == nil {
		err = replace(path, data, mode)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // the temporary name would only confuse
	}
	if err != nil {
		return text.Errorf("cannot write %s: %s", "nelze zapsat %s: %s", path, err)
	}
	return nil
}

func replace(path string, data []byte, mode fs.FileMode) error {
	temporary, err := os.CreateTemp(filepath.Dir(path), ".idmcheck-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(data)
	for _, step := range []error{err, temporary.Sync(), temporary.Close(), os.Chmod(temporary.Name(), mode)} {
		if step != nil {
			return step
		}
	}
	return os.Rename(temporary.Name(), path)
}

// Remove deletes a file, if it is there.
func Remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Exists reports whether anything is at path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// SHA256 returns a file's digest in hexadecimal.
func SHA256(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(digest.Sum(nil)), nil
}
