// Package supplier is the system under test, as the checks see it. The journal, the production
// guard, evidence and cleanup happen here, so that no check can forget them.
package supplier

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/details"
	"github.com/idmcheck/idmcheck/internal/journal"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sample"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// Resources is what a run is given.
type Resources struct {
	Config *config.Config
	// Writes is false where nothing may be changed.
	Writes  bool
	Secrets *secret.Redactor
	// Database is nil if there is none; DatabaseError then says why, unless none is configured.
	Database      *oracle.Client
	DatabaseError error
	// Throwaway marks a database that is removed after the run. CompileErrors are those of its scripts.
	Throwaway     bool
	CompileErrors []string
	// Journal is the folder of journals.
	Journal string
	Browser *browser.Browser
	// SubmitNothing forbids sending any form.
	SubmitNothing bool
	// Due lists the checks of this run, so that work which none of them needs can be left out.
	Due []reports.CheckID
	// Earlier is what a prior run has learned, and Details takes whole lists of differences. Either may be empty.
	Earlier reports.Handover
	Details func(details.Sheet)
	// Advance, if set, is told how much of the longest piece of work is done.
	Advance func(done, total int)
}

// Run is the state that the checks of one run share. It is safe for concurrent use.
type Run struct {
	Resources
	prefix  string
	serials atomic.Int64
	ids     register
	// used holds the telephones and the configured passwords that calls have had.
	used   sync.Map
	room   *room
	reader reader

	server     verdict.Once[oracle.Server]
	signatures verdict.Once[map[standard.Procedure]Signature]
	baseline   verdict.Once[*baseline]
	opened     verdict.Once[*journal.Journal]
	shared     sync.Map

	mu      sync.Mutex
	journal *journal.Journal
	dialect Dialect
	// creationValue is the Result with which CreateUser made an account, once it has.
	creationValue *string
	ledger        []Answer
	// unsure lists accounts with a call that may yet commit.
	unsure   []string
	learned  Learned
	releases []func() error
}

// Learned is what a run found out besides its results.
type Learned struct {
	Server   oracle.Server
	Handover reports.Handover
	Files    []reports.Attachment
	Plan     []reports.PlanCell

	// spared lists accounts that a journal named, and that are somebody's.
	spared []string
}

// NewRun prepares a run. Nothing is contacted until a check needs it.
func NewRun(resources Resources) *Run {
	r := &Run{Resources: resources, room: newRoom(resources.Config)}
	r.ids.free, r.ids.owners = map[idPattern][]accountID{}, map[accountID]ownership{}
	if api := r.Config.API; api != nil {
		r.prefix, r.dialect = cmp.Or(api.Prefix, usualPrefix)+sample.Letters(markLength), configuredDialect(*api)
	}
	return r
}

// Learn records a finding for the report.
func (r *Run) Learn(update func(*Learned)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	update(&r.learned)
}

// Learned returns the findings so far.
func (r *Run) Learned() Learned {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.learned
}

// Defer registers something to undo when the checks are over.
func (r *Run) Defer(release func() error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.releases = append(r.releases, release)
}

// DB returns the database once it has answered.
func (r *Run) DB(ctx context.Context) *oracle.Client {
	r.Server(ctx)
	return r.Database
}

// Server logs on and describes the database.
func (r *Run) Server(ctx context.Context) oracle.Server {
	return r.server.Do(func() oracle.Server {
		verdict.Try(r.DatabaseError)
		if r.Database == nil {
			verdict.NotConfigured("database")
		}
		server := verdict.Get(r.Database.Server(ctx))
		r.Learn(func(l *Learned) { l.Server = server })
		return server
	})
}

// slot keeps apart steps that have one key but yield different things.
type slot[K comparable, T any] struct{ key K }

// Share runs a step once in a run for each key and type of result.
func Share[K comparable, T any](app *App, key K, step func() T) T {
	once, _ := app.shared.LoadOrStore(slot[K, T]{key}, new(verdict.Once[T]))
	return once.(*verdict.Once[T]).Do(step)
}

// App is one check's handle on the supplier. It gathers that check's evidence.
type App struct {
	*Run
	// Answers are the calls that led to the verdict.
	Answers []Answer
	// Evidence is anything else that did, a line each.
	Evidence    []string
	Screenshots []string
	// Query reproduces a finding in the data.
	Query string
	// Remark says what a passed check saw.
	Remark text.Text

	kept []Answer
	seat Seat
	// named lists the accounts of this handle's calls.
	named            []string
	refusedCreations int
}

// App returns a fresh handle.
func (r *Run) App() *App { return &App{Run: r} }

// Cite adds the evidence that another handle has gathered.
func (a *App) Cite(other *App) {
	a.Answers = slices.Concat(a.Answers, other.Answers)
	a.kept = slices.Concat(a.kept, other.kept)
	a.Evidence = slices.Concat(a.Evidence, other.Evidence)
	a.Screenshots = slices.Concat(a.Screenshots, other.Screenshots)
}

// KeepAsEvidence keeps the calls so far out of the SQL*Plus block, where they alone would reproduce nothing.
func (a *App) KeepAsEvidence() { a.kept, a.Answers = slices.Concat(a.kept, a.Answers), nil }

// EvidenceLines spells out the calls and the rest of the evidence.
func (a *App) EvidenceLines() (lines []string) {
	for _, answer := range slices.Concat(a.kept, a.Answers) {
		if line := answer.String(); line != "" {
			lines = append(lines, line)
		}
	}
	for _, line := range a.Evidence {
		lines = append(lines, text.Masked(line))
	}
	return lines
}

// Attach adds a screenshot to the evidence.
func (a *App) Attach(name string, png []byte) {
	if len(png) > 0 {
		name = "evidence/" + name + ".png"
		a.Screenshots = append(a.Screenshots, name)
		a.Learn(func(l *Learned) { l.Files = append(l.Files, reports.Attachment{Name: name, Data: png}) })
	}
}
