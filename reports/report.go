// Package reports is the record of a run and the rules that turn results into verdicts.
// Its subpackages render that record; none of them knows how a check is executed.
package reports

import (
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Format is the version of report.json.
const Format = 1

// Report is report.json, from which every other format is rendered.
type Report struct {
	Format int            `json:"format"`
	Phase  standard.Phase `json:"phase"`
	// Partial marks a run with --only.
	Partial bool `json:"partial"`
	// Acceptance marks a run with --acceptance.
	Acceptance  bool        `json:"acceptance"`
	Gates       []Gate      `json:"gates"`
	Application Application `json:"application"`
	Target      Target      `json:"target"`
	Versions    Versions    `json:"versions"`
	Started     time.Time   `json:"started"`
	Finished    time.Time   `json:"finished"`
	Prior       *Prior      `json:"prior,omitempty"`
	Policy      *Policy     `json:"policy,omitempty"`
	// WaivedBy says whose waivers were applied. Reports from before it was recorded do not say.
	WaivedBy Waivers `json:"waived_by,omitempty"`
	// NotDemanded lists the settings that lowered the bar.
	NotDemanded []Concession `json:"not_demanded,omitempty"`
	// PriorNotDemanded lists those of the run whose results were carried over.
	PriorNotDemanded []Concession `json:"prior_not_demanded,omitempty"`
	// Notices are what a reader must know besides the results, such as an expired waiver.
	Notices  []text.Text `json:"notices,omitempty"`
	Coverage []Coverage  `json:"coverage,omitempty"`
	// Plan is the grid of procedures by the states of an account on which they were called.
	Plan     []PlanCell `json:"plan,omitempty"`
	Steps    []Step     `json:"steps"`
	Checks   []Check    `json:"checks"`
	Settings []Setting  `json:"settings,omitempty"`
	Handover Handover   `json:"handover"`
}

// Application identifies what was tested.
type Application struct {
	Code     string         `json:"code"`
	Name     string         `json:"name,omitempty"`
	Supplier string         `json:"supplier,omitempty"`
	Version  string         `json:"version,omitempty"`
	Store    standard.Store `json:"store,omitempty"`
}

// Is reports whether a code is this application's. People type codes in any case.
func (a Application) Is(code string) bool { return strings.EqualFold(a.Code, code) }

// Target says where it was tested.
type Target struct {
	Environment string `json:"environment,omitempty"`
	Database    string `json:"database,omitempty"`
	User        string `json:"user,omitempty"`
	Charset     string `json:"charset,omitempty"`
	// Locale is the sessions' language, territory and time zone.
	Locale   string `json:"locale,omitempty"`
	LoginURL string `json:"login_url,omitempty"`
}

// Versions names the software that took part.
type Versions struct {
	Idmcheck string `json:"idmcheck"`
	Standard string `json:"standard"`
	Database string `json:"database,omitempty"`
	Browser  string `json:"browser,omitempty"`
}

// Setting is a value in force.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Step is a row of the table in §3.1, with the worst status of the checks that speak to it.
type Step struct {
	ID      standard.StepID  `json:"id"`
	Phase   standard.Phase   `json:"phase"`
	Store   standard.Store   `json:"store,omitempty"`
	Parties []standard.Party `json:"parties"`
	Manual  bool             `json:"manual"`
	Title   text.Text        `json:"title"`
	Status  Status           `json:"status"`
}

// Pair is a procedure and one of its return codes.
type Pair struct {
	Procedure standard.Procedure `json:"procedure"`
	Code      standard.Code      `json:"code"`
}

// Coverage says whether a pair was provoked and seen.
type Coverage struct {
	Pair
	Check    CheckID `json:"check"`
	Status   Status  `json:"status"`
	Observed bool    `json:"observed"`
}

// Check returns the result with the given id, or nil.
func (r *Report) Check(id CheckID) *Check {
	index := slices.IndexFunc(r.Checks, func(c Check) bool { return c.ID == id })
	if index < 0 {
		return nil
	}
	return &r.Checks[index]
}

// Where returns the results that meet a condition.
func (r *Report) Where(keep func(Check) bool) (kept []Check) {
	for _, c := range r.Checks {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// Observed counts the pairs that were seen.
func (r *Report) Observed() (count int) {
	for _, pair := range r.Coverage {
		if pair.Observed {
			count++
		}
	}
	return count
}

// Setting returns a value in force, or nothing.
func (r *Report) Setting(key string) string {
	for _, setting := range r.Settings {
		if setting.Key == key {
			return setting.Value
		}
	}
	return ""
}

// Notify adds a notice.
func (r *Report) Notify(notice text.Text) { r.Notices = append(r.Notices, notice) }
