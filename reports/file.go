package reports

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// File is the report's name in its folder.
const File = "report.json"

const maxSize = 32 * files.MB

// Attachment is a file of evidence, named relative to the report's folder.
type Attachment struct {
	Name string
	Data []byte
}

// screenshotName is the only form that a screenshot's name may take, so that a report from someone
// else cannot make idmcheck read other files.
var screenshotName = regexp.MustCompile(`^evidence/[a-z0-9-]+\.png$`)

// Encode writes a value as our JSON files are written.
func Encode[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return out.Bytes(), err
}

// Locate accepts a report or its folder.
func Locate(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, File)
	}
	if extension := filepath.Ext(path); extension == ".html" || extension == ".pdf" {
		return filepath.Join(filepath.Dir(path), File)
	}
	return path
}

// Load reads a report, or the one in a folder.
func Load(path string) (*Report, error) {
	path = Locate(path)
	content, err := files.ReadText(path, maxSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, content)
}

// Parse reads a report, and refuses one that is damaged or of a newer format.
func Parse(path, content string) (*Report, error) {
	version, err := DecodeJSON[struct{ Format int }](path, content)
	if err != nil {
		return nil, err
	}
	if version.Format > Format {
		return nil, text.Errorf(
			"%s: format %d needs a newer idmcheck; this one reads format %d",
			"%s: formát %d vyžaduje novější idmcheck; tento čte formát %d", path, version.Format, Format)
	}
	report, err := DecodeJSON[Report](path, content)
	if err != nil {
		return nil, err
	}
	if place := report.flaw(); place != "" {
		return nil, text.Errorf("%s: the report is damaged: %s is missing or has a value that is not allowed",
			"%s: protokol je poškozen: %s chybí nebo má nepovolenou hodnotu", path, place)
	}
	for i, computed := range report.ComputeGates() {
		if stated := report.Gates[i]; stated.Technical != computed.Technical || stated.Acceptance != computed.Acceptance {
			return nil, text.Wrap(ErrWrongGates, text.F(
				"%s: the gate %s says %s and %s, but its checks give %s and %s",
				"%s: brána %s uvádí %s a %s, ale z kontrol vychází %s a %s",
				path, stated.Phase.Name(), stated.Technical, stated.Acceptance, computed.Technical, computed.Acceptance))
		}
	}
	report.doubtOldWaivers()
	return report, nil
}

// ErrWrongGates means that a report's gates do not follow from its checks.
var ErrWrongGates = errors.New("gates do not follow from the checks")

// DecodeJSON reads a JSON file's content, naming the line of any fault.
func DecodeJSON[T any](path, content string) (*T, error) {
	value := new(T)
	err := json.Unmarshal([]byte(content), value)
	line := func(offset int64) int { return 1 + strings.Count(content[:min(int(offset), len(content))], "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, text.Errorf("%s:%d: this is not valid JSON: %s", "%s:%d: toto není platný JSON: %s",
			path, line(syntax.Offset), syntax.Error())
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, text.Errorf("%s:%d: the value of %q has the wrong type (%s)", "%s:%d: hodnota %q má nesprávný typ (%s)",
			path, line(mistyped.Offset), mistyped.Field, mistyped.Value)
	} else if err != nil {
		return nil, text.Errorf("%s: %s", "%s: %s", path, err)
	}
	return value, nil
}

// The values that a report may hold.
var (
	Verdicts = []Verdict{Ready, NotReady, Incomplete}
	Levels   = []Level{Must, Should}
	Statuses = []Status{Passed, Failed, Waived, Attested, NotApplicable, NotRun}
)

// flaw names the first place where the report is not one that idmcheck could have written.
func (r *Report) flaw() string {
	switch {
	case r.Format != Format:
		return "format"
	case !slices.Contains(standard.Phases, r.Phase):
		return "phase"
	case !slices.Contains([]Waivers{"", GivenWaivers, OwnWaivers}, r.WaivedBy):
		return "waived_by"
	case len(r.Checks) == 0:
		return "checks"
	case !slices.EqualFunc(r.Gates, standard.Phases, func(g Gate, phase standard.Phase) bool {
		return g.Phase == phase && slices.Contains(Verdicts, g.Technical) && slices.Contains(Verdicts, g.Acceptance)
	}):
		return "gates"
	case slices.ContainsFunc(r.Steps, func(s Step) bool { return !slices.Contains(Statuses, s.Status) }):
		return "steps"
	}
	seen := map[CheckID]bool{"": true}
	for _, c := range r.Checks {
		if key := c.flaw(seen[c.ID]); key != "" {
			return "checks[" + text.Clip(string(c.ID), 80) + "]." + key
		}
		seen[c.ID] = true
	}
	return ""
}

func (c Check) flaw(repeated bool) string {
	switch {
	case repeated:
		return "id"
	case !slices.Contains(standard.Phases, c.Phase):
		return "phase"
	case !slices.Contains(Levels, c.Level):
		return "level"
	case !slices.Contains(Statuses, c.Status), c.Manual && c.Status == Passed:
		return "status"
	case (c.Status == Waived) != (c.Waiver != nil):
		return "waiver"
	case (c.Status == Attested) != (c.Attestation != nil), c.Status == Attested && !c.Manual:
		return "attestation"
	case c.Status != NotRun && c.Cause != "":
		return "cause"
	case slices.ContainsFunc(c.Screenshots, func(name string) bool { return !screenshotName.MatchString(name) }):
		return "screenshots"
	}
	return ""
}
