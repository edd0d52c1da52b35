package browser

import (
	"context"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"
)

// stayInFront undoes a new window's taking the focus: a tab behind another is not drawn, and is slow to take clicks.
func (t *Tab) stayInFront(ctx context.Context) error {
	if len(t.traffic.state().windows) == 0 {
		return nil
	}
	return send(ctx, page.BringToFront, cdp.Empty{})
}

// closeWindows closes what the last visit opened, so that it cannot act in the next.
func (t *Tab) closeWindows(ctx context.Context) error {
	if len(t.traffic.state().windows) == 0 {
		return nil
	}
	all, err := chromedp.CallBrowser(ctx, target.GetTargets, target.GetTargetsParams{})
	if err != nil {
		return err
	}
	for _, window := range all.TargetInfos {
		if window.OpenerID == chromedp.FromContext(t.target).Target.TargetID {
			// It may have closed itself meanwhile.
			_, _ = chromedp.CallBrowser(ctx, target.CloseTarget, target.CloseTargetParams{TargetID: window.TargetID})
		}
	}
	return t.stayInFront(ctx)
}
