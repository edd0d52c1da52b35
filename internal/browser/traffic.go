package browser

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/inspector"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
)

// longPoll is the age at which a script's request is taken for one that never ends.
const longPoll = 10 * time.Second

// maxWindows is how many new windows of one visit are noted.
const maxWindows = 3

// traffic follows a tab's events: what is loading, and what the servers said.
type traffic struct {
	mu      sync.Mutex
	main    cdp.FrameID
	loading map[cdp.FrameID]bool
	pending map[network.RequestID]time.Time
	// documents are the requests for the top page, and offers the WWW-Authenticate headers of any request.
	documents   []network.RequestID
	offers      map[network.RequestID]string
	origins     []string
	status      int
	failure     string
	navigations int
	alerts      []string
	served      []string
	windows     []string
	outgoing    []Outgoing
	posted      bool
	crashed     bool
}

// forget starts a new visit.
func (t *traffic) forget() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.loading, t.pending, t.offers = map[cdp.FrameID]bool{}, map[network.RequestID]time.Time{}, map[network.RequestID]string{}
	t.documents, t.alerts, t.served, t.outgoing, t.status, t.failure = nil, nil, nil, nil, 0, ""
	t.windows, t.posted = nil, false
}

func (t *traffic) observe(tab context.Context, event any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch e := event.(type) {
	case *page.EventFrameRequestedNavigation:
		t.loading[e.FrameID] = e.Disposition == "currentTab"
	case *page.EventFrameStartedLoading:
		t.loading[e.FrameID] = true
	case *page.EventFrameStoppedLoading:
		delete(t.loading, e.FrameID)
	case *page.EventFrameDetached:
		delete(t.loading, e.FrameID)
	case *page.EventFrameNavigated:
		t.navigations++
		if e.Frame.ID == t.main {
			t.pending = map[network.RequestID]time.Time{}
		}
		if origin := e.Frame.SecurityOrigin; strings.HasPrefix(origin, "http") && !slices.Contains(t.origins, origin) {
			t.origins = append(t.origins, origin)
		}
	case *page.EventJavascriptDialogOpening:
		if e.Type != "beforeunload" && len(t.alerts) < 10 {
			t.alerts = append(t.alerts, e.Message)
		}
		go func() { // a dialog that stays open ends as a timeout
			_ = send(tab, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
		}()
	case *page.EventWindowOpen:
		if len(t.windows) < maxWindows {
			t.windows = append(t.windows, e.URL)
		}
	case *inspector.EventTargetCrashed:
		t.crashed = true
	default:
		t.observeNetwork(event)
	}
}

func (t *traffic) observeNetwork(event any) {
	switch e := event.(type) {
	case *network.EventWebSocketFrameSent:
		t.record(Outgoing{Content: string(e.Response.PayloadData)})
	case *network.EventRequestWillBeSent:
		t.recordRequest(e)
		switch {
		case e.Type == network.ResourceTypeDocument && e.FrameID == t.main:
			t.documents, t.failure = append(t.documents, e.RequestID), ""
			t.posted = e.Request.Method == http.MethodPost
		case e.Type == network.ResourceTypeXHR, e.Type == network.ResourceTypeFetch, e.Type == network.ResourceTypeScript:
			t.pending[e.RequestID] = time.Now()
		}
	case *network.EventResponseReceived:
		delete(t.pending, e.RequestID)
		if e.Type == network.ResourceTypeDocument && e.FrameID == t.main {
			t.status = int(e.Response.Status)
		}
		if e.Type == network.ResourceTypeDocument && len(t.served) < maxOutgoing {
			t.served = append(t.served, e.Response.MimeType+" "+e.Response.URL)
		}
	case *network.EventResponseReceivedExtraInfo: // the only event that shows a challenge which the browser cannot answer
		for name, value := range e.Headers {
			if strings.EqualFold(name, "WWW-Authenticate") {
				t.offers[e.RequestID] += fmt.Sprintln(value)
			}
		}
	case *network.EventLoadingFinished:
		delete(t.pending, e.RequestID)
	case *network.EventLoadingFailed:
		delete(t.pending, e.RequestID)
		if slices.Contains(t.documents, e.RequestID) && !e.Canceled {
			t.failure = e.ErrorText
		}
	}
}

// state is a moment's copy of the traffic.
type state struct {
	loading, busy, crashed     bool
	navigations, status        int
	failure                    string
	alerts, challenges, served []string
	windows                    []string
	posted                     bool
}

func (t *traffic) state() state {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := state{crashed: t.crashed, navigations: t.navigations, status: t.status, failure: t.failure,
		alerts: slices.Clone(t.alerts), served: slices.Clone(t.served), windows: slices.Clone(t.windows), posted: t.posted}
	for _, loading := range t.loading {
		s.loading = s.loading || loading
	}
	for _, since := range t.pending {
		s.busy = s.busy || time.Since(since) < longPoll
	}
	for _, request := range t.documents {
		for _, offer := range strings.FieldsFunc(t.offers[request], func(r rune) bool { return r == '\n' || r == ',' }) {
			scheme, _, _ := strings.Cut(strings.TrimSpace(offer), " ")
			if scheme != "" && !strings.Contains(scheme, "=") && !slices.Contains(s.challenges, scheme) {
				s.challenges = append(s.challenges, scheme)
			}
		}
	}
	return s
}

func (t *traffic) takeOrigins() (origins []string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	origins, t.origins = t.origins, nil
	return origins
}
