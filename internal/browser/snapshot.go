package browser

import (
	"regexp"
	"slices"
	"strings"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/domsnapshot"
)

var headingTag = regexp.MustCompile(`^h[1-6]$`)

const (
	elementNode = 1
	textNode    = 3
)

// document reads one document of a DOM snapshot, which is laid out as parallel arrays.
type document struct {
	*domsnapshot.DocumentSnapshot
	snapshot *domsnapshot.CaptureSnapshotResult
	address  string
	// frame is the element that holds the document, unless it is the top one.
	frame    cdp.BackendNodeID
	viewport Box
	// layout maps a node to its box, if it is rendered.
	layout     map[int]int
	renderings []rendering
	contexts   []surroundings
	// labels and forms map an id to the label for it, and to the form with it.
	labels, forms map[string]int
}

// surroundings is what a node lies in, itself included. The form and the label are nodes, or zero.
type surroundings struct {
	place                      *Place
	form, label                int
	heading, listed, inControl bool
}

func describe(captured domsnapshot.CaptureSnapshotResult, traffic state) *Page {
	page := &Page{Status: traffic.status, Failure: traffic.failure, Challenges: traffic.challenges, Alerts: traffic.alerts,
		Documents: traffic.served, Posted: traffic.posted, Windows: traffic.windows, navigations: traffic.navigations}
	if len(captured.Documents) == 0 || traffic.failure != "" {
		return page
	}
	top := openDocument(&captured, 0, "", 0)
	page.URL, page.Title = top.address, strings.TrimSpace(top.text(int64(top.Title)))
	top.collect(page)
	lines := make([]string, len(page.Lines))
	for i, line := range page.Lines {
		lines[i] = line.Text
	}
	page.Text = strings.Join(lines, "\n")
	return page
}

func openDocument(snapshot *domsnapshot.CaptureSnapshotResult, index int64, parentAddress string, frame cdp.BackendNodeID) *document {
	d := &document{DocumentSnapshot: snapshot.Documents[index], snapshot: snapshot, frame: frame,
		layout: map[int]int{}, labels: map[string]int{}, forms: map[string]int{}}
	d.address = d.text(int64(d.DocumentURL))
	if strings.HasPrefix(d.address, "about:") && parentAddress != "" {
		d.address = parentAddress // such a frame has its parent's origin
	}
	for box, node := range slices.Backward(d.Layout.NodeIndex) {
		d.layout[int(node)] = box
	}
	size, _ := d.box(0)
	d.viewport = Box{d.ScrollOffsetX, d.ScrollOffsetY, d.ScrollOffsetX + size.Right - size.Left, d.ScrollOffsetY + size.Bottom - size.Top}
	for node := range d.Nodes.NodeType {
		d.renderings = append(d.renderings, d.render(node))
		d.contexts = append(d.contexts, d.surround(node))
	}
	return d
}

func (d *document) surround(node int) surroundings {
	parent := d.Nodes.ParentIndex[node]
	if parent < 0 {
		return surroundings{place: &Place{depth: 1}}
	}
	s := d.contexts[parent]
	s.place = &Place{parent: s.place, depth: s.place.depth + 1}
	switch tag := d.tag(node); tag {
	case "form":
		id, _ := lookUp(d.attributes(node), "id")
		s.form, d.forms[id] = node, node
	case "label":
		target, _ := lookUp(d.attributes(node), "for")
		s.label, d.labels[target] = node, node
	case "li", "td", "option":
		s.listed = true
	case "a", "button":
		s.inControl = true
	default:
		s.heading = s.heading || headingTag.MatchString(tag)
	}
	return s
}

func (d *document) text(index int64) string {
	if index < 0 {
		return ""
	}
	return d.snapshot.Strings[index]
}

func (d *document) tag(node int) string {
	return strings.ToLower(d.text(int64(d.Nodes.NodeName[node])))
}

func (d *document) attributes(node int) (attributes []Attribute) {
	for pair := range slices.Chunk(d.Nodes.Attributes[node], 2) {
		attributes = append(attributes, Attribute{Name: strings.ToLower(d.text(pair[0])), Value: d.text(pair[1])})
	}
	return attributes
}

func (d *document) rare(data *domsnapshot.RareStringData, node int) (string, bool) {
	if data == nil {
		return "", false
	}
	at, found := slices.BinarySearch(data.Index, int64(node))
	if !found {
		return "", false
	}
	return d.text(int64(data.Value[at])), true
}

func flagged(data *domsnapshot.RareBooleanData, node int) bool {
	if data == nil {
		return false
	}
	_, found := slices.BinarySearch(data.Index, int64(node))
	return found
}

// end is the first node after those inside a node.
func (d *document) end(node int) int {
	next := node + 1
	for next < len(d.Nodes.ParentIndex) && int(d.Nodes.ParentIndex[next]) >= node {
		next++
	}
	return next
}

// words is the text under a node, visible or not: an icon's label is often hidden, and a picture has only its alt.
func (d *document) words(node int) string {
	var words []string
	for next, end := node+1, d.end(node); next < end && len(words) < 20; next++ {
		if d.Nodes.NodeType[next] == textNode {
			words = append(words, strings.Fields(d.text(int64(d.Nodes.NodeValue[next])))...)
		} else if d.tag(next) == "img" {
			alt, _ := lookUp(d.attributes(next), "alt")
			words = append(words, strings.Fields(alt)...)
		}
	}
	return strings.Join(words, " ")
}
