package browser

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/domsnapshot"
)

var (
	interesting = []string{"input", "button", "select", "textarea", "a", "summary", "canvas", "iframe", "img", "object", "embed", "applet", "param"}
	buttonTypes = []string{"submit", "button", "image", "reset"}
	buttonClass = regexp.MustCompile(`(?i)(^|[\s_-])(btn|button)(\s|$)`)
	headingTag  = regexp.MustCompile(`^h[1-6]$`)
)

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
		Documents: traffic.served, navigations: traffic.navigations}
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
	if d.address = d.text(int64(d.DocumentURL)); strings.HasPrefix(d.address, "about:") && parentAddress != "" {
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

func (d *document) collect(page *Page) {
	var preceding string
	for node, kind := range d.Nodes.NodeType {
		around := d.contexts[node]
		if kind == textNode && d.renderings[node].shown {
			line := strings.Join(strings.Fields(d.text(int64(d.Nodes.NodeValue[node]))), " ")
			if line != "" {
				page.Lines = append(page.Lines, Line{around.place, line, around.heading, around.listed, around.inControl})
			}
			if around.heading {
				preceding = "" // a heading names the page, not the field below it
			} else if len(line) > 1 {
				preceding = line
			}
		}
		if kind != elementNode {
			continue
		}
		element := &Element{Place: around.place, Tag: d.tag(node), Attributes: d.attributes(node), Box: d.renderings[node].box,
			Document: d.address, InFrame: d.frame != 0, node: d.Nodes.BackendNodeID[node], frame: d.frame}
		page.Scripted = page.Scripted || hasScript(element)
		element.Clickable = element.Tag != "label" && d.invitesClicks(node, element)
		if slices.Contains(interesting, element.Tag) || element.Clickable || element.Has("data-sitekey") {
			d.complete(element, node, preceding)
			if !d.visible(node, element) {
				page.Concealed = append(page.Concealed, element)
				continue
			}
			page.Elements = append(page.Elements, element)
			if element.Tag == "input" {
				preceding = ""
			}
		}
		if frames := d.Nodes.ContentDocumentIndex; frames != nil && d.renderings[node].shown {
			if at, found := slices.BinarySearch(frames.Index, int64(node)); found {
				openDocument(d.snapshot, frames.Value[at], d.address, element.node).collect(page)
			}
		}
	}
}

func hasScript(element *Element) bool {
	return element.Tag == "script" || strings.EqualFold(element.Attribute("http-equiv"), "refresh") ||
		slices.ContainsFunc(element.Attributes, func(a Attribute) bool {
			return strings.HasPrefix(a.Name, "on") || strings.HasPrefix(a.Value, "javascript:")
		})
}

// invitesClicks goes by looks too, since a framework listens at the document and not at each control.
func (d *document) invitesClicks(node int, element *Element) bool {
	pointed := d.style(node, cursor) == "pointer" && d.style(int(d.Nodes.ParentIndex[node]), cursor) != "pointer"
	return flagged(d.Nodes.IsClickable, node) || pointed || buttonClass.MatchString(element.Attribute("class")) ||
		slices.Contains([]string{"button", "menuitem"}, element.Attribute("role"))
}

func (d *document) complete(element *Element, node int, precedingText string) {
	around := d.contexts[node]
	element.Value, _ = d.rare(d.Nodes.InputValue, node)
	_, element.InShadow = d.rare(d.Nodes.ShadowRootType, node)
	element.Checked, element.Transparent = flagged(d.Nodes.InputChecked, node), d.renderings[node].faded
	element.Label = d.words(node)
	if element.Tag == "input" && !slices.Contains(buttonTypes, element.Type()) {
		element.Masked = element.Type() == "password" || !slices.Contains([]string{"", "none"}, d.style(node, textSecurity))
		element.Label = precedingText // most labels stand just before their field, whether marked up or not
		if id := element.Attribute("id"); id != "" && d.labels[id] != 0 {
			element.Label = d.words(d.labels[id])
		} else if around.label != 0 {
			element.Label = d.words(around.label)
		}
	}
	form := around.form
	if owner := element.Attribute("form"); owner != "" {
		form = d.forms[owner]
	}
	if form != 0 {
		action, _ := lookUp(d.attributes(form), "action")
		element.Form, element.Action = int(d.Nodes.BackendNodeID[form]), d.resolve(action)
	}
	if override := element.Attribute("formaction"); override != "" {
		element.Action = d.resolve(override)
	}
}

func (d *document) resolve(reference string) string {
	base, err := url.Parse(d.text(int64(d.BaseURL)))
	if reference = strings.TrimSpace(reference); err != nil || reference == "" {
		return d.address
	}
	if resolved, err := base.Parse(reference); err == nil {
		return resolved.String()
	}
	return reference
}
