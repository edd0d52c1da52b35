// Package plan walks the model's transitions on the supplier's application: every procedure on every state of an
// account, and every kind of id and value. After each call it compares all that can be seen with the model, and gives
// each difference to the check that names it. The plan is the same in every run.
package plan

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// maxAccounts is the most that a run creates. Work that only sharpens a finding stops short of it.
const maxAccounts = 100

// track is a story of a few accounts. Tracks share nothing, so they run side by side.
type track struct {
	// accounts is the most that it has at once.
	accounts int
	walk     func(*walker)
}

// Walk is the plan, walked once in a run.
var Walk = check.NewExperiment(func(ctx context.Context, app *supplier.App) *Result {
	setting := prepare(ctx, app)
	tracks := setting.tracks()
	records := setting.walkAll(tracks)
	setting.isolate(tracks, records)
	result := conclude(records)
	app.Learn(func(l *supplier.Learned) { l.Plan = result.grid })
	return result
})

// setting is what all tracks know.
type setting struct {
	ctx     context.Context
	run     *supplier.App
	dialect supplier.Dialect
	window  supplier.Window
	// grants can all be held at once. The first shares its role or its workplace with each of the others.
	grants []supplier.Grant
	// secondWorkplace goes with the dialect's own grant, where that excludes the others.
	secondWorkplace []supplier.Grant
	progress        *progress
	// stamps is set if a check needs the clock to move between changes.
	stamps bool
}

func prepare(ctx context.Context, app *supplier.App) *setting {
	s := &setting{ctx: ctx, run: app, dialect: app.Dialect(ctx), window: app.Window(ctx)}
	var first, role, workplace []supplier.Grant
	var outcomes [2]verdict.Outcome
	var both sync.WaitGroup
	both.Go(func() {
		outcomes[0] = optional(func() { role, first = []supplier.Grant{app.SecondRole(ctx)}, []supplier.Grant{app.FirstRole(ctx)} })
	})
	both.Go(func() { outcomes[1] = optional(func() { workplace = []supplier.Grant{app.SecondWorkplace(ctx)} }) })
	both.Wait()
	outcomes[0].Raise()
	outcomes[1].Raise()
	verdict.Optional(func() {
		app.NeedWorking(ctx, standard.AddRole)
		if len(first) == 0 {
			first = []supplier.Grant{app.Grant()}
		} else if first[0] != app.Grant() {
			s.secondWorkplace, workplace = workplace, nil
		}
	})
	s.grants = slices.Concat(first, workplace, role)
	s.stamps = s.isDue("recon.stamp.") || s.isDue("recon.incremental.")
	return s
}

func optional(step func()) verdict.Outcome { return verdict.Of(func() { verdict.Optional(step) }) }

// isDue reports whether the run has a check whose id starts so.
func (s *setting) isDue(start reports.CheckID) bool {
	due := s.run.Due
	return due == nil || slices.ContainsFunc(due, func(id reports.CheckID) bool { return strings.HasPrefix(string(id), string(start)) })
}

// tracks lists the plan. Of two findings with one cause the earlier stands, so the most ordinary track is the first.
// Those that wait for the clock come early too, and so wait while the others work.
func (s *setting) tracks() []track {
	return slices.Concat(stateTracks(), s.stampTracks(), s.randomTracks(), s.idTracks(), s.grantTracks(), s.valueTracks(),
		s.languageTracks())
}

func (s *setting) walkAll(tracks []track) []*record {
	records := make([]*record, len(tracks))
	var walking sync.WaitGroup
	defer walking.Wait()
	s.progress = newProgress(s.run.Advance, len(tracks))
	for i, t := range tracks {
		seat := s.run.TakeSeat(s.ctx, t.accounts)
		walking.Go(func() {
			records[i] = s.walkOn(seat, t)
			s.progress.trackEnded()
		})
	}
	return records
}

func (s *setting) walkOn(seat supplier.Seat, t track) *record {
	const draws = 3
	var w *walker
	ending := verdict.Of(func() {
		s.run.Occupy(s.ctx, seat, func(app *supplier.App) {
			var outcome verdict.Outcome
			for range draws { // a short id may turn out to be somebody's
				w = s.newWalker(app)
				outcome = verdict.Of(func() { w.follow(t) })
				if !w.metForeigner() {
					break
				}
			}
			outcome.Raise()
		})
	})
	w.record.end(ending)
	return w.record
}

// isolate finds out which call harms other accounts. Such a call may have harmed those of other tracks as well,
// so what the tracks found side by side is not to be trusted, and one of them walks again alone.
func (s *setting) isolate(tracks []track, records []*record) {
	culprit := slices.IndexFunc(records, (*record).sawHarm)
	if culprit < 0 {
		return
	}
	for i, r := range records {
		if !r.sawHarm() || s.run.Created()+tracks[i].accounts > maxAccounts-leftForOthers {
			continue
		}
		if again := s.walkOn(s.run.TakeSeat(s.ctx, tracks[i].accounts), tracks[i]); again.sawHarm() {
			culprit, records[i] = i, again
			break
		}
	}
	harm := records[culprit].firstHarm()
	for i, r := range records {
		if i != culprit {
			r.distrust(harm)
		}
	}
}

// leftForOthers is the accounts that checks outside the plan may yet create.
const leftForOthers = 6
