package signature

import (
	"errors"
	"os"
	"runtime"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/secret"
)

func TestNewKeysArePairedPrivateAndNeverOverwritten(t *testing.T) {
	t.Chdir(t.TempDir())
	g := NewWithT(t)
	public, err := GenerateKeys("a.key", "a.pub", "")
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(GenerateKeys("a.key", "b.pub", "")).Error().To(MatchError(HavePrefix("a.key already exists")))
	g.Expect(GenerateKeys("b.key", "a.pub", "")).Error().To(MatchError(HavePrefix("a.pub already exists")))
	g.Expect(os.ReadDir(".")).To(HaveLen(2))
	g.Expect(LoadPublicKey("a.pub")).To(Equal(public))
	g.Expect(LoadSecretKey("a.key", nil)).To(HaveField("Public()", public))
	g.Expect(LoadPublicKey("a.key")).Error().To(MatchError("a.key is not a minisign public key"))
	g.Expect(LoadSecretKey("a.pub", nil)).Error().To(MatchError("a.pub is not a minisign secret key"))
	if runtime.GOOS != "windows" {
		g.Expect(os.Stat("a.key")).To(HaveField("Mode()", os.FileMode(0o600)))
	}
}

func TestAnEncryptedKeyOpensOnlyWithItsPassword(t *testing.T) {
	// The key of seed 1, under scrypt's lowest cost: the usual one takes seconds and a gigabyte.
	const encrypted = "untrusted comment: minisign encrypted secret key\n" +
		"RWRTY0IyAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAgAAAAAAAAAAAAAEAAAAAuorVx0TrvaAeDtvOpQTRdl5X5f2C4z9hcL" +
		"CRh6LL58ykspN/Rss4v/cSXBQuTK2daW9KQnB6eHMsP/UjFxamX2FnsuULKwmNJl+luUdUg3OP29sN3MPdkthIXV4TkkBhF9+B3yLucWA=\n"
	t.Chdir(t.TempDir())
	g, interrupted := NewWithT(t), errors.New("interrupted")
	typing := func(password secret.Value, err error) func() (secret.Value, error) {
		return func() (secret.Value, error) { return password, err }
	}
	_, private := keyPair(t, 1)
	savedByNotepad := "\uFEFF" + strings.ReplaceAll(encrypted, "\n", "\r\n")
	for _, content := range []string{encrypted, savedByNotepad} {
		g.Expect(files.Write("a.key", []byte(content))).To(Succeed())
		g.Expect(LoadSecretKey("a.key", typing("Tajné-1", nil))).To(Equal(private))
	}
	g.Expect(LoadSecretKey("a.key", typing("Tajne-1", nil))).Error().To(MatchError(ContainSubstring("the password is wrong")))
	g.Expect(LoadSecretKey("a.key", typing("", interrupted))).Error().To(MatchError(interrupted))
}
