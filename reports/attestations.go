package reports

import (
	"errors"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

// Attestation is a named person's word that a step which no program can see is done.
type Attestation struct {
	Check       CheckID `json:"check"`
	Application string  `json:"application"`
	By          string  `json:"by"`
	Date        Day     `json:"date"`
	Note        string  `json:"note"`
	// Evidence is a file, relative to the attestations file, and SHA256 its digest when attested.
	Evidence string `json:"evidence,omitempty"`
	SHA256   string `json:"sha256,omitempty"`
	Expires  Day    `json:"expires,omitempty"`
}

type attestationsFile struct {
	Format       int           `json:"format"`
	Attestations []Attestation `json:"attestations,omitempty"`
}

// Attestations is the content of an attestations file.
type Attestations struct {
	dir     string
	entries []Attestation
}

// LoadAttestations reads an attestations file; a missing one holds none.
func LoadAttestations(path string) (Attestations, error) {
	file, err := loadYAML[attestationsFile](path)
	if errors.Is(err, fs.ErrNotExist) {
		return Attestations{}, nil
	} else if err != nil {
		return Attestations{}, err
	}
	return Attestations{dir: filepath.Dir(path), entries: file.Attestations}, nil
}

var listItem = regexp.MustCompile(`(?m)^ *- `)

// AppendAttestation adds an entry to the end of the file, which keeps its comments and earlier entries.
func AppendAttestation(path string, entry Attestation) error {
	before, err := LoadAttestations(path)
	if err != nil {
		return err
	}
	content := "format: 1\nattestations:\n"
	if files.Exists(path) {
		content, err = files.ReadText(path, files.MB)
		if err != nil {
			return err
		}
		content = strings.Replace(strings.TrimRight(content, "\n")+"\n", "attestations: []", "attestations:", 1)
	}
	lead := "  - "
	if existing := listItem.FindString(content); existing != "" {
		lead = existing
	}
	for _, field := range []Setting{
		{"check", string(entry.Check)}, {"application", entry.Application}, {"by", entry.By}, {"date", string(entry.Date)},
		{"note", entry.Note}, {"evidence", entry.Evidence}, {"sha256", entry.SHA256}, {"expires", string(entry.Expires)},
	} {
		if field.Value != "" {
			content += lead + field.Key + ": " + strconv.Quote(field.Value) + "\n"
			lead = strings.Repeat(" ", len(lead))
		}
	}
	if root, err := yamlfile.Parse(path, content); err == nil {
		if after, err := yamlfile.Decode[attestationsFile](root, nil); err == nil && len(after.Attestations) == len(before.entries)+1 {
			return files.Write(path, []byte(content))
		}
	}
	return text.Errorf("%s: nothing was written; the file must end with the list attestations, an entry to each dash",
		"%s: nic nebylo zapsáno; soubor musí končit seznamem attestations, v němž každá položka začíná pomlčkou", path)
}

// Attest marks manual steps as attested. Of several entries for a step, the last one in force counts.
func (r *Report) Attest(attestations Attestations, now time.Time) {
	type refusal struct {
		check *Check
		flaw  text.Text
	}
	var refusals []refusal
	for _, entry := range attestations.entries {
		switch c := r.Check(entry.Check); {
		case !r.Application.Is(entry.Application):
		case c == nil || !c.Manual:
			r.Notify(text.F("The attestation of %s is ignored: only a manual step can be attested.",
				"Potvrzení %s se nebere v úvahu: potvrdit lze jen ruční krok.", entry.Check))
		case c.Cause != NotAttested && c.Status != Attested:
		default:
			if flaw := entry.flaw(attestations.dir, now); !flaw.IsZero() {
				refusals = append(refusals, refusal{c, flaw})
				continue
			}
			c.Status, c.Cause, c.Attestation = Attested, "", &entry
			c.SetReason(text.Text{})
		}
	}
	for _, refused := range refusals {
		if c := refused.check; c.Status != Attested {
			c.SetReason(refused.flaw)
			r.Notify(text.Join(": ", text.Raw(string(c.ID)), refused.flaw))
		}
	}
}

func (a Attestation) flaw(dir string, now time.Time) text.Text {
	switch {
	case a.Expires.Over(now):
		return text.F("The attestation expired on %s.", "Potvrzení vypršelo %s.", a.Expires.Text())
	case a.Date > DayOf(now):
		return text.F("The attestation is dated %s, which is in the future.", "Potvrzení má datum %s, které je v budoucnosti.",
			a.Date.Text())
	case a.Evidence == "":
		return text.Text{}
	}
	path := filepath.FromSlash(a.Evidence)
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	if digest, err := files.SHA256(path); err != nil || !strings.EqualFold(digest, a.SHA256) {
		return text.F("The evidence %s is missing or has changed since it was attested.", "Doklad %s chybí nebo se od potvrzení změnil.",
			a.Evidence)
	}
	return text.Text{}
}

// Text describes the attestation in a sentence.
func (a Attestation) Text() text.Text {
	parts := []text.Text{text.F("%s, %s: %s", "%s, %s: %s", a.By, a.Date.Text(), a.Note)}
	if a.Evidence != "" {
		parts = append(parts, text.F("evidence %s, SHA-256 %s", "doklad %s, SHA-256 %s", a.Evidence, a.SHA256))
	}
	if a.Expires != "" {
		parts = append(parts, text.F("until %s", "do %s", a.Expires.Text()))
	}
	return text.Join("; ", parts...)
}
