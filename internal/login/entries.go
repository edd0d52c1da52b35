package login

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/text"
)

type entry struct {
	field *browser.Element
	value string
}

// entries decides what goes where, and refuses before anything is typed if that would be unsafe or futile.
func (a Agent) entries(ctx context.Context, d Dialog, credentials Credentials) ([]entry, error) {
	entries, err := a.extras(ctx, d.Page)
	if err != nil {
		return nil, err
	}
	for _, other := range d.OtherFields() {
		if other.Has("required") && !slices.ContainsFunc(entries, func(e entry) bool { return e.field == other }) {
			return nil, text.Wrap(ErrSettings, text.F("The dialog also requires %s; give its value in esso.extra_fields.",
				"Dialog vyžaduje také %s; uveďte hodnotu v esso.extra_fields.", Describe(other)))
		}
	}
	for _, e := range []entry{{d.User, credentials.User}, {d.Password, string(credentials.Password)}} {
		if e.field == nil {
			continue
		}
		if limit := MaxLength(e.field); limit > 0 && limit < utf8.RuneCountInString(e.value) {
			return nil, text.Wrap(ErrSettings,
				text.F("%s takes only %d characters, too few for the test account; see api.prefix and api.password.",
					"%s pojme jen %d znaků, což je pro testovací účet málo; viz api.prefix a api.password.", Describe(e.field), limit))
		}
		entries = append(entries, e)
	}
	if d.StandIn != nil {
		slices.Reverse(entries) // the password field may hide again if it is left empty
	}
	return entries, a.checkOrigins(d)
}

func (a Agent) checkOrigins(d Dialog) error {
	for _, control := range []*browser.Element{d.User, d.Password, d.Submit} {
		if control == nil {
			continue
		}
		for _, address := range []string{control.Document, control.Action} {
			if address == "" || strings.HasPrefix(address, "javascript:") {
				continue
			}
			if err := MayReceiveCredentials(a.Settings, address); err != nil {
				return err
			}
		}
	}
	return nil
}

// MayReceiveCredentials refuses an address outside the configured origins.
func MayReceiveCredentials(settings *config.ESSO, address string) error {
	same := func(allowed string) bool { return Origin(allowed) == Origin(address) }
	if same(settings.URL) || slices.ContainsFunc(settings.Origins, same) {
		return nil
	}
	return text.Wrap(ErrSettings, text.F("No credentials were entered: they would go to %s, which is neither esso.url nor in esso.origins.",
		"Přihlašovací údaje nebyly zadány: směřovaly by na %s, což není esso.url ani položka esso.origins.",
		text.Clip(Origin(address), 200)))
}

// MaxLength is a field's limit, or zero.
func MaxLength(field *browser.Element) int {
	limit, _ := strconv.Atoi(strings.TrimSpace(field.Attribute("maxlength")))
	return max(limit, 0)
}
