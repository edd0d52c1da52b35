package browser

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/chromedp"

	"github.com/idmcheck/idmcheck/internal/text"
)

const pollInterval = 15 * time.Millisecond

// Tab is a browser tab.
type Tab struct {
	target    context.Context
	timeout   time.Duration
	traffic   traffic
	userAgent string
	sessions  int
	wiper     page.ScriptIdentifier
	// spoilt marks a tab that may be stuck in a page.
	spoilt bool
}

func openTab(ctx, target context.Context, timeout time.Duration) (*Tab, error) {
	t := &Tab{target: target, timeout: max(timeout, startLimit)}
	t.traffic.forget()
	// The first call must use the tab's own context, or the tab would end with a step's deadline.
	if err := chromedp.Listen(target, func(event any) { t.traffic.observe(target, event) }); err != nil {
		return nil, errGone
	}
	err := t.step(ctx, func(ctx context.Context) error {
		t.traffic.mu.Lock()
		t.traffic.main = cdp.FrameID(chromedp.FromContext(target).Target.TargetID)
		t.traffic.mu.Unlock()
		about, err := chromedp.CallBrowser(ctx, browser.GetVersion, cdp.Empty{})
		t.userAgent = strings.Replace(about.UserAgent, "HeadlessChrome", "Chrome", 1) // so that the page is the one that users get
		return errors.Join(err, send(ctx, network.SetCacheDisabled, network.SetCacheDisabledParams{CacheDisabled: true}))
	})
	t.timeout = timeout
	return t, err
}

func send[P, R any](ctx context.Context, command cdp.Command[P, R], params P) error {
	_, err := chromedp.Call(ctx, command, params)
	return err
}

var errGone = text.Errorf("The browser crashed or was closed; run again.", "Prohlížeč spadl nebo byl ukončen; spusťte kontrolu znovu.")

// step runs commands within the timeout, and words what went wrong.
func (t *Tab) step(ctx context.Context, work func(context.Context) error) error {
	bounded, cancel := context.WithTimeout(t.target, t.timeout)
	defer cancel()
	defer context.AfterFunc(ctx, cancel)()
	err := work(bounded)
	_, worded := errors.AsType[text.Localized](err)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case t.target.Err() != nil || t.traffic.state().crashed:
		t.spoilt = true
		return errGone
	case bounded.Err() != nil:
		t.spoilt = true
		return text.Wrap(bounded.Err(), text.F("The page did not finish loading within %s (the setting timeout).",
			"Stránka se nenačetla do %s (nastavení timeout).", t.timeout))
	case worded:
		return err
	}
	return text.Errorf("The browser failed: %s", "Prohlížeč selhal: %s", err)
}

// NewSession forgets cookies and storage, and asks for pages in a language. It is several times
// quicker than a new incognito window.
func (t *Tab) NewSession(ctx context.Context, lang text.Lang) error {
	return t.step(ctx, func(ctx context.Context) error {
		accepted := map[text.Lang]string{text.Czech: "cs-CZ,cs", text.English: "en-US,en"}[lang]
		err := send(ctx, emulation.SetUserAgentOverride,
			emulation.SetUserAgentOverrideParams{UserAgent: t.userAgent, AcceptLanguage: accepted})
		t.sessions++
		for _, origin := range t.traffic.takeOrigins() {
			err = errors.Join(err, send(ctx, storage.ClearDataForOrigin,
				storage.ClearDataForOriginParams{Origin: origin, StorageTypes: "local_storage,indexeddb,service_workers"}))
		}
		if t.wiper != "" {
			err = errors.Join(err, send(ctx, page.RemoveScriptToEvaluateOnNewDocument,
				page.RemoveScriptToEvaluateOnNewDocumentParams{Identifier: t.wiper}))
		}
		// Session storage can be cleared only from inside each origin, so every new page does it once.
		added, failed := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument,
			page.AddScriptToEvaluateOnNewDocumentParams{Source: fmt.Sprintf(
				"try { if (sessionStorage.idmcheck !== '%[1]d') { sessionStorage.clear(); sessionStorage.idmcheck = '%[1]d' } } catch {}",
				t.sessions)})
		t.wiper = added.Identifier
		return errors.Join(err, failed, send(ctx, network.ClearBrowserCookies, cdp.Empty{}))
	})
}

// Open loads an address, and then waits as Await does.
func (t *Tab) Open(ctx context.Context, address string, ready Readiness) (shown *Page, err error) {
	err = t.step(ctx, func(ctx context.Context) error {
		if err := t.closeWindows(ctx); err != nil {
			return err
		}
		if strings.Contains(address, "#") { // or the browser would only scroll
			if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
				return err
			}
		}
		t.traffic.forget()
		before := t.traffic.state().navigations
		result, err := chromedp.Call(ctx, page.Navigate, page.NavigateParams{URL: address})
		if err != nil {
			return err
		}
		if result.IsDownload {
			shown = &Page{URL: address, Download: true, Documents: t.traffic.state().served}
			return nil
		}
		for t.traffic.state().navigations == before && result.ErrorText != "net::ERR_ABORTED" && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
		}
		shown, err = t.await(ctx, before, ready)
		if err == nil && shown.Failure != "" {
			shown.URL = address
		}
		return err
	})
	return shown, err
}

// Screenshot captures the visible page with some elements outlined. It is only evidence, so a failure yields none.
func (t *Tab) Screenshot(ctx context.Context, outlined ...*Element) (png []byte) {
	for _, element := range outlined {
		if element != nil {
			_ = t.perform(ctx, element, `function() {
				Object.assign(this.style, {outline: "3px solid #d4145a", outlineOffset: "2px"});
				this.scrollIntoView({block: "nearest"});
			}`, "")
		}
	}
	_ = t.step(ctx, func(ctx context.Context) error {
		captured, err := chromedp.Call(ctx, page.CaptureScreenshot, page.CaptureScreenshotParams{OptimizeForSpeed: new(true)})
		png = captured.Data
		return err
	})
	return png
}

// PDF prints the page as its style sheet asks.
func (t *Tab) PDF(ctx context.Context) (pdf []byte, err error) {
	err = t.step(ctx, func(ctx context.Context) (err error) {
		pdf, err = chromedp.Run(ctx, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize(), chromedp.PDFPrintBackground(),
			chromedp.PDFOutlineAndTagged()))
		return err
	})
	return pdf, err
}
