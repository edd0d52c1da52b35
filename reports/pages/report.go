package pages

import (
	"html/template"
	"regexp"
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

type reportPage struct {
	frame
	*reports.Report
	evidence []reports.Attachment
}

// Report writes report.html, with the screenshots among the evidence inside it.
func Report(r *reports.Report, evidence []reports.Attachment, lang text.Lang) ([]byte, error) {
	return render("report.html",
		reportPage{
			frame{lang, text.F("%s: IDM integration report", "%s: protokol o integraci do IDM", r.Application.Heading())}, r, evidence,
		})
}

func fact(name text.Text, values ...string) reports.Field {
	field := reports.Field{Name: name}
	for _, value := range values {
		field.Value = text.Join(", ", field.Value, text.Raw(value))
	}
	return field
}

func filled(fields ...reports.Field) []reports.Field {
	return slices.DeleteFunc(fields, func(f reports.Field) bool { return f.Value.IsZero() })
}

func (p reportPage) Facts() []reports.Field {
	facts := filled(
		fact(text.T("Supplier", "Dodavatel"), p.Application.Supplier),
		reports.Field{Name: text.T("Tested", "Ověřeno"), Value: reports.Moment(p.Finished)},
		reports.Field{Name: text.T("Environment", "Prostředí"), Value: environment(p.Target.Environment)},
		fact(text.T("Database", "Databáze"), p.Target.Database, p.Versions.Database, p.Target.Charset),
		fact(text.T("Sessions", "Relace"), p.Target.Locale),
		fact(text.T("Login page", "Přihlášení"), p.Target.LoginURL))
	if p.Target.Environment != "" { // "idmcheck login" knows nothing of the store
		facts = append(facts, reports.Field{Name: text.T("Store", "Úložiště"), Value: p.Application.Store.Name()})
	}
	if p.Prior != nil {
		facts = append(facts, reports.Field{Name: text.T("Carried over from", "Převzato z"),
			Value: text.F(
				"the Test report of %s, SHA-256 %s",
				"protokolu fáze Test z %s, SHA-256 %s", reports.Moment(p.Prior.Finished), p.Prior.SHA256)})
	}
	return facts
}

func environment(name string) text.Text {
	switch name {
	case "development":
		return text.T(name, "vývojové")
	case "test":
		return text.T(name, "testovací")
	case "production":
		return text.T(name, "produkční")
	}
	return text.Raw(name)
}

func (p reportPage) Asked() []reports.Check { return p.Where(reports.Check.Asked) }

func (p reportPage) Caveats() []reports.Check { return p.Where(reports.Check.IsCaveat) }

var word = regexp.MustCompile(`[A-Z][a-z]+`)

// Procedures gives each name as its words, so that a narrow column can break it.
func (reportPage) Procedures() (names [][]string) {
	for _, procedure := range standard.Procedures {
		names = append(names, word.FindAllString(string(procedure), -1))
	}
	return names
}

func (reportPage) Parties() []standard.Party { return standard.Parties }

type matrixRow struct {
	Code string
	// Cells has one entry for each procedure, nil where §4.9 does not give it the code.
	Cells []*reports.Check
}

func (p reportPage) Matrix() (rows []matrixRow) {
	codes := slices.DeleteFunc(standard.Codes(), func(code string) bool { return code == string(standard.UnknownError) })
	for _, code := range append(codes, string(standard.UnknownError)) {
		row := matrixRow{Code: code, Cells: make([]*reports.Check, len(standard.Procedures))}
		for _, pair := range p.Coverage {
			if column := slices.Index(standard.Procedures, pair.Procedure); column >= 0 && string(pair.Code) == code {
				row.Cells[column] = p.Check(pair.Check)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

type gridRow struct {
	State text.Text
	Cells []gridCell
}

type gridCell struct {
	reports.PlanCell
	Label reports.Label
	// Linked is set if the page lists the cell's check.
	Linked bool
}

// Grid lays the plan out by states, with the procedures in the standard's order.
func (p reportPage) Grid() (rows []gridRow) {
	for i, cell := range p.Plan {
		if i == 0 || cell.State != p.Plan[i-1].State {
			rows = append(rows, gridRow{State: cell.State.Name()})
		}
		check, row := p.Check(cell.Check), &rows[len(rows)-1]
		row.Cells = append(row.Cells, gridCell{PlanCell: cell, Label: p.PlanLabel(cell), Linked: check != nil && check.Asked()})
	}
	return rows
}

// Dialect is what was learned, and then the limits.
func (p reportPage) Dialect() []reports.Field {
	return slices.Concat(learnedFields(p.Handover), limitFields(p.Handover))
}

type suiteGroup struct {
	Name   string
	Title  text.Text
	Checks []reports.Check
}

// Suites leaves out those that do not apply at all; they are named under what was not tested.
func (p reportPage) Suites() (groups []suiteGroup) {
	for _, c := range p.Asked() {
		index := slices.IndexFunc(groups, func(g suiteGroup) bool { return g.Name == c.ID.Suite() })
		if index < 0 {
			index, groups = len(groups), append(groups, suiteGroup{Name: c.ID.Suite(), Title: reports.SuiteTitle(c.ID.Suite())})
		}
		groups[index].Checks = append(groups[index].Checks, c)
	}
	return slices.DeleteFunc(groups, func(g suiteGroup) bool {
		return !slices.ContainsFunc(g.Checks, func(c reports.Check) bool { return c.Status != reports.NotApplicable })
	})
}

func (p reportPage) Listed() (checks []reports.Check) {
	for _, group := range p.Suites() {
		checks = append(checks, group.Checks...)
	}
	return checks
}

type screenshot struct {
	Name    string
	Address template.URL
}

func (p reportPage) Screenshots() (shots []screenshot) {
	for _, file := range p.evidence {
		shots = append(shots, screenshot{Name: file.Name, Address: pngAddress(file.Data)})
	}
	return shots
}

func (p reportPage) Untested() []reports.Group {
	return reports.ByReason(p.Where(func(c reports.Check) bool { return c.Status == reports.NotRun || c.Status == reports.NotApplicable }))
}
