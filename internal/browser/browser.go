// Package browser drives Chrome, Chromium or Edge, and describes the pages that it shows.
package browser

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"encoding/base64"
	"net"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
)

// startLimit is apart from the timeout for pages: a first start on a busy machine is slow.
const startLimit = time.Minute

// Browser is one browser process, started when first needed. Users take turns in its tab.
type Browser struct {
	settings config.Browser
	timeout  time.Duration
	// sites are the addresses whose certificates settings.CAFile may vouch for.
	sites []string

	turn    sync.Mutex
	root    context.Context
	stop    func()
	failure error
	tab     *Tab
	version string
}

// New returns a browser in which each step ends within timeout.
func New(settings config.Browser, timeout time.Duration, sites ...string) *Browser {
	return &Browser{settings: settings, timeout: timeout, sites: sites}
}

// WithTab lends the tab. One that has hung is replaced first.
func (b *Browser) WithTab(ctx context.Context, work func(*Tab) error) error {
	b.turn.Lock()
	defer b.turn.Unlock()
	if b.root == nil && b.failure == nil {
		b.failure = b.start(ctx)
	}
	if b.failure != nil {
		return b.failure
	}
	if b.tab.spoilt {
		fresh, _ := chromedp.NewContext(b.root) // closed with the browser
		tab, err := openTab(ctx, fresh, b.timeout)
		if err != nil {
			return err
		}
		b.tab = tab
	}
	return work(b.tab)
}

func (b *Browser) start(ctx context.Context) error {
	path, err := Find(string(b.settings.Path))
	if err != nil {
		return err
	}
	pins, err := b.trustedKeys(ctx)
	if err != nil {
		return err
	}
	// A browser that is killed leaves its socket's folder behind, so it gets a temporary folder of ours.
	scratch, err := os.MkdirTemp("", "idmcheck-")
	if err != nil {
		return err
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(),
		slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
			chromedp.ExecPath(path),
			chromedp.WindowSize(1100, 800),
			chromedp.Env("TMPDIR=" + scratch),
			chromedp.Flag("disable-gpu", true),
			chromedp.Flag("disable-software-rasterizer", true),
			// Frames of other sites must share the page's process for one snapshot to see into them.
			chromedp.Flag("disable-site-isolation-trials", true),
			chromedp.Flag("disable-features",
				"Translate,OptimizationHints,MediaRouter,AutofillServerCommunication,NetworkTimeServiceQuerying,"+
					"PasswordLeakDetection,HttpsUpgrades,BackForwardCache,RenderDocument,SpareRendererForSitePerProcess,PaintHolding,"+
					// nobody sees the toolbar
					"WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI"),
			// Without it Edge on Windows may restart itself, and the process that we watch ends.
			chromedp.Flag("edge-skip-compat-layer-relaunch", true),
			chromedp.Flag("disable-component-update", true),
			chromedp.Flag("disable-domain-reliability", true),
			chromedp.Flag("no-pings", true),
			chromedp.Flag("ignore-certificate-errors-spki-list", strings.Join(pins, ",")),
		})...)
	root, stopRoot := chromedp.NewContext(allocator, chromedp.WithErrorf(func(string, ...any) {}))
	b.root, b.stop = root, func() {
		stopRoot()
		stopAllocator()
		_ = os.RemoveAll(scratch)
	}
	patience, cancel := context.WithTimeout(ctx, startLimit)
	defer cancel()
	disarm := context.AfterFunc(patience, stopAllocator)
	defer disarm()
	err = chromedp.Do(root)
	if err == nil {
		b.tab, err = openTab(ctx, root, b.timeout)
	}
	if err == nil {
		var about browser.GetVersionResult
		about, err = chromedp.CallBrowser(root, browser.GetVersion, cdp.Empty{})
		b.version = about.Product
	}
	if err == nil {
		_, err = chromedp.CallBrowser(root, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "deny"})
	}
	if ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return text.Wrap(ErrMissing, text.F("The browser %s did not start (%s); set browser.path to a working Chrome, Chromium or Edge.",
			"Prohlížeč %s se nespustil (%s); nastavte browser.path na funkční Chrome, Chromium nebo Edge.",
			path, text.Clip(strings.Join(strings.Fields(err.Error()), " "), 200)))
	}
	return nil
}

// trustedKeys verifies each site against the company's authority, and returns the keys of those that
// pass. The browser has no flag for an extra authority, only for keys to accept.
func (b *Browser) trustedKeys(ctx context.Context) (pins []string, err error) {
	if b.settings.CAFile == "" {
		return nil, nil
	}
	roots, err := files.ReadCertificates(string(b.settings.CAFile))
	if err != nil {
		return nil, text.Errorf("browser.ca_file: %s", "browser.ca_file: %s", err)
	}
	dialer := tls.Dialer{NetDialer: &net.Dialer{Timeout: b.timeout}, Config: &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}}
	for _, site := range b.sites {
		address, err := url.Parse(site)
		if err != nil || address.Scheme != "https" {
			continue
		}
		host := address.Host
		if address.Port() == "" {
			host += ":443"
		}
		if conn, err := dialer.DialContext(ctx, "tcp", host); err == nil { // otherwise the browser says what is wrong
			digest := sha256.Sum256(conn.(*tls.Conn).ConnectionState().PeerCertificates[0].RawSubjectPublicKeyInfo)
			pins = append(pins, base64.StdEncoding.EncodeToString(digest[:]))
			_ = conn.Close()
		}
	}
	return pins, nil
}

// Version names the browser, if it has started.
func (b *Browser) Version() string {
	b.turn.Lock()
	defer b.turn.Unlock()
	return b.version
}

// Close ends the browser and removes its profile.
func (b *Browser) Close() error {
	b.turn.Lock()
	defer b.turn.Unlock()
	if b.stop != nil {
		b.stop()
	}
	return nil
}
