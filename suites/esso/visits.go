package esso

import (
	"context"
	"fmt"
	"slices"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// maxTrials bounds the visits on which a profile is tried, each of which widens it if it does not fit.
const maxTrials = 3

// Inspection is the login page as several visits saw it. Nothing changes it once it is made.
type Inspection struct {
	Visits  []login.Visit
	Profile reports.Profile
	// Confirmed reports that the profile fitted a visit that it was not derived from.
	Confirmed bool
	evidence  *supplier.App
}

// survey makes the visits of an inspection.
type survey struct {
	*Inspection
	agent     login.Agent
	app       *supplier.App
	keyEvents bool
	// user gets past the first step of a two-step login. created is that account, if it was made for this.
	user    string
	created []supplier.User
}

var inspecting = NewExperiment(func(ctx context.Context, app *supplier.App) *Inspection {
	app.ESSO()
	s := &survey{Inspection: &Inspection{evidence: app}, app: app}
	defer func() { app.Discard(ctx, s.created...) }()
	app.Browse(ctx, func(agent login.Agent) error {
		s.agent = agent
		s.run(ctx)
		return nil
	})
	s.Profile = login.Derive(s.Visits)
	s.Profile.KeyEvents, s.Profile.Challenge = s.keyEvents, supplier.Challenge(s.last().Page)
	if s.Profile.User != nil || s.Profile.Challenge != "" {
		handed := s.Profile
		handed.OtherURLs = slices.Clone(handed.OtherURLs)
		app.Learn(func(l *supplier.Learned) { l.Handover.ESSO = &handed })
	}
	return s.Inspection
})

// run derives a profile from a first visit, a return and another language, and then tries it on a fresh visit.
func (s *survey) run(ctx context.Context) {
	address := s.app.ESSO().URL
	if !s.add(ctx, "cs", login.Visit{Dialog: got(s.agent.Visit(ctx, address, text.Czech))}) {
		return
	}
	// A site may remember the first step of two, and so not show the dialog again.
	if again := got(s.agent.Return(ctx, address)); again.User != nil && again.Complete() == s.last().Complete() {
		s.add(ctx, "cs, again", login.Visit{Dialog: again, Returning: true})
	}
	if !s.add(ctx, "en", login.Visit{Dialog: got(s.agent.Visit(ctx, address, text.English))}) {
		return
	}
	for trial := 0; trial < maxTrials && !s.Confirmed; trial++ {
		profile := login.Derive(s.Visits)
		if !s.add(ctx, "cs, trial", login.Visit{Dialog: got(s.agent.Visit(ctx, address, text.Czech))}) {
			return
		}
		s.Confirmed = login.Predicts(profile, s.last())
	}
}

// add completes and keeps a visit, and reports whether it found a dialog that is worth further visits.
func (s *survey) add(ctx context.Context, label string, visit login.Visit) bool {
	d, first := visit.Dialog, len(s.Visits) == 0
	usable := d.User != nil && supplier.Challenge(d.Page) == ""
	if (first || !usable) && d.Page.Failure == "" {
		name := "esso-login"
		if !first {
			name += "-later"
		}
		s.app.Attach(name, s.agent.Tab.Screenshot(ctx, d.User, d.Password, d.Submit))
	}
	if first && usable {
		s.keyEvents = got(s.agent.NeedsKeys(ctx, d))
	}
	if usable && d.FirstStep() && !d.Covered && !s.app.SubmitNothing && len(d.Obstacles()) == 0 {
		if second := got(s.agent.Advance(ctx, d, s.knownUser(ctx))); second.Password != nil {
			visit.Second = &second
		}
	}
	s.Visits = append(s.Visits, visit)
	s.app.Evidence = append(s.app.Evidence, fmt.Sprintf("[%s] %s %q: %s, %s, %s", label, d.Page.URL, d.Page.Title,
		login.Describe(d.User), login.Describe(visit.PasswordStep().Password), login.Describe(visit.PasswordStep().Submit)))
	return usable
}

// knownUser is for the first step of a two-step login, which may turn an unknown user away.
func (s *survey) knownUser(ctx context.Context) string {
	if s.user != "" {
		return s.user
	}
	s.user = nobody()
	if given := s.app.ESSO().Account; given != nil {
		s.user = given.User
	} else if mayCreate(s.app) {
		verdict.Of(func() {
			s.created = append(s.created, newAccount(ctx, s.app.App()).user)
			s.user = s.created[0].ID
		})
	}
	return s.user
}
