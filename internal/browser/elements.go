package browser

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

var (
	interesting = []string{"input", "button", "select", "textarea", "a", "summary", "canvas", "iframe", "img", "object", "embed",
		"applet", "param"}
	buttonTypes = []string{"submit", "button", "image", "reset"}
	buttonClass = regexp.MustCompile(`(?i)(^|[\s_-])(btn|button)(\s|$)`)
)

// collect adds a document's text and controls to the page, and those of its frames.
func (d *document) collect(page *Page) {
	var preceding string
	var box *Element // a checkbox whose label is the text that follows
	for node, kind := range d.Nodes.NodeType {
		around := d.contexts[node]
		if kind == textNode && d.renderings[node].shown {
			line := strings.Join(strings.Fields(d.text(int64(d.Nodes.NodeValue[node]))), " ")
			if line != "" {
				page.Lines = append(page.Lines, Line{around.place, line, around.heading, around.listed, around.inControl})
			}
			if box != nil && line != "" {
				box.Label, box = cmp.Or(box.Label, line), nil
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
			if element.Type() == "checkbox" {
				box = element
			}
			if element.Tag == "input" {
				preceding = ""
			}
		} else if d.isCaption(node) {
			d.complete(element, node, "")
			page.Captions = append(page.Captions, element)
		}
		if frames := d.Nodes.ContentDocumentIndex; frames != nil && d.renderings[node].shown {
			if at, found := slices.BinarySearch(frames.Index, int64(node)); found {
				openDocument(d.snapshot, frames.Value[at], d.address, element.node).collect(page)
			}
		}
	}
}

func (d *document) isCaption(node int) bool {
	around := d.contexts[node]
	plain := !around.heading && !around.inControl && around.label == 0
	return plain && d.renderings[node].shown && d.end(node) == node+2 && d.Nodes.NodeType[node+1] == textNode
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
		slices.Contains([]string{"button", "menuitem"}, element.Attribute("role")) || element.Attribute("tabindex") == "0" &&
		d.end(node)-node < 5
}

func (d *document) complete(element *Element, node int, precedingText string) {
	around := d.contexts[node]
	element.Value, _ = d.rare(d.Nodes.InputValue, node)
	_, element.InShadow = d.rare(d.Nodes.ShadowRootType, node)
	element.Checked, element.Transparent = flagged(d.Nodes.InputChecked, node), d.renderings[node].faded
	element.Label = d.words(node)
	if element.Tag == "input" && !slices.Contains(buttonTypes, element.Type()) {
		element.Masked = element.Type() == "password" || !slices.Contains([]string{"", "none"}, d.style(node, textSecurity))
		if element.Type() != "checkbox" {
			element.Label = precedingText // most labels stand just before their field, whether marked up or not
		}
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
	reference = strings.TrimSpace(reference)
	if err != nil || reference == "" {
		return d.address
	}
	if resolved, err := base.Parse(reference); err == nil {
		return resolved.String()
	}
	return reference
}
