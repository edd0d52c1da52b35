package runner

import (
	"sync"
	"time"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// pace feeds the progress line. Most checks only read what the plan of calls has found, so the time left is the plan's.
type pace struct {
	progress Progress

	mu                sync.Mutex
	check             reports.CheckID
	examined, checks  int
	started, expected time.Time
}

func (p *pace) examining(check reports.CheckID, examined, checks int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.check, p.examined, p.checks = check, examined, checks
	p.show()
}

func (p *pace) done(result reports.Check) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.progress.Done(result)
}

func (p *pace) advance(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if done == 0 {
		p.started = time.Now()
		return
	}
	p.expected = p.started.Add(time.Since(p.started) / time.Duration(done) * time.Duration(total))
	p.show()
}

func (p *pace) show() {
	activity := text.Raw(string(p.check))
	if left := time.Until(p.expected); left > 0 {
		activity = text.Join(" · ", timeLeft(left), activity)
	}
	if p.checks > 0 {
		p.progress.Doing(activity, p.examined, p.checks)
	}
}

func timeLeft(left time.Duration) text.Text {
	if left > 90*time.Second {
		return text.F("about %d min left", "zbývá asi %d min", int(left.Round(time.Minute).Minutes()))
	}
	return text.F("about %d s left", "zbývá asi %d s", int(left.Seconds())+1)
}
