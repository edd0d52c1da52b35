package runner

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/policy"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Matches reports whether a pattern of --only selects a check: as a glob, or as the id's first parts.
func Matches(pattern string, id reports.CheckID) bool { return policy.Matches(pattern, string(id)) }

// CheckIDs lists the catalog.
func CheckIDs() (ids []string) {
	for _, c := range suites.Catalog() {
		ids = append(ids, string(c.ID))
	}
	return ids
}

// CheckSelection refuses a pattern that selects nothing, which would otherwise pass by testing nothing.
func CheckSelection(patterns []string) error {
	ids := CheckIDs()
	for _, pattern := range patterns {
		if !slices.ContainsFunc(ids, func(id string) bool { return Matches(pattern, reports.CheckID(id)) }) {
			return text.Errorf("%q matches no check%s; \"idmcheck checks\" lists them",
				"%q neodpovídá žádné kontrole%s; jejich seznam vypíše „idmcheck checks“", pattern, text.DidYouMean(pattern, ids))
		}
	}
	return nil
}

// settled gives the outcome of a check that is not executed in this run.
func (o Options) settled(c check.Check) (outcome verdict.Outcome, settled bool) {
	var unless text.Text
	if !c.Store.Covers(o.Config.Store) {
		unless = text.F("Only for applications with this store: %s.", "Jen pro aplikace s tímto úložištěm: %s.", c.Store.Name())
	} else if c.Unless != nil {
		unless = c.Unless(o.Config)
	}
	switch {
	case len(o.Only) > 0 && !slices.ContainsFunc(o.Only, func(pattern string) bool { return Matches(pattern, c.ID) }):
		return verdict.Unanswered(reports.NotSelected, text.T("Not selected by --only.", "Nevybráno přepínačem --only.")), true
	case !unless.IsZero():
		return verdict.Outcome{Status: reports.NotApplicable, Reason: unless}, true
	case len(o.Only) == 0 && c.Phase.After(o.Phase):
		return verdict.Unanswered(reports.LaterPhase, text.F("Belongs to the phase %s.", "Patří do fáze %s.", c.Phase.Name())), true
	case c.Manual():
		return verdict.Unanswered(reports.NotAttested, text.T("Nobody has attested this step.", "Tento krok zatím nikdo nepotvrdil.")), true
	case c.Writes && !o.writes():
		return verdict.Unanswered(reports.ReadOnly, text.T(
			"The run is read-only and the check writes; carry its result over with --prior, or give --allow-writes.",
			"Běh pouze čte a tato kontrola zapisuje; převezměte její výsledek přepínačem --prior, nebo zadejte --allow-writes.")), true
	}
	return outcome, false
}
