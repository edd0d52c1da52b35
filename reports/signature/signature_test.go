package signature

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"aead.dev/minisign"
	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/files"
)

func keyPair(t *testing.T, seed byte) (minisign.PublicKey, minisign.PrivateKey) {
	public, private, err := minisign.GenerateKey(bytes.NewReader(bytes.Repeat([]byte{seed}, 64)))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return public, private
}

// signed makes a report's folder the working one, and signs it.
func signed(t *testing.T, subject string) (minisign.PublicKey, minisign.PrivateKey) {
	t.Chdir(t.TempDir())
	g := NewWithT(t)
	public, private := keyPair(t, 1)
	g.Expect(files.Write("report.json", []byte("abc"))).To(Succeed())
	g.Expect(files.Write("evidence/snímek  1.png", nil)).To(Succeed())
	g.Expect(Sign(".", private, subject)).To(Equal(2))
	return public, private
}

func problems(t *testing.T, key minisign.PublicKey) (english []string) {
	_, found, err := Verify(".", key)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	for _, problem := range found {
		english = append(english, problem.EN)
	}
	return english
}

func edit(name, from, to string) error {
	content, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	return files.Write(name, bytes.Replace(content, []byte(from), []byte(to), 1))
}

func TestASignedFolderCanBeCheckedWithMinisignAndSha256sum(t *testing.T) {
	// The digests of nothing and of "abc" are SHA-256's published test vectors.
	const manifest = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855  evidence/snímek  1.png\n" +
		"ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  report.json\n"
	g := NewWithT(t)
	public, _ := signed(t, "Finance")
	g.Expect(os.ReadFile("SHA256SUMS")).To(BeEquivalentTo(manifest))
	g.Expect(os.ReadFile("SHA256SUMS.minisig")).To(Satisfy(func(s []byte) bool { return minisign.Verify(public, []byte(manifest), s) }))
}

func TestTheSubjectComesBackAsOnePrintableLine(t *testing.T) {
	g := NewWithT(t)
	public, _ := signed(t, "Účetnictví,\r\n\ttest\x1b")
	comment, found, err := Verify(".", public)
	g.Expect(found, err).To(BeEmpty())
	g.Expect(comment).To(MatchRegexp(`^Účetnictví,\PC+test\PC*, signed \d{4}-\d\d-\d\dT[\d:]{8}Z$`))
}

func TestEveryChangeToASignedFolderIsNamed(t *testing.T) {
	const mismatch, unsigned = "The signature does not match", "The folder is not signed"
	for name, c := range map[string]struct {
		change func() error
		found  []string
	}{
		"changed":         {func() error { return edit("report.json", "c", "d") }, []string{"report.json was changed"}},
		"removed":         {func() error { return os.RemoveAll("evidence") }, []string{"evidence/snímek  1.png is missing"}},
		"added":           {func() error { return files.Write(".hidden", nil) }, []string{".hidden was added"}},
		"renamed":         {func() error { return os.Rename("report.json", "r") }, []string{"report.json is missing", "r was added"}},
		"deeper manifest": {func() error { return files.Write("a/SHA256SUMS", nil) }, []string{"a/SHA256SUMS was added"}},
		"other digest":    {func() error { return edit(Manifest, "ba78", "0000") }, []string{mismatch}},
		"other comment":   {func() error { return edit(File, "Finance", "Mzdy") }, []string{mismatch}},
		"empty signature": {func() error { return files.Write(File, nil) }, []string{mismatch}},
		"no signature":    {func() error { return os.Remove(File) }, []string{unsigned}},
		"no manifest":     {func() error { return os.Remove(Manifest) }, []string{unsigned}},
	} {
		t.Run(name, func(t *testing.T) {
			g := NewWithT(t)
			public, _ := signed(t, "Finance")
			g.Expect(c.change()).To(Succeed())
			var expected []any
			for _, start := range c.found {
				expected = append(expected, HavePrefix(start))
			}
			g.Expect(problems(t, public)).To(ConsistOf(expected...))
		})
	}
}

func TestOnlyTheKeyThatSignedLastVerifies(t *testing.T) {
	g := NewWithT(t)
	first, _ := signed(t, "Finance")
	second, private := keyPair(t, 2)
	g.Expect(Sign(".", private, "Finance")).To(Equal(2))
	g.Expect(problems(t, second)).To(BeEmpty())
	g.Expect(problems(t, first)).To(ConsistOf(fmt.Sprintf("It was signed by the key %016X, not by %016X.", second.ID(), first.ID())))
}

func TestALinkIsNeitherSignedNorTakenForItsFile(t *testing.T) {
	g, moved := NewWithT(t), filepath.Join(t.TempDir(), "report.json")
	public, private := signed(t, "Finance")
	g.Expect(os.Rename("report.json", moved)).To(Succeed())
	if err := os.Symlink(moved, "report.json"); err != nil {
		t.Skip("links need a privilege here: ", err)
	}
	g.Expect(Sign(".", private, "Finance")).Error().To(MatchError(HavePrefix(`"report.json" cannot be signed`)))
	g.Expect(problems(t, public)).To(ConsistOf("report.json was changed."))
}

func TestAMissingFolderIsAnErrorAndNoFinding(t *testing.T) {
	public, _ := keyPair(t, 1)
	NewWithT(t).Expect(Verify(filepath.Join(t.TempDir(), "protokol"), public)).Error().To(MatchError(ContainSubstring("protokol")))
}
