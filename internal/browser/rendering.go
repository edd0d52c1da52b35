package browser

import (
	"math"
	"regexp"
	"slices"
	"strconv"
)

// style is a computed style's position in computedStyles, and so in a snapshot.
type style int

const (
	visibility style = iota
	opacity
	textSecurity
	pointerEvents
	overflowX
	overflowY
	position
	clip
	clipPath
	contentVisibility
	cursor
)

var computedStyles = []string{"visibility", "opacity", "-webkit-text-security", "pointer-events", "overflow-x", "overflow-y",
	"position", "clip", "clip-path", "content-visibility", "cursor"}

// Box is a rectangle in a document, in pixels.
type Box struct{ Left, Top, Right, Bottom float64 }

func (b Box) cut(by Box) Box {
	return Box{max(b.Left, by.Left), max(b.Top, by.Top), min(b.Right, by.Right), min(b.Bottom, by.Bottom)}
}

// noticeable leaves out the pixel or two to which decoys shrink.
func (b Box) noticeable() bool { return b.Right-b.Left > 2 && b.Bottom-b.Top > 2 }

// rendering is how a node is drawn, and what that means for the nodes inside it.
type rendering struct {
	box Box
	// shown is false for a node that is not laid out, is clipped away or lies in a closed panel.
	shown bool
	// faded marks the node that is itself transparent, and closed one that shows nothing of its content.
	faded, closed bool
	// window is the part of the page in which children can show, and positionedWindow that for absolutely positioned ones.
	window, positionedWindow Box
}

var clippedAway = regexp.MustCompile(`^(rect\(([01]px,? ?){4}\)|inset\((50|100)%.*|` +
	`inset\(.*\b100%.*|circle\(0(px|%)?[ )].*|polygon\((0px 0px,? ?)+\))$`)

// render works out a node's rendering from that of its parent, which a snapshot always lists first.
func (d *document) render(node int) rendering {
	parent := d.Nodes.ParentIndex[node]
	if parent < 0 {
		// Nobody scrolls several screens sideways for a field.
		reach := Box{0, 0, 3 * max(d.viewport.Right, 1000), math.Inf(1)}
		return rendering{window: reach, positionedWindow: reach}
	}
	around := d.renderings[parent]
	r := rendering{closed: around.closed || d.foldedAway(node, int(parent)), window: around.window,
		positionedWindow: around.positionedWindow}
	box, laidOut := d.box(node)
	if !laidOut {
		return r
	}
	r.box = box
	if d.Nodes.NodeType[node] == elementNode {
		d.place(node, &r)
	}
	r.shown = !r.closed && box.cut(r.window).noticeable() && d.style(node, visibility) == "visible"
	if d.Nodes.NodeType[node] == elementNode {
		d.confine(node, &r)
	}
	return r
}

func (d *document) foldedAway(node, parent int) bool {
	if d.tag(parent) != "details" || d.tag(node) == "summary" {
		return false
	}
	_, open := lookUp(d.attributes(parent), "open")
	return !open
}

// place applies the styles that decide where the element itself can show.
func (d *document) place(node int, r *rendering) {
	switch d.style(node, position) {
	case "absolute":
		r.window = r.positionedWindow
	case "fixed":
		r.window = d.renderings[0].window
		r.closed = r.closed || r.box.noticeable() && !r.box.cut(d.viewport).noticeable()
	}
	r.closed = r.closed || clippedAway.MatchString(d.style(node, clip)) || clippedAway.MatchString(d.style(node, clipPath))
}

// confine applies the styles that decide where the element's content can show.
func (d *document) confine(node int, r *rendering) {
	level, err := strconv.ParseFloat(d.style(node, opacity), 64)
	r.faded = err == nil && level < 0.05
	r.closed = r.closed || r.faded || d.style(node, contentVisibility) == "hidden"
	if tag := d.tag(node); tag == "html" || tag == "body" { // their overflow is the window's
		return
	}
	clips := func(axis style) bool { return slices.Contains([]string{"hidden", "clip"}, d.style(node, axis)) }
	scrolls := func(axis style) bool { return slices.Contains([]string{"auto", "scroll"}, d.style(node, axis)) }
	if (scrolls(overflowX) || scrolls(overflowY)) && !r.box.cut(r.window).noticeable() {
		r.window = Box{}
	} else if scrolls(overflowX) || scrolls(overflowY) {
		r.window = Box{math.Inf(-1), math.Inf(-1), math.Inf(1), math.Inf(1)}
	}
	if clips(overflowX) {
		r.window = r.window.cut(Box{r.box.Left, math.Inf(-1), r.box.Right, math.Inf(1)})
	}
	// A block as tall as our window would be taller on a user's screen.
	if clips(overflowY) && r.box.Bottom-r.box.Top < 0.8*(d.viewport.Bottom-d.viewport.Top) {
		r.window = r.window.cut(Box{math.Inf(-1), r.box.Top, math.Inf(1), r.box.Bottom})
	}
	if d.style(node, position) != "static" {
		r.positionedWindow = r.window
	}
}

func (d *document) box(node int) (box Box, laidOut bool) {
	index, laidOut := d.layout[node]
	if !laidOut {
		return Box{}, false
	}
	bounds := d.Layout.Bounds[index]
	return Box{bounds[0], bounds[1], bounds[0] + bounds[2], bounds[1] + bounds[3]}, true
}

func (d *document) style(node int, which style) string {
	if index, laidOut := d.layout[node]; laidOut && int(which) < len(d.Layout.Styles[index]) {
		return d.text(d.Layout.Styles[index][which])
	}
	return ""
}

// visible reports whether a person could see an element, or use it: an input may be transparent over a drawn box,
// and a link may have no size but that of a floating picture.
func (d *document) visible(node int, element *Element) bool {
	r := d.renderings[node]
	switch {
	case r.faded:
		return r.shown && element.Tag == "input" && d.style(node, pointerEvents) != "none" &&
			element.Attribute("tabindex") != "-1" && element.Attribute("aria-hidden") != "true"
	case element.Has("data-sitekey"): // a captcha's box is empty until its script has come
		return !r.closed && d.style(node, visibility) == "visible"
	case element.Tag == "a":
		return slices.ContainsFunc(d.renderings[node:d.end(node)], func(r rendering) bool { return r.shown })
	}
	return r.shown
}
