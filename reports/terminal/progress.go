package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// Doing redraws the progress line. Where nothing can be redrawn, it tells only of slow steps
// before the checks, which have no total.
func (p *Printer) Doing(activity text.Text, done, total int) {
	const barWidth = 16
	switch {
	case total == 0:
		p.Say(activity)
	case p.live:
		filled := barWidth * done / total
		failed := len(slices.DeleteFunc(slices.Clone(p.done), func(c reports.Check) bool { return !c.IsFailure() }))
		counts := fmt.Sprintf(" %d/%d ", done, total)
		if failed > 0 {
			counts += failure.Render(fmt.Sprintf("✗ %d ", failed))
		}
		p.erase()
		fmt.Fprint(p.out, strings.Repeat("█", filled), faint.Render(strings.Repeat("░", barWidth-filled)), counts,
			faint.Render(text.Clip(activity.In(p.lang), 46)))
		p.drawn = true
	}
}

// Done counts a result.
func (p *Printer) Done(result reports.Check) { p.done = append(p.done, result) }

func (p *Printer) erase() {
	if p.drawn {
		fmt.Fprint(p.out, "\r", strings.Repeat(" ", Width-1), "\r")
		p.drawn = false
	}
}
