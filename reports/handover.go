package reports

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Handover holds what the run learned that VZP's administrators need.
type Handover struct {
	// Success lists the values of Result that mean success; NULL is spelt out.
	Success   []string `json:"success,omitempty"`
	Views     []View   `json:"views,omitempty"`
	TypeRoles []string `json:"type_roles,omitempty"`
	ESSO      *Profile `json:"esso,omitempty"`
	// Learned is the application's dialect, and Limits what it cannot take.
	Learned []Fact  `json:"learned,omitempty"`
	Limits  []Limit `json:"limits,omitempty"`
}

// Fact is one thing that was learned about the application.
type Fact struct {
	Key   string    `json:"key"`
	Name  text.Text `json:"name"`
	Value text.Text `json:"value"`
}

// Limit is something real that the application refuses or alters, which OIM's form and policies must allow for.
type Limit struct {
	Subject string    `json:"subject"`
	Text    text.Text `json:"text"`
}

// SetLimit records a subject's limit. The limits are kept in one order, whenever they are found.
func (h *Handover) SetLimit(subject string, limit text.Text) {
	h.Limits = slices.DeleteFunc(slices.Clone(h.Limits), func(l Limit) bool { return l.Subject == subject })
	h.Limits = append(h.Limits, Limit{Subject: subject, Text: limit})
	slices.SortFunc(h.Limits, func(a, b Limit) int { return strings.Compare(a.Subject, b.Subject) })
}

// View is a reconciliation view, with its columns as they were found.
type View struct {
	Kind    string    `json:"kind"`
	Name    string    `json:"name"`
	Columns []Setting `json:"columns,omitempty"`
}
