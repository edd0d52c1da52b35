package reports

import (
	"cmp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Change is a check whose status differs between two reports. A check that one lacks has no status there.
// A gate, a level or a setting has From and To in place of the statuses.
type Change struct {
	ID     CheckID `json:"id"`
	Before Status  `json:"before,omitempty"`
	After  Status  `json:"after,omitempty"`
	From   string  `json:"from,omitempty"`
	To     string  `json:"to,omitempty"`
}

// Diff is what changed between two runs.
type Diff struct {
	// Regressions fail now and did not, or have lost their waiver.
	Regressions []Change `json:"regressions"`
	// Stopped gave an answer before and give none now, which could hide a regression.
	Stopped []Change `json:"stopped"`
	Fixes   []Change `json:"fixes"`
	Other   []Change `json:"other"`
	// Gates have got worse, and Lowered are levels and settings by which less is now demanded.
	Gates   []Change `json:"gates,omitempty"`
	Lowered []Change `json:"lowered,omitempty"`
}

// Compare lists the changes from one report to another.
func Compare(before, after *Report) Diff {
	diff := Diff{Regressions: []Change{}, Stopped: []Change{}, Fixes: []Change{}, Other: []Change{}}
	was := map[CheckID]Status{}
	for _, c := range before.Checks {
		was[c.ID] = c.Status
	}
	for _, c := range after.Checks {
		diff.add(Change{ID: c.ID, Before: was[c.ID], After: c.Status})
		delete(was, c.ID)
	}
	for _, c := range before.Checks {
		if _, dropped := was[c.ID]; dropped {
			diff.add(Change{ID: c.ID, Before: c.Status})
		}
	}
	diff.compareGates(before, after)
	diff.compareLevels(before, after)
	diff.compareSettings(before, after)
	return diff
}

func (d *Diff) compareGates(before, after *Report) {
	compare := func(id string, was, is Verdict) {
		order := []Verdict{Ready, Incomplete, NotReady}
		change := Change{ID: CheckID(id), From: string(was), To: string(is)}
		if worse := slices.Index(order, is) - slices.Index(order, was); worse > 0 {
			d.Gates = append(d.Gates, change)
		} else if worse < 0 {
			d.Other = append(d.Other, change)
		}
	}
	if before.Partial || after.Partial { // such a run has no gate, and the checks that it left out have stopped running
		if before.Partial && after.Partial && before.Acceptance == after.Acceptance {
			compare("verdict", before.Verdict(), after.Verdict())
		}
		return
	}
	for _, phase := range standard.Phases {
		if len(before.Gates) > 0 && len(after.Gates) > 0 && !phase.After(before.Phase) && !phase.After(after.Phase) {
			compare("gate."+string(phase)+".technical", before.Gate(phase).Technical, after.Gate(phase).Technical)
			compare("gate."+string(phase)+".acceptance", before.Gate(phase).Acceptance, after.Gate(phase).Acceptance)
		}
	}
}

func (d *Diff) compareLevels(before, after *Report) {
	for _, is := range after.Checks {
		was := before.Check(is.ID)
		if was == nil || was.Level == is.Level || !is.Asked() {
			continue
		}
		switch change := (Change{ID: is.ID, From: string(was.Level), To: string(is.Level)}); {
		case is.Level == Should:
			d.Lowered = append(d.Lowered, change)
		case is.Status == Failed:
			d.Regressions = append(d.Regressions, change)
		default:
			d.Other = append(d.Other, change)
		}
	}
}

// The words for a concession in a Change.
const demanded, notDemanded = "demanded", "not_demanded"

// concededOnlyBy lists what one report did not demand and another did.
func concededOnlyBy(these, those *Report) (ids []CheckID) {
	for _, concession := range these.Concessions() {
		setting := concession.Setting
		isUnmapped := strings.HasPrefix(setting, "views.users.columns.") && !strings.Contains(setting, "=")
		key, _, _ := strings.Cut(setting, " = ")
		switch {
		case isWidening(key):
			for _, entry := range these.entriesOf(key) {
				if !slices.Contains(those.entriesOf(key), entry) && those.Phase == standard.Produkce {
					ids = append(ids, CheckID(key+" = "+entry))
				}
			}
		case isUnmapped && len(those.Handover.Views) == 0: // that run did not get as far as the view
		case !slices.ContainsFunc(those.Concessions(), func(other Concession) bool { return strings.HasSuffix(setting, other.Setting) }):
			ids = append(ids, CheckID(setting))
		}
	}
	return ids
}

func (d *Diff) compareSettings(before, after *Report) {
	for _, id := range concededOnlyBy(after, before) {
		d.Lowered = append(d.Lowered, Change{ID: id, From: demanded, To: notDemanded})
	}
	for _, id := range concededOnlyBy(before, after) {
		d.Other = append(d.Other, Change{ID: id, From: notDemanded, To: demanded})
	}
	d.Other = append(d.Other, after.readsRowsUnlike(before)...)
	if was, is := cmp.Or(before.Policy, &Policy{}).SHA256, cmp.Or(after.Policy, &Policy{}).SHA256; was != is {
		d.Other = append(d.Other, Change{ID: "policy", From: was, To: is})
	}
}

func (d *Diff) add(change Change) {
	answered := func(s Status) bool { return s != "" && s != NotRun && s != NotApplicable }
	breached := func(s Status) bool { return s == Failed || s == Waived }
	switch before, after := change.Before, change.After; {
	case before == after || !answered(before) && !answered(after):
	case after == Failed, after == Waived && before == Passed:
		d.Regressions = append(d.Regressions, change)
	case !answered(after):
		d.Stopped = append(d.Stopped, change)
	case breached(before) && after == Passed:
		d.Fixes = append(d.Fixes, change)
	default:
		d.Other = append(d.Other, change)
	}
}

// Worse reports a regression, a check that stopped running, a gate that got worse, or a lower bar.
func (d Diff) Worse() bool { return len(d.Regressions)+len(d.Stopped)+len(d.Gates)+len(d.Lowered) > 0 }

// Section is one kind of change.
type Section struct {
	Label
	Changes []Change
}

// Sections lists the kinds of change that occurred, the worst first.
func (d Diff) Sections() (sections []Section) {
	for _, section := range []Section{
		{Label{"failed", "✗", text.T("Regressions", "Zhoršení")}, d.Regressions},
		{Label{"failed", "✗", text.T("Gates that got worse", "Zhoršené brány")}, d.Gates},
		{Label{"warning", "!", text.T("Less is demanded", "Vyžaduje se méně")}, d.Lowered},
		{Label{"not_run", "?", text.T("Stopped running", "Přestaly se ověřovat")}, d.Stopped},
		{Label{"passed", "✓", text.T("Fixes", "Opravy")}, d.Fixes},
		{Label{"not_applicable", "–", text.T("Other changes", "Ostatní změny")}, d.Other},
	} {
		if len(section.Changes) > 0 {
			sections = append(sections, section)
		}
	}
	return sections
}

func spellValue(value string) text.Text {
	switch {
	case value == "":
		return text.T("not set", "nenastaveno")
	case value == demanded:
		return text.T("demanded", "vyžadováno")
	case value == notDemanded:
		return text.T("not demanded", "nevyžadováno")
	case slices.Contains(Verdicts, Verdict(value)):
		return Verdict(value).Label().Text
	}
	return text.Raw(value)
}

// Text says what became of the check, the gate or the setting.
func (c Change) Text() text.Text {
	if c.From != c.To {
		return text.F("%s: %s → %s", "%s: %s → %s", c.ID, spellValue(c.From), spellValue(c.To))
	}
	word := func(s Status) text.Text {
		if s == "" {
			return text.T("absent", "chybí")
		}
		return s.Label().Text
	}
	return text.F("%s: %s → %s", "%s: %s → %s", c.ID, word(c.Before), word(c.After))
}
