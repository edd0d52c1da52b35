package reports

import (
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
)

// PlanCell says how one procedure did on accounts in one state.
type PlanCell struct {
	Procedure standard.Procedure `json:"procedure"`
	State     model.State        `json:"state"`
	// Calls counts those that were judged.
	Calls int `json:"calls"`
	// Check is the one that reports a difference from the model, if there was any.
	Check CheckID `json:"check,omitempty"`
}

// PlanLabel is the cell's state, as its check has it: a waiver or a level shows here too.
func (r *Report) PlanLabel(cell PlanCell) Label {
	if c := r.Check(cell.Check); c != nil && (c.Status == Failed || c.Status == Waived) {
		return c.Label()
	}
	switch {
	case cell.Check != "":
		return Failed.Label()
	case cell.Calls == 0:
		return NotRun.Label()
	}
	return Passed.Label()
}
