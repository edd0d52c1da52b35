package reports

import (
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

// Waiver records that the contract outranks the standard on one point (§1).
type Waiver struct {
	Check    CheckID `json:"check"`
	Reason   string  `json:"reason"`
	Contract string  `json:"contract"`
	Approver string  `json:"approver"`
	Expires  Day     `json:"expires"`
	// Application limits the waiver to one application's code.
	Application string `json:"application,omitempty"`
}

// Waivers says where a run's waivers came from.
type Waivers string

// Only waivers that were given to the run count for acceptance. Those that the supplier's configuration names are its own word.
const (
	GivenWaivers Waivers = "given"
	OwnWaivers   Waivers = "configuration"
)

// forAcceptance returns checks as the acceptance verdict counts them.
func (r *Report) forAcceptance(checks []Check) []Check {
	checks = slices.Clone(checks)
	for i, c := range checks {
		if c.Status == Waived && r.WaivedBy == OwnWaivers {
			checks[i].Status = Failed
		}
	}
	return checks
}

// doubtOldWaivers warns of a report that may count the supplier's own waivers for acceptance, as earlier releases did.
func (r *Report) doubtOldWaivers() {
	notice := text.T(
		"This report is from a release that counted the waivers in the supplier's own configuration for acceptance, "+
			"and it has such waivers. "+
			"Its acceptance verdict holds only if VZP has granted them.",
		"Tento protokol pochází z verze, která do akceptace počítala i výjimky z vlastní konfigurace dodavatele, "+
			"a takové výjimky obsahuje. "+
			"Jeho akceptační hodnocení platí, jen pokud je VZP udělila.")
	isWaivedMust := func(c Check) bool { return c.Status == Waived && c.Level == Must }
	if r.WaivedBy == "" && !r.Acceptance && r.Setting("waivers") != "" && slices.ContainsFunc(r.Checks, isWaivedMust) &&
		!slices.Contains(r.Notices, notice) {
		r.Notify(notice)
	}
}

type waiversFile struct {
	Format  int      `json:"format"`
	Waivers []Waiver `json:"waivers,omitempty"`
}

// LoadWaivers reads a waivers file.
func LoadWaivers(path string) ([]Waiver, error) {
	file, err := loadYAML[waiversFile](path)
	if err != nil {
		return nil, err
	}
	return file.Waivers, nil
}

// listFormat is the version of the waivers and attestations files.
const listFormat = 1

func loadYAML[T any](path string) (*T, error) {
	root, err := yamlfile.Read(path)
	if err == nil {
		err = root.RequireFormat(listFormat)
	}
	if err != nil {
		return nil, err
	}
	return yamlfile.Decode[T](root, nil)
}

// Waive turns failures under a waiver in force into Waived, and reports each waiver that is of no use.
func (r *Report) Waive(waivers []Waiver, now time.Time) {
	for _, waiver := range waivers {
		if waiver.Application != "" && !r.Application.Is(waiver.Application) {
			continue
		}
		switch c := r.Check(waiver.Check); {
		case c == nil:
			r.Notify(text.F("A waiver names the unknown check %s%s.", "Výjimka uvádí neznámou kontrolu %s%s.",
				waiver.Check, r.nearestID(waiver.Check)))
		case waiver.Expires.Over(now):
			r.Notify(text.F("The waiver of %s expired on %s.", "Výjimka pro %s vypršela %s.", c.ID, waiver.Expires.Text()))
		case c.Status == Failed:
			c.Status, c.Waiver = Waived, &waiver
		case c.Status == Passed || c.Status == NotApplicable:
			r.Notify(text.F("The waiver of %s is no longer needed: the check passes or does not apply.",
				"Výjimka pro %s už není potřeba: kontrola prochází nebo se neuplatní.", c.ID))
		case c.Status == NotRun && c.Asked():
			r.Notify(text.F("The waiver of %s has no effect: it cannot excuse a check that did not run.",
				"Výjimka pro %s nemá účinek: neomlouvá kontrolu, která neproběhla.", c.ID))
		}
	}
}

func (r *Report) nearestID(id CheckID) text.Text {
	ids := make([]string, len(r.Checks))
	for i, c := range r.Checks {
		ids[i] = string(c.ID)
	}
	return text.DidYouMean(string(id), ids)
}

// Text describes the waiver in a sentence.
func (w Waiver) Text() text.Text {
	return text.F("%s (contract: %s; approved by %s; until %s)", "%s (smlouva: %s; schválil(a) %s; do %s)",
		w.Reason, w.Contract, w.Approver, w.Expires.Text())
}
