package reports

import (
	"time"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Prior identifies the Test report whose results were carried over.
type Prior struct {
	Finished    time.Time `json:"finished"`
	Environment string    `json:"environment,omitempty"`
	SHA256      string    `json:"sha256"`
}

// CarryOver takes from a ready Test report the results of the checks that could not write here.
// A report that does not qualify changes nothing but the notices.
func (r *Report) CarryOver(prior *Report, digest string) {
	if flaw := r.priorFlaw(prior); !flaw.IsZero() {
		r.Notify(text.F("The report given by --prior was not used: %s.", "Protokol zadaný přepínačem --prior nebyl použit: %s.", flaw))
		return
	}
	r.Prior = &Prior{Finished: prior.Finished, Environment: prior.Target.Environment, SHA256: digest}
	if len(r.Handover.Success) == 0 {
		r.Handover.Success = prior.Handover.Success
		r.Handover.Learned, r.Handover.Limits, r.Plan = prior.Handover.Learned, prior.Handover.Limits, prior.Plan
	}
	r.PriorNotDemanded = prior.Concessions()
	for _, change := range r.readsRowsUnlike(prior) {
		r.PriorNotDemanded = append(r.PriorNotDemanded, Concession{string(change.ID), text.F(
			"it was %s in Test, and today's value has not been proved", "ve fázi Test bylo %s a dnešní hodnota nebyla ověřena",
			spellValue(change.From))})
	}
	for i, c := range r.Checks {
		earlier := prior.Check(c.ID)
		if c.Cause != ReadOnly || earlier == nil {
			continue
		}
		carried := *earlier
		carried.CarriedOver, carried.Screenshots, carried.Level, carried.UsualLevel = true, nil, c.Level, c.UsualLevel
		if carried.Status == Waived { // only this run's waivers count
			carried.Status, carried.Waiver = Failed, nil
		}
		r.Checks[i] = carried
	}
}

func (r *Report) priorFlaw(prior *Report) text.Text {
	ours, theirs := r.Application, prior.Application
	switch {
	case !ours.Is(theirs.Code) || ours.Store != theirs.Store:
		return text.F("it is about another application, %s", "týká se jiné aplikace, %s", theirs.Code)
	case ours.Version == "":
		return text.T(
			"application.version is not set, so the versions cannot be compared",
			"application.version není nastavena, verze proto nelze porovnat")
	case ours.Version != theirs.Version:
		return text.F("it is about version %q, and this is %q", "týká se verze %q, ale tato je %q", theirs.Version, ours.Version)
	case prior.Phase != standard.Test || (&Report{Gates: prior.ComputeGates()}).Gate(standard.Test).Technical != Ready:
		return text.T("it is not a ready report of the Test phase", "není to úspěšný protokol fáze Test")
	case r.Handover.ESSO != nil && !r.Handover.ESSO.signsOnLike(prior.Handover.ESSO):
		return text.T("the application signs on in another way there", "aplikace se v něm přihlašuje jiným způsobem")
	}
	return text.Text{}
}

func (p *Profile) signsOnLike(other *Profile) bool {
	return other != nil && p.Kind == other.Kind && (p.Challenge == "") == (other.Challenge == "")
}
