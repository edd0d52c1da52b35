package sqlname

import (
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

func TestNamesAreReadAsOracleReadsThem(t *testing.T) {
	g := NewWithT(t)
	g.Expect(Parse(`app."Idm.Users"`, 2)).To(Equal(Name{"APP", "Idm.Users"}))
	g.Expect(MustParse("účty$1").SQL()).To(Equal(`"ÚČTY$1"`))
	for _, typed := range []string{
		"", "a.", ".a", "a.b.c", "a b", "a;DROP", "a@link", `"a"b`, `""`, "1a", "\"a\nb\"", "a--", strings.Repeat("A", 129),
	} {
		g.Expect(Parse(typed, 2)).Error().To(HaveOccurred(), typed)
	}
}

func FuzzANameStaysOneName(f *testing.F) {
	f.Add(`app."Idm Users"`)
	f.Add(`x" FROM dual --`)
	f.Fuzz(func(t *testing.T, typed string) {
		if name, err := Parse(typed, 2); err == nil {
			NewWithT(t).Expect(strings.Count(name.SQL(), `"`)).To(Equal(2 * len(name)))
		}
	})
}
