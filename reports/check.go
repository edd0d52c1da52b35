package reports

import (
	"strings"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// CheckID is a stable slug that starts with the suite.
type CheckID string

// Suite is the first part of the id.
func (id CheckID) Suite() string {
	suite, _, _ := strings.Cut(string(id), ".")
	return suite
}

// Level says whether a check holds a gate.
type Level string

// The levels.
const (
	Must   Level = "must"
	Should Level = "should"
)

// Status is a check's result.
type Status string

// The statuses.
const (
	Passed        Status = "passed"
	Failed        Status = "failed"
	Waived        Status = "waived"
	Attested      Status = "attested"
	NotApplicable Status = "not_applicable"
	NotRun        Status = "not_run"
)

// Cause says why a check gave no answer.
type Cause string

// The causes of NotRun.
const (
	NotConfigured Cause = "not_configured"
	BadInput      Cause = "bad_input"
	Unreachable   Cause = "unreachable"
	NoBrowser     Cause = "no_browser"
	Blocked       Cause = "blocked"
	TimedOut      Cause = "timed_out"
	Interrupted   Cause = "interrupted"
	Inconclusive  Cause = "inconclusive"
	NotObserved   Cause = "not_observed"
	ReadOnly      Cause = "read_only"
	NotSelected   Cause = "not_selected"
	LaterPhase    Cause = "later_phase"
	NotAttested   Cause = "not_attested"
	InternalError Cause = "internal_error"
)

// Check is the result of one check of the catalog.
type Check struct {
	ID     CheckID        `json:"id"`
	Clause string         `json:"clause"`
	Phase  standard.Phase `json:"phase"`
	Level  Level          `json:"level"`
	// UsualLevel is set where VZP's policy has changed the level.
	UsualLevel Level            `json:"usual_level,omitempty"`
	Manual     bool             `json:"manual"`
	Writes     bool             `json:"writes,omitempty"`
	Step       standard.StepID  `json:"step,omitempty"`
	Owners     []standard.Party `json:"owners,omitempty"`
	Pair       *Pair            `json:"pair,omitempty"`
	Status     Status           `json:"status"`
	Cause      Cause            `json:"cause,omitempty"`
	BlockedBy  CheckID          `json:"blocked_by,omitempty"`
	Wording
	Czech Wording `json:"cs"`
	// Evidence is what was sent and received, a line each.
	Evidence []string `json:"evidence,omitempty"`
	// Screenshots are files in the report's folder.
	Screenshots []string     `json:"screenshots,omitempty"`
	Reproduce   string       `json:"reproduce,omitempty"`
	Rerun       string       `json:"rerun,omitempty"`
	Waiver      *Waiver      `json:"waiver,omitempty"`
	Attestation *Attestation `json:"attestation,omitempty"`
	CarriedOver bool         `json:"carried_over,omitempty"`
	Millis      int64        `json:"millis,omitempty"`
}

// Wording is a result's text in one language.
type Wording struct {
	Title    string `json:"title"`
	Expected string `json:"expected,omitempty"`
	Actual   string `json:"actual,omitempty"`
	// Reason explains any status but a failure, or adds a hint to one.
	Reason string `json:"reason,omitempty"`
	Remedy string `json:"remedy,omitempty"`
}

// In returns the result's text in one language.
func (c Check) In(lang text.Lang) Wording {
	if lang == text.Czech {
		return c.Czech
	}
	return c.Wording
}

// SetReason words the reason in both languages.
func (c *Check) SetReason(reason text.Text) { c.Reason, c.Czech.Reason = reason.EN, reason.CS }

// IsFailure reports a failed must check.
func (c Check) IsFailure() bool { return c.Status == Failed && c.Level == Must }

// IsWarning reports a failed should check.
func (c Check) IsWarning() bool { return c.Status == Failed && c.Level == Should }

// IsCaveat reports a breach that holds no gate: a warning, or a waived failure.
func (c Check) IsCaveat() bool { return c.IsWarning() || c.Status == Waived }

// Asked reports whether the run was meant to answer this check.
func (c Check) Asked() bool { return c.Cause != NotSelected && c.Cause != LaterPhase }

// Missing reports a must check whose lack of an answer holds its gate. The one exception is what nothing could cause or
// show, since the standard gives no way to.
func (c Check) Missing() bool { return c.Status == NotRun && c.Level == Must && c.Cause != NotObserved }

// Blocks reports whether the check keeps its gate from being ready.
func (c Check) Blocks() bool { return c.IsFailure() || c.Missing() }
