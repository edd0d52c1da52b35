package files

import (
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEveryWayOfSavingCzechReadsAlike(t *testing.T) {
	encodings := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1250, charmap.ISO8859_2, charmap.CodePage852,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM)}
	for _, clean := range []string{"Příliš žluťoučký kůň\núpěl ďábelské ódy\n", "Login;Pracoviště\nŠťastná;7200\n", "name: Žádosti\n"} {
		for _, saved := range encodings {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				data, err := saved.NewEncoder().Bytes([]byte(strings.ReplaceAll(clean, "\n", lineEnd)))
				NewWithT(t).Expect(err).NotTo(HaveOccurred())
				NewWithT(t).Expect(Decode("f", data)).To(Equal(clean), "%v", saved)
			}
		}
	}
}

func TestWhatCannotBeReadSaysWhy(t *testing.T) {
	for data, cause := range map[string]string{
		"kůň\nk\xf9\xf2\n": "f:2: the file mixes UTF-8", "\x7fELF\x02\x01\x00\x00\x00\x00": "not a text file",
	} {
		NewWithT(t).Expect(Decode("f", []byte(data))).Error().To(MatchError(ContainSubstring(cause)))
	}
}
