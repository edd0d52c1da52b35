package browser

import (
	"slices"
	"strings"
	"time"

	"github.com/chromedp/cdproto/cdp"
)

// Page is what a tab showed at one moment, its frames and shadow roots included.
type Page struct {
	URL, Title string
	// Text is the visible text, a line for each of Lines.
	Text   string
	Lines  []Line
	Status int
	// Failure is the browser's name for why nothing loaded, such as net::ERR_CONNECTION_REFUSED.
	Failure string
	// Challenges are the schemes of HTTP authentication that the server asked for.
	Challenges []string
	Alerts     []string
	// Download marks an address that is a file. Documents are the media type and address of each page or file that was served.
	Download  bool
	Documents []string
	// Posted marks a page that is the very answer to a form, with no redirect between.
	Posted bool
	// Windows are the addresses that were opened in new windows.
	Windows []string
	// Scripted is false if nothing on the page can change it.
	Scripted bool
	// Navigated reports a new document since the action that was awaited, and Late how long after loading this is.
	Navigated bool
	Late      time.Duration
	// Elements are the visible controls and embedded things, in document order, and Concealed those that are not rendered.
	Elements, Concealed []*Element
	// Captions are plain pieces of text, any of which a listener elsewhere could treat as a button.
	Captions []*Element

	navigations int
}

// Line is a piece of visible text.
type Line struct {
	*Place
	Text string
	// Heading, Listed and InControl tell text in a heading, in a list or table, and in a link or button.
	Heading, Listed, InControl bool
}

// Place is a node's position in its document's tree.
type Place struct {
	parent *Place
	depth  int
}

// Kinship is the number of ancestors that two nodes share; it is zero across frames.
func (p *Place) Kinship(other *Place) int {
	a, b := p.parent, other.parent
	for a != nil && b != nil && a != b {
		if a.depth >= b.depth {
			a = a.parent
		} else {
			b = b.parent
		}
	}
	if a == nil || b == nil {
		return 0
	}
	return a.depth
}

// Contains reports whether another node lies inside this one.
func (p *Place) Contains(other *Place) bool {
	for other != nil && other.parent != p {
		other = other.parent
	}
	return other != nil
}

// Attribute is an HTML attribute.
type Attribute struct{ Name, Value string }

// Element is a control, or something embedded.
type Element struct {
	*Place
	Tag        string
	Attributes []Attribute
	// Label is the text in or for the element, with that of its pictures.
	Label, Value string
	// Masked reports a field that hides what is typed, and Transparent one that takes clicks but is not drawn.
	Masked, Transparent bool
	Clickable, Checked  bool
	Box                 Box
	// Form identifies the element's form within the page; zero is none. Action is where that form is sent.
	Form   int
	Action string
	// Document is the address of the element's page or frame.
	Document          string
	InFrame, InShadow bool

	node, frame cdp.BackendNodeID
}

// Attribute returns an attribute's value, or nothing.
func (e *Element) Attribute(name string) string {
	value, _ := lookUp(e.Attributes, name)
	return value
}

// Has reports whether the element has an attribute, even an empty one.
func (e *Element) Has(name string) bool {
	_, found := lookUp(e.Attributes, name)
	return found
}

func lookUp(attributes []Attribute, name string) (string, bool) {
	index := slices.IndexFunc(attributes, func(a Attribute) bool { return a.Name == name })
	if index < 0 {
		return "", false
	}
	return attributes[index].Value, true
}

// Type is an input's or button's type.
func (e *Element) Type() string { return strings.ToLower(e.Attribute("type")) }

// Is reports the same element, also in two looks at one page.
func (e *Element) Is(other *Element) bool { return e != nil && other != nil && e.node == other.node }

// Where returns the visible elements that meet a condition.
func (p *Page) Where(keep func(*Element) bool) []*Element {
	return slices.DeleteFunc(slices.Clone(p.Elements), func(e *Element) bool { return !keep(e) })
}

// Promote makes a caption a control, the page's last.
func (p *Page) Promote(caption *Element) {
	caption.Clickable = true
	p.Elements = append(p.Elements, caption)
}

// Without returns the page as if some of its elements were not there.
func (p *Page) Without(elements ...*Element) *Page {
	rest := *p
	rest.Elements = p.Where(func(e *Element) bool { return !slices.Contains(elements, e) })
	return &rest
}
