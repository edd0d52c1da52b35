package reports

import (
	"time"
)

// Standing is one application's state in a portfolio, kept from run to run.
type Standing struct {
	Format      int         `json:"format"`
	Name        string      `json:"name"`
	Application Application `json:"application"`
	// Problem is why the last run gave no report.
	Problem string `json:"problem,omitempty"`
	Gates   []Gate `json:"gates,omitempty"`
	// NotDemanded lists the settings that lowered the bar in the last run.
	NotDemanded []Concession `json:"not_demanded,omitempty"`
	// Changes are since the previous report, if there was one.
	Changes *Diff `json:"changes,omitempty"`
	// History is the last runs, oldest first.
	History []Past `json:"history,omitempty"`
}

// Past is the verdict of one run.
type Past struct {
	At      time.Time `json:"at"`
	Verdict Verdict   `json:"verdict"`
}

// Latest is the last run. An application that has never run is incomplete.
func (s Standing) Latest() Past {
	if len(s.History) == 0 {
		return Past{Verdict: Incomplete}
	}
	return s.History[len(s.History)-1]
}
