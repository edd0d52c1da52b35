package login

import (
	"cmp"
	"slices"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/reports"
)

// Visit is the login as one visit saw it.
type Visit struct {
	Dialog
	// Second is the password step of a two-step login, if it was reached.
	Second *Dialog
	// Returning marks a visit with the cookies of an earlier one.
	Returning bool
}

// PasswordStep is the dialog that holds the password field.
func (v Visit) PasswordStep() Dialog { return *cmp.Or(v.Second, &v.Dialog) }

// controlClass is a set of controls among which a position counts.
type controlClass func(*browser.Element) bool

var identifyingAttributes = []string{"autocomplete", "data-testid", "formcontrolname", "placeholder", "aria-label", "title", "value",
	"alt"}

// ownText stands for a control's text where an attribute is expected.
const ownText = "innerText"

// Derive returns a profile that holds in every visit. A control that nothing identifies has no Match.
func Derive(visits []Visit) reports.Profile {
	collect := func(value func(Visit) string) (values []string) {
		for _, visit := range visits {
			values = append(values, value(visit))
		}
		return values
	}
	control := func(step func(Visit) Dialog, pick func(Dialog) *browser.Element, among controlClass) *reports.Control {
		var seen []sighting
		for _, visit := range visits {
			if pick(step(visit)) == nil {
				return nil
			}
			seen = append(seen, sighting{step(visit).Page, pick(step(visit))})
		}
		return identify(seen, among)
	}
	first, submit := func(v Visit) Dialog { return v.Dialog }, func(d Dialog) *browser.Element { return d.Submit }
	profile := reports.Profile{Kind: "web",
		Title:    titlePattern(collect(func(v Visit) string { return v.Page.Title })),
		User:     control(first, func(d Dialog) *browser.Element { return d.User }, isText),
		Password: control(Visit.PasswordStep, func(d Dialog) *browser.Element { return d.Password }, isPassword),
		Submit:   control(Visit.PasswordStep, submit, isPressable),
	}
	own, others := Addresses(visits)
	profile.URL = AddressPattern(own...)
	if len(others) > 0 {
		profile.OtherURLs = []string{AddressPattern(others...)}
	}
	untouched := func(v Visit) Dialog { return Dialog{Page: v.untouched, StandIn: v.StandIn} }
	profile.StandIn = control(untouched, func(d Dialog) *browser.Element { return d.StandIn }, isText)
	if visits[0].Second != nil {
		profile.Next = control(first, submit, isPressable)
	}
	if !slices.ContainsFunc(visits, func(v Visit) bool { return v.User == nil || !v.User.InFrame }) {
		profile.FrameURL = AddressPattern(collect(func(v Visit) string { return v.User.Document })...)
	}
	return profile
}

// Addresses returns where the visits found the login. The others are where only a returning visitor is sent,
// if one pattern for both would tell nothing.
func Addresses(visits []Visit) (own, others []string) {
	for _, visit := range visits {
		if visit.Returning {
			others = append(others, visit.Page.URL)
		} else {
			own = append(own, visit.Page.URL)
		}
	}
	if all := slices.Concat(own, others); Stable(all...) || !Stable(own...) || !Stable(others...) {
		return all, nil
	}
	return own, others
}

// Predicts reports whether a profile's addresses and title fit a visit that it was not derived from.
func Predicts(profile reports.Profile, visit Visit) bool {
	inFrame := profile.FrameURL == "" || Fits(profile.FrameURL, visit.User.Document)
	return FitsAddress(profile, visit.Page.URL) && inFrame && Fits(profile.Title, visit.Page.Title)
}

// FitsAddress reports whether any of a profile's patterns fits an address.
func FitsAddress(profile reports.Profile, address string) bool {
	return Fits(profile.URL, address) || slices.ContainsFunc(profile.OtherURLs, func(pattern string) bool { return Fits(pattern, address) })
}

type sighting struct {
	page    *browser.Page
	element *browser.Element
}

// identify tries Logon Manager's ways of finding a control, from the most to the least dependable.
func identify(seen []sighting, among controlClass) *reports.Control {
	values := func(attribute string) (values []string) {
		for _, s := range seen {
			values = append(values, s.element.Attribute(attribute))
		}
		return values
	}
	constant := func(attribute string) string {
		if all := slices.Compact(values(attribute)); len(all) == 1 {
			return all[0]
		}
		return ""
	}
	name, id := constant("name"), constant("id")
	candidates := []reports.Control{{Match: reports.ByName, Name: name, ID: id}, {Match: reports.ByID, Name: name, ID: id},
		{Match: reports.ByName, Name: generalizeName(values("name")), ID: id}, {Match: reports.ByID, Name: name,
			ID: generalizeName(values("id"))}}
	for _, attribute := range identifyingAttributes {
		if value := constant(attribute); value != "off" && value != "on" {
			candidates = append(candidates,
				reports.Control{Match: reports.ByAttribute, Name: name, ID: id, Attribute: attribute, Value: value})
		}
	}
	if label := seen[0].element.Label; !isField(seen[0].element) && label != "" {
		candidates = append(candidates, reports.Control{Match: reports.ByAttribute, Name: name, ID: id, Attribute: ownText, Value: label})
	}
	candidates = append(candidates, reports.Control{Match: reports.ByPosition, Name: name, ID: id,
		Position: 1 + slices.Index(seen[0].page.Where(among), seen[0].element)})
	for _, candidate := range candidates {
		if !slices.ContainsFunc(seen, func(s sighting) bool {
			rivals := among
			if isField(s.element) && (candidate.Match == reports.ByName || candidate.Match == reports.ByID) {
				rivals = isField // a name that the user and the password share tells neither
			}
			return !slices.Equal(locate(s.page, &candidate, rivals), []*browser.Element{s.element})
		}) {
			return &candidate
		}
	}
	return &reports.Control{Name: name, ID: id}
}

func locate(page *browser.Page, control *reports.Control, among controlClass) []*browser.Element {
	if control == nil {
		return nil
	}
	position := 0
	return page.Where(func(e *browser.Element) bool {
		if !among(e) {
			return false
		}
		switch position++; control.Match {
		case reports.ByName:
			return control.Name != "" && Fits(control.Name, e.Attribute("name"))
		case reports.ByID:
			return control.ID != "" && Fits(control.ID, e.Attribute("id"))
		case reports.ByAttribute:
			return control.Value != "" &&
				(control.Value == e.Attribute(control.Attribute) || control.Attribute == ownText && control.Value == e.Label)
		}
		return position == control.Position
	})
}

func first(elements []*browser.Element) *browser.Element { return cmp.Or(elements...) }

// Locate finds a profile's controls on a page, whatever its address.
func Locate(profile reports.Profile, page *browser.Page) Dialog {
	d := Dialog{Page: page, User: first(locate(page, profile.User, isText)), Password: first(locate(page, profile.Password, isPassword))}
	d.Submit = first(locate(page, profile.Submit, isPressable))
	if d.Password == nil {
		d.StandIn = first(locate(page, profile.StandIn, isText))
	}
	if d.Password == nil && profile.Next != nil {
		d.Submit = first(locate(page, profile.Next, isPressable))
	}
	return d
}

// Shows reports whether a page has the profile's login, at any step and any address.
func Shows(profile reports.Profile, page *browser.Page) bool {
	d := Locate(profile, page)
	return d.Complete() || d.User != nil && d.StandIn != nil || profile.Next != nil &&
		(d.Password != nil || d.User != nil && d.Submit != nil)
}

// Recognises reports whether the agent would take a page for the login: by its address, then its fields.
func Recognises(profile reports.Profile, page *browser.Page) bool {
	return FitsAddress(profile, page.URL) && Shows(profile, page)
}
