// Package signature signs a report's folder. A list of the files' digests is signed in minisign's
// format, so that minisign and sha256sum can verify it without idmcheck.
package signature

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"aead.dev/minisign"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Manifest lists the digests, and File is its signature.
const (
	Manifest = "SHA256SUMS"
	File     = Manifest + ".minisig"
)

type entry struct{ name, digest string }

// digests covers everything in the folder. A link or a device gets no digest, so it can never match.
func digests(dir string) (entries []entry, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, item fs.DirEntry, err error) error {
		if err != nil || item.IsDir() || name == Manifest || name == File {
			return err
		}
		found := entry{name: name}
		if item.Type().IsRegular() {
			found.digest, err = files.SHA256(filepath.Join(dir, name))
		}
		entries = append(entries, found)
		return err
	})
	return entries, err
}

// Sign writes the manifest and its signature, and returns how many files they cover.
func Sign(dir string, key minisign.PrivateKey, subject string) (count int, err error) {
	entries, err := digests(dir)
	if err != nil {
		return 0, err
	}
	var manifest []byte
	for _, e := range entries {
		if e.digest == "" || strings.ContainsAny(e.name, "\\\r\n") {
			return 0, text.Errorf(
				"%q cannot be signed: only ordinary files with ordinary names can",
				"%q nelze podepsat: podepisují se jen obyčejné soubory s obyčejnými názvy", e.name)
		}
		manifest = fmt.Appendf(manifest, "%s  %s\n", e.digest, e.name)
	}
	comment := fmt.Sprintf("%s, signed %s", strings.Join(strings.Fields(text.Printable(subject)), " "),
		time.Now().UTC().Format(time.RFC3339))
	hashed := minisign.NewReader(strings.NewReader(string(manifest)))
	if _, err := io.Copy(io.Discard, hashed); err != nil {
		return 0, err
	}
	if err := files.Write(filepath.Join(dir, Manifest), manifest); err != nil {
		return 0, err
	}
	return len(entries), files.Write(filepath.Join(dir, File), hashed.SignWithComments(key, comment, "signature of an idmcheck report"))
}

// Verify returns the signed comment, and everything that is not as it was signed.
func Verify(dir string, key minisign.PublicKey) (comment string, problems []text.Text, err error) {
	entries, err := digests(dir)
	if err != nil {
		return "", nil, text.Errorf("%s: %s", "%s: %s", dir, err)
	}
	manifest, manifestErr := files.Read(filepath.Join(dir, Manifest), 4*files.MB)
	signed, signedErr := files.Read(filepath.Join(dir, File), files.MB)
	var parsed minisign.Signature
	switch {
	case errors.Join(manifestErr, signedErr) != nil:
		//nolint:nilerr // a finding, not bad usage
		return "", []text.Text{
			text.F("The folder is not signed: %s or %s is missing.", "Složka není podepsána: chybí %s nebo %s.", Manifest, File),
		}, nil
	case parsed.UnmarshalText(signed) == nil && parsed.KeyID != key.ID():
		return "", []text.Text{
			text.F("It was signed by the key %016X, not by %016X.", "Podepsáno klíčem %016X, nikoli %016X.", parsed.KeyID, key.ID()),
		}, nil
	case !minisign.Verify(key, manifest, signed):
		return "", []text.Text{
			text.F("The signature does not match: %s or %s was changed.", "Podpis nesouhlasí: %s nebo %s byl změněn.", Manifest, File),
		}, nil
	}
	for line := range strings.Lines(string(manifest)) {
		digest, name, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "  ")
		index := slices.IndexFunc(entries, func(e entry) bool { return e.name == name })
		if index < 0 {
			problems = append(problems, text.F("%s is missing.", "%s chybí.", name))
			continue
		}
		if entries[index].digest != digest {
			problems = append(problems, text.F("%s was changed.", "%s byl změněn.", name))
		}
		entries = slices.Delete(entries, index, index+1)
	}
	for _, added := range entries {
		problems = append(problems, text.F("%s was added.", "%s byl přidán.", added.name))
	}
	return parsed.TrustedComment, problems, nil
}
