package reports

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Count is how many checks ended in one state.
type Count struct {
	Label
	Checks int
}

// Tally counts results by state, leaving out the states that none has.
func Tally(checks []Check) []Count {
	var counts []Count
	for _, label := range []Label{
		Passed.Label(), Failed.Label(), Warning, Waived.Label(), Attested.Label(), NotRun.Label(), NotApplicable.Label(),
	} {
		count := Count{Label: label}
		for _, c := range checks {
			if c.Label().Class == label.Class {
				count.Checks++
			}
		}
		if count.Checks > 0 {
			counts = append(counts, count)
		}
	}
	return counts
}

// TallyText is the tally in words.
func TallyText(checks []Check) text.Text {
	var parts []text.Text
	for _, count := range Tally(checks) {
		parts = append(parts, text.F("%[2]s: %[1]d", "%[2]s: %[1]d", count.Checks, count.Text))
	}
	return text.Join(", ", parts...)
}

// Group is a set of checks that gave no answer for one reason.
type Group struct {
	Reason text.Text
	Checks []Check
}

// ByReason groups unanswered checks, so that one cause is told once.
func ByReason(checks []Check) []Group {
	var groups []Group
	for _, c := range checks {
		reason := text.T(c.Reason, c.Czech.Reason)
		if c.BlockedBy != "" {
			reason = text.F("Blocked by %s. %s", "Příčinou je %s. %s", c.BlockedBy, reason)
		}
		index := slices.IndexFunc(groups, func(g Group) bool { return g.Reason == reason })
		if index < 0 {
			index, groups = len(groups), append(groups, Group{Reason: reason})
		}
		groups[index].Checks = append(groups[index].Checks, c)
	}
	return groups
}

// IDs lists the first few checks of the group.
func (g Group) IDs() string {
	ids := make([]string, len(g.Checks))
	for i, c := range g.Checks {
		ids[i] = string(c.ID)
	}
	return text.Sample(ids)
}

// Duty is what one party has to do before the asked phase is accepted.
type Duty struct {
	Party    standard.Party
	Failures []Check
	Missing  []Group
	Steps    []Check
}

// Duties lists the blockers by owner. A step with several responsible parties stands under each.
func (r *Report) Duties() []Duty {
	var duties []Duty
	checks := r.forAcceptance(r.Checks)
	for _, party := range standard.Parties {
		duty := Duty{Party: party}
		var missing []Check
		for _, c := range checks {
			switch {
			case !c.Blocks() || !c.Asked() || !slices.Contains(c.Owners, party):
			case c.IsFailure():
				duty.Failures = append(duty.Failures, c)
			case c.Manual:
				duty.Steps = append(duty.Steps, c)
			default:
				missing = append(missing, c)
			}
		}
		duty.Missing = ByReason(missing)
		if len(duty.Failures)+len(duty.Missing)+len(duty.Steps) > 0 {
			duties = append(duties, duty)
		}
	}
	return duties
}

// Heading names the application in one line.
func (a Application) Heading() string {
	return text.Join(" ", text.Raw(a.Code), text.Raw(a.Name), text.Raw(a.Version)).EN
}

// CoverageText counts the procedure and code pairs that were seen.
func (r *Report) CoverageText() text.Text {
	return text.F("Return codes: %d of %d pairs observed", "Návratové kódy: pozorováno %d z %d dvojic", r.Observed(), len(r.Coverage))
}

// Answer states the verdict on what was asked, in one sentence.
func (r *Report) Answer() text.Text {
	subject := text.F("Phase %s, technical checks", "Fáze %s, technické kontroly", r.Phase.Name())
	if r.Partial {
		subject = text.T("The selected checks", "Vybrané kontroly")
	} else if r.Acceptance {
		subject = text.F("Phase %s, acceptance", "Fáze %s, akceptace", r.Phase.Name())
	}
	if r.Partial && !slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Asked() && c.Status != NotApplicable }) {
		return text.F("%s: %s, since none applies to this application", "%s: %s, protože se žádná této aplikace netýká",
			subject, r.Verdict().Label().Text)
	}
	return text.Join(": ", subject, r.Verdict().Label().Text)
}
