package browser

import (
	"context"
	"regexp"
	"time"

	"github.com/chromedp/cdproto/domsnapshot"
	"github.com/chromedp/chromedp"
)

const (
	// restless is how much longer than wanted a page that never stops changing is waited for.
	restless = 3 * time.Second
	// calm is the pause between two changes in which such a page is taken as it is, and maxChanges when even that is given up.
	calm       = 300 * time.Millisecond
	maxChanges = 20
)

// Readiness says how much longer to wait for a page to become something else. It is asked again
// whenever the page is looked at, and the wait counts from the page's last change of address or text.
type Readiness func(*Page) time.Duration

// Loaded accepts a page as soon as it has loaded.
func Loaded(*Page) time.Duration { return 0 }

// Await waits until the page has loaded and ready wants no more time.
func (t *Tab) Await(ctx context.Context, since *Page, ready Readiness) (shown *Page, err error) {
	err = t.step(ctx, func(ctx context.Context) error {
		shown, err = t.await(ctx, since.navigations, ready)
		return err
	})
	return shown, err
}

func (t *Tab) await(ctx context.Context, navigationsBefore int, ready Readiness) (*Page, error) {
	var watched stillness
	for interval := time.Millisecond; ctx.Err() == nil; time.Sleep(interval) {
		before := t.traffic.state()
		if before.crashed {
			return nil, errGone
		} else if before.loading {
			continue
		}
		captured, err := chromedp.Call(ctx, domsnapshot.CaptureSnapshot, domsnapshot.CaptureSnapshotParams{ComputedStyles: computedStyles})
		now := t.traffic.state()
		if now.loading || now.navigations != before.navigations {
			continue
		} else if err != nil {
			return nil, err
		}
		shown := describe(captured, now)
		watched.see(shown, now.busy)
		shown.Navigated, shown.Late = now.navigations != navigationsBefore, time.Since(watched.loaded)
		if wait := ready(shown); wait == 0 || shown.Failure != "" || !now.busy && watched.lasted(wait) {
			return shown, t.stayInFront(ctx)
		}
		interval = min(2*interval+pollInterval, 100*time.Millisecond)
	}
	return nil, ctx.Err()
}

// stillness follows for how long a page has not changed.
type stillness struct {
	last *Page
	// answered is when the page last loaded or waited for a server.
	loaded, answered, changed time.Time
	changes                   int
}

var digits = regexp.MustCompile(`\d+`)

// SameText reports pages that differ at most in numbers, as a clock makes them.
func SameText(a, b *Page) bool {
	return a.Text == b.Text || digits.ReplaceAllString(a.Text, "") == digits.ReplaceAllString(b.Text, "")
}

func (s *stillness) see(page *Page, busy bool) {
	switch now := time.Now(); {
	case s.last == nil || s.last.navigations != page.navigations:
		*s = stillness{loaded: now, answered: now, changed: now}
	case busy:
		s.answered, s.changed = now, now
	case s.last.URL != page.URL || !SameText(s.last, page):
		s.changed = now
		s.changes++
	}
	s.last = page
}

func (s *stillness) lasted(wait time.Duration) bool {
	still := time.Since(s.changed)
	overdue := time.Since(s.loaded) >= wait+restless && time.Since(s.answered) >= calm
	return still >= wait || overdue && (still >= calm || s.changes > maxChanges)
}
