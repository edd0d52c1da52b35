package login

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/browser"
	"github.com/idmcheck/idmcheck/internal/config"
)

var (
	// The class ids are those of the Java plug-in and of JInitiator.
	javaPlugIn  = regexp.MustCompile(`(?i)application/x-(java|jinit)-|clsid:(8AD9C840|CAFEEFAC|CAFECAFE)|\bjava:`)
	webStart    = regexp.MustCompile(`(?i)x-java-jnlp|\.jnlp\b|\b(jnlps?|fsals?):`)
	oracleForms = regexp.MustCompile(`(?i)oracle\.forms\.|\b(frm|f60|f90)(servlet|all)|/forms/|\bfsals?:`)
)

// Launches tells which kind of desktop dialog a page starts as an applet or through Java Web Start, if any.
func Launches(page *browser.Page) config.DialogKind {
	var found []string
	for _, served := range page.Documents {
		if webStart.MatchString(served) {
			found = append(found, served)
		}
	}
	var parameters []string
	for _, e := range slices.Concat(page.Elements, page.Concealed) {
		var source string
		for _, attribute := range e.Attributes {
			source += " " + attribute.Value
		}
		embedded := e.Tag == "object" || e.Tag == "embed" || e.Tag == "param"
		if e.Tag == "applet" || embedded && (javaPlugIn.MatchString(source) || oracleForms.MatchString(source) && e.Tag == "param") ||
			webStart.MatchString(source) {
			found = append(found, source)
		} else if e.Tag == "param" {
			parameters = append(parameters, source)
		}
	}
	switch {
	case len(found) == 0:
		return ""
	case oracleForms.MatchString(strings.Join(slices.Concat(found, parameters), " ")):
		return config.FormsDialog
	}
	return config.JavaDialog
}
