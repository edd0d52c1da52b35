package plan

import "sync"

// callsInATrack is about the mean number of judged calls. It serves only to tell the time left.
const callsInATrack = 14

// progress counts the work that is done. A nil one counts nothing.
type progress struct {
	tell func(done, total int)

	mu                   sync.Mutex
	calls, ended, tracks int
}

func newProgress(tell func(done, total int), tracks int) *progress {
	if tell == nil {
		return nil
	}
	tell(0, tracks)
	return &progress{tell: tell, tracks: tracks}
}

func (p *progress) called() { p.count(1, 0) }

func (p *progress) trackEnded() { p.count(0, 1) }

func (p *progress) count(calls, ended int) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.calls, p.ended = p.calls+calls, p.ended+ended
	total := max(p.tracks*callsInATrack, p.calls+(p.tracks-p.ended))
	if p.ended == p.tracks {
		total = p.calls
	}
	if ended > 0 || p.calls%callsInATrack == 0 {
		p.tell(p.calls, total)
	}
}
