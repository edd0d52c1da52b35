package esso

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	urlCheck         reports.CheckID = "esso.signature.stable-url"
	publicPagesCheck reports.CheckID = "esso.signature.other-pages"
	addressableCheck reports.CheckID = "esso.signature.addressable-fields"
)

var (
	nameTheFields = text.T("Give both fields a name or id that never changes.",
		"Dejte oběma polím atribut name nebo id, který se nikdy nemění.")
	lookalikeRemedy = text.T("The agent would fill in the login on that page too. Give it another address or other field names.",
		"Agent by přihlášení vyplnil i na této stránce. Dejte jí jinou adresu nebo jiné názvy polí.")
)

// §2.5: the dialog can be identified without doubt, so that one profile in Logon Manager fits it in every session and fits nothing else.
func declareSignature(s *Suite) {
	s.Check(Spec{
		ID: urlCheck, Unless: notWeb, Uses: inspecting,
		Title: text.T("The login's address can be recognised in every session", "Adresu přihlášení lze rozpoznat v každé relaci"),
		Remedy: text.T("Keep a fixed host and path, and put what changes into the query or a cookie.",
			"Zachovejte pevný server i cestu a proměnlivé části přesuňte do parametrů nebo cookie."),
	}, func(ctx context.Context, app *supplier.App) { stableURL(ctx, app) })

	s.Check(Spec{
		ID: addressableCheck, Remedy: nameTheFields, Unless: notWeb, Uses: inspecting,
		Title: text.T("The fields can be found in the same way in every session", "Pole lze v každé relaci najít stejným způsobem"),
	}, func(ctx context.Context, app *supplier.App) { addressable(ctx, app) })

	s.Check(Spec{
		ID: "esso.signature.named-fields", Level: Should, Remedy: nameTheFields, Unless: notWeb, Uses: inspecting,
		Title: text.T("No field depends on its position alone", "Žádné pole není určeno jen svým pořadím"),
	}, func(ctx context.Context, app *supplier.App) {
		Expect(positionalFields(withAddressableFields(ctx, app).Profile)).
			To(BeNone(text.T("a stable name, id or attribute", "stálé name, id nebo jiný atribut")))
	})

	s.Check(Spec{
		ID: "esso.signature.title", Level: Should, Unless: notWeb, Uses: inspecting,
		Title: text.T("The page's title is distinctive", "Titulek stránky je jednoznačný"),
		Remedy: text.T("Put the application's name into the title, the same in every language.",
			"Uveďte v titulku název aplikace, ve všech jazycích stejný."),
	}, func(ctx context.Context, app *supplier.App) {
		seen := withUserField(ctx, app)
		var titles []text.Text
		for _, visit := range seen.Visits {
			titles = append(titles, text.Raw(strconv.Quote(visit.Page.Title)))
		}
		Expect(seen.Profile.Title).To(nameTheApplication(
			text.T("a title that names the application in every session", "titulek s názvem aplikace v každé relaci"),
			text.F("The page's title is %s.", "Titulek stránky je %s.", text.Join(", ", text.Distinct(titles)...))))
	})

	s.Check(Spec{
		ID: publicPagesCheck, Remedy: lookalikeRemedy, Uses: inspecting,
		Title: text.T("No other public page matches the login's signature", "Signatuře přihlášení neodpovídá jiná veřejná stránka"),
		Unless: func(c *config.Config) text.Text {
			if c.ESSO != nil && !isDesktop(c) && len(c.ESSO.OtherPages) == 0 {
				return text.T("No page is given in esso.other_pages.", "V esso.other_pages není uvedena žádná stránka.")
			}
			return notWeb(c)
		},
	}, publicPages)

	s.Check(Spec{
		ID: "esso.signature.other-applications", Uses: eitherKind{inspecting, observing},
		Title: text.T("No other application's profile matches the login", "Přihlašovací stránka se neshoduje s profilem jiné aplikace"),
		Remedy: text.T("Logon Manager uses the first template that fits. Give the login an address, or a window title, of its own.",
			"Logon Manager použije první vyhovující šablonu. Dejte přihlášení vlastní adresu, případně vlastní titulek okna."),
		Unless: func(c *config.Config) text.Text {
			if c.ESSO != nil && len(c.ESSO.OtherProfiles) == 0 {
				return text.T("No profile is given in esso.other_profiles.", "V esso.other_profiles není uveden žádný profil.")
			}
			return text.Text{}
		},
	}, otherApplications)
}

func stableURL(ctx context.Context, app *supplier.App) *Inspection {
	seen := withUserField(ctx, app)
	addresses, _ := login.Addresses(seen.Visits)
	Expect(addresses).To(shareHostAndPath(seen.Profile.URL))
	if !seen.Confirmed {
		verdict.NotRun(reports.Inconclusive, text.F("No pattern derived from the earlier visits fitted the next one; the last was %s.",
			"Žádný vzor odvozený z dřívějších návštěv nevyhověl té následující; poslední byl %s.", seen.Profile.URL))
	}
	app.Remark = text.Raw(strings.Join(slices.Concat([]string{seen.Profile.URL}, seen.Profile.OtherURLs), ", "))
	return seen
}

func shareHostAndPath(pattern string) types.GomegaMatcher {
	return Satisfy(func(addresses []string) {
		if !login.Stable(addresses...) {
			verdict.Fail(text.T("a fixed host and path", "pevný server a cesta"),
				text.F("What all sessions' addresses share is %s.", "Adresy všech relací mají společné jen %s.", pattern))
		}
	})
}

func nameTheApplication(expected, actual text.Text) types.GomegaMatcher {
	return Satisfy(func(title string) {
		if !login.Distinctive(title) {
			verdict.Fail(expected, actual)
		}
	})
}

func withStableURL(ctx context.Context, app *supplier.App) *Inspection {
	verdict.Need(urlCheck, func() *Inspection { return stableURL(ctx, app.App()) }) // its remark is not the caller's
	return withUserField(ctx, app)
}

func withAddressableFields(ctx context.Context, app *supplier.App) *Inspection {
	return verdict.Need(addressableCheck, func() *Inspection { return addressable(ctx, app) })
}

func positionalFields(profile reports.Profile) []text.Text {
	return fieldsMatched(profile, reports.ByPosition, text.T("only its position identifies it", "určuje ho jen pořadí"))
}

func addressable(ctx context.Context, app *supplier.App) *Inspection {
	seen := withUserField(ctx, app)
	Expect(fieldsMatched(seen.Profile, "", text.T("its name, id and position all change", "mění se jeho name, id i pořadí"))).To(
		BeNone(text.T("something that stays the same", "něco, co zůstává stejné")))
	return seen.needPassword()
}

func fieldsMatched(profile reports.Profile, match reports.Match, problem text.Text) (found []text.Text) {
	if profile.User.Match == match {
		found = append(found, text.F("The user field: %s.", "Pole pro uživatele: %s.", problem))
	}
	if profile.Password != nil && profile.Password.Match == match {
		found = append(found, text.F("The password field: %s.", "Pole pro heslo: %s.", problem))
	}
	return found
}

// WithProfile returns the inspection once its profile is fit to recognise the login.
func WithProfile(ctx context.Context, app *supplier.App) *Inspection {
	withStableURL(ctx, app)
	return withAddressableFields(ctx, app)
}
