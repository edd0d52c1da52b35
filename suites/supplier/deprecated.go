package supplier

import (
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
)

// Names with Czech letters and an apostrophe.
//
// Deprecated: they are long as well, so a refusal does not say which of the two the application minds.
const (
	CzechFirstName = "Růžena Žofie Ďuňa"
	CzechLastName  = "O'Dvořáková-Šťastnější"
)

// WithCzechNames gives a call Czech letters and an apostrophe.
//
// Deprecated: it replaces both names, and so removes the run's mark. Set one name at a time.
func WithCzechNames(call oracle.Call) oracle.Call {
	return call.With(standard.FirstName, CzechFirstName).With(standard.LastName, CzechLastName)
}

// Series is a family of test accounts whose ids share a prefix.
//
// Deprecated: views are read by id, with App.Look.
type Series string

// Prefix starts the id of every account of the series in this run.
//
// Deprecated: see Series.
func (r *Run) Prefix(series Series) string { return r.prefix + string(series) }

// UnusedIDIn is UnusedID within a series.
//
// Deprecated: see Series.
func (r *Run) UnusedIDIn(series Series) User { return r.User(r.Prefix(series) + r.serial()) }

// Password is the password of the latest account that this run has created.
//
// Deprecated: each call has its own; take it from the call.
func (r *Run) Password() secret.Value { return r.latestPassword(standard.CreateUser) }

// NewPassword is what the latest ChangePassword has set.
//
// Deprecated: each call has its own; take it from the call.
func (r *Run) NewPassword() secret.Value { return r.latestPassword(standard.ChangePassword) }

func (r *Run) latestPassword(procedure standard.Procedure) (password secret.Value) {
	for _, answer := range r.Ledger() {
		if answer.Call.Procedure == procedure && answer.plain() {
			password = secret.Value(answer.Call.Values[standard.UserPassword])
		}
	}
	return password
}
