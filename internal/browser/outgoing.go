package browser

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/chromedp/cdproto/network"
)

// The limits keep a chatty page from filling the memory; a login's request is among the first and is small.
const (
	maxOutgoing = 500
	maxContent  = 1 << 20
)

// Outgoing is something that a page sent: a request, or a message over a WebSocket.
type Outgoing struct {
	// Content is the address, the Authorization header and the body.
	Content string
	// Posted marks a request with a body, and Navigation one for a new page.
	Posted, Navigation bool
}

// TakeOutgoing returns what has been sent since the page was opened, or since the last call.
func (t *Tab) TakeOutgoing() (sent []Outgoing) {
	t.traffic.mu.Lock()
	defer t.traffic.mu.Unlock()
	sent, t.traffic.outgoing = t.traffic.outgoing, nil
	return sent
}

func (t *traffic) record(sent Outgoing) {
	if len(t.outgoing) < maxOutgoing {
		sent.Content = strings.Clone(sent.Content[:min(len(sent.Content), maxContent)])
		t.outgoing = append(t.outgoing, sent)
	}
}

func (t *traffic) recordRequest(e *network.EventRequestWillBeSent) {
	if !slices.Contains([]network.ResourceType{network.ResourceTypeDocument, network.ResourceTypeXHR, network.ResourceTypeFetch}, e.Type) {
		return
	}
	content := e.Request.URL + "\n"
	for name, value := range e.Request.Headers {
		if strings.EqualFold(name, "Authorization") {
			content += fmt.Sprintln(value)
		}
	}
	for _, entry := range e.Request.PostDataEntries {
		content += string(entry.Bytes)
	}
	t.record(Outgoing{Content: content, Posted: e.Request.Method != http.MethodGet, Navigation: e.Type == network.ResourceTypeDocument})
}
