package rap

import (
	"context"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	typeCheck   reports.CheckID = "rap.entry.type"
	launchCheck reports.CheckID = "rap.entry.launch"
)

// §2.6.1: the supplier gives RAP the application's type, its name and description, the way to launch it, and perhaps an icon.
func declareEntry(s *Suite) {
	s.Check(Spec{
		ID:    typeCheck,
		Title: text.T("The RAP entry has a type", "Položka RAP má určený typ"),
		Remedy: text.T("Set rap.type to EXE, URL or HOST, as §2.6 describes them.",
			"Nastavte rap.type na EXE, URL nebo HOST podle popisu v §2.6."),
	}, func(_ context.Context, app *supplier.App) { typeOf(app) })

	s.Check(Spec{
		ID:    "rap.entry.labels",
		Title: text.T("The RAP entry has a name and a description", "Položka RAP má název a popis"),
		Remedy: text.T("Set rap.name and rap.description as users should see them.",
			"Nastavte rap.name a rap.description tak, jak je mají vidět uživatelé."),
	}, func(_ context.Context, app *supplier.App) {
		Expect(entry(app).Name).To(beGiven("rap.name", text.T("a name", "název")))
		Expect(entry(app).Description).To(beGiven("rap.description", text.T("a description", "popis")))
	})

	s.Check(Spec{
		ID:    launchCheck,
		Title: text.T("The RAP entry says how to launch the application", "Položka RAP uvádí, jak aplikaci spustit"),
		Remedy: text.T("Give rap.command for EXE, rap.url for URL, or rap.servers for HOST.",
			"Uveďte rap.command pro EXE, rap.url pro URL, nebo rap.servers pro HOST."),
	}, func(_ context.Context, app *supplier.App) { addresses(app) })

	s.Check(Spec{
		ID:    "rap.entry.icon",
		Title: text.T("The RAP icon is an image", "Ikona pro RAP je obrázek"),
		Remedy: text.T("Point rap.icon at an ICO, PNG, GIF, JPEG or BMP file, or leave it out.",
			"Uveďte v rap.icon soubor ICO, PNG, GIF, JPEG nebo BMP, případně klíč vynechte."),
		Unless: func(c *config.Config) text.Text {
			if c.RAP != nil && c.RAP.Icon == "" {
				return text.T("There is no icon, and §2.6.1 leaves it optional.", "Ikona není uvedena a podle §2.6.1 je nepovinná.")
			}
			return text.Text{}
		},
	}, func(_ context.Context, app *supplier.App) {
		Expect(string(entry(app).Icon)).To(beAnImage())
	})
}

func entry(app *supplier.App) *config.RAP {
	if app.Config.RAP == nil {
		verdict.NotConfigured("rap")
	}
	return app.Config.RAP
}

func typeOf(app *supplier.App) string {
	Expect(entry(app).Type).To(beGiven("rap.type", text.T("EXE, URL or HOST", "EXE, URL nebo HOST"), isType))
	return strings.ToUpper(entry(app).Type)
}

func isType(kind string) bool {
	return slices.Contains([]string{"EXE", "URL", "HOST"}, strings.ToUpper(kind))
}

var windowsProgram = regexp.MustCompile(`(?i)^"?[^"<>|]*\.(exe|com|bat|cmd|lnk)"?(\s|$)`)

// addresses checks the launch details of the entry's type, and returns what a browser would open.
func addresses(app *supplier.App) []string {
	rap := entry(app)
	targets, key := []string{rap.URL}, "rap.url"
	switch verdict.Need(typeCheck, func() string { return typeOf(app) }) {
	case "EXE":
		program := text.T("a Windows program in rap.command", "program pro Windows v rap.command")
		Expect(rap.Command).To(beGiven("rap.command", program, windowsProgram.MatchString))
		return nil
	case "HOST":
		targets, key = rap.Servers, "rap.servers"
	}
	address := text.F("a whole address in %s", "úplná adresa v %s", key)
	Expect(strings.Join(targets, "")).To(beGiven(key, address))
	for _, target := range targets {
		Expect(target).To(beGiven(key, address, isWebAddress))
	}
	return targets
}

func isWebAddress(target string) bool {
	_, err := config.WebAddress(target)
	return err == nil
}

// beGiven matches the value of a setting that is not blank, and keeps any further rules.
func beGiven(key string, expected text.Text, rules ...func(string) bool) types.GomegaMatcher {
	return Satisfy(func(value string) {
		if strings.TrimSpace(value) == "" {
			verdict.Fail(expected, text.F("%s is empty.", "%s není vyplněno.", key))
		}
		for _, keeps := range rules {
			if !keeps(value) {
				verdict.Fail(expected, text.F("%s has the value %s.", "%s má hodnotu %s.", key, value))
			}
		}
	})
}

func beAnImage() types.GomegaMatcher {
	return Satisfy(func(path string) {
		kind := http.DetectContentType(verdict.Input(files.Read(path, 4*files.MB)))
		if !slices.Contains([]string{"image/x-icon", "image/png", "image/gif", "image/jpeg", "image/bmp"}, kind) {
			verdict.Fail(text.T("an image", "obrázek"), text.F("%s is %s.", "%s je %s.", filepath.Base(path), kind))
		}
	})
}
