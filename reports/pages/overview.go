package pages

import (
	"net/url"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

type overviewPage struct {
	frame
	Entries []reports.Standing
	Phases  []standard.Phase
}

// Link is the address of an application's report, relative to the overview.
func (overviewPage) Link(name string) string { return "./" + url.PathEscape(name) + "/report.html" }

// Overview writes a portfolio's page of applications by gates.
func Overview(entries []reports.Standing, lang text.Lang) ([]byte, error) {
	return render("overview.html",
		overviewPage{
			frame{lang, text.T("IDM integration: overview of applications", "Integrace do IDM: přehled aplikací")}, entries,
			standard.Phases,
		})
}
