package pages

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

type handoverSection struct {
	Title  text.Text
	Fields []reports.Field
}

type handoverPage struct {
	frame
	*reports.Report
	Sections []handoverSection
}

// Handover writes the sheet from which VZP's administrators set up OIM, RAP and eSSO.
func Handover(r *reports.Report, lang text.Lang) ([]byte, error) {
	page := handoverPage{frame: frame{lang, text.F("%s: handover sheet", "%s: předávací list", r.Application.Heading())}, Report: r}
	add := func(title text.Text, fields ...reports.Field) {
		page.Sections = append(page.Sections, handoverSection{title, filled(fields...)})
	}
	setting := func(en, cs, key string) reports.Field { return fact(text.T(en, cs), r.Setting(key)) }
	lock := func(key, czech string) reports.Field {
		value := r.Setting("api.user_locked." + key)
		for _, learned := range r.Handover.Learned {
			if learned.Key == key {
				value = learned.Value.EN
			}
		}
		return fact(text.T("UserLocked: "+key, czech), value)
	}
	if r.Application.Store == standard.OwnStore {
		connection := filled(
			setting("Host", "Server", "database.host"),
			setting("Port", "Port", "database.port"),
			setting("Service", "Služba", "database.service"),
			setting("SID", "SID", "database.sid"),
			setting("Descriptor", "Deskriptor", "database.descriptor"),
			setting("TCPS", "TCPS", "database.tls"),
			setting("TNS alias", "Alias TNS", "database.alias"),
			setting("Server's DN", "DN serveru", "database.server_dn"),
			setting("Account", "Účet", "database.user"),
		)
		if r.Setting("database.alias") != "" { // OIM's server may not have the same tnsnames.ora
			connection = append(connection, fact(text.T("Address", "Adresa"), r.Target.Database))
		}
		if len(connection) > 0 {
			connection = append(
				connection,
				reports.Field{Name: text.T("Password", "Heslo"), Value: text.T("handed over separately", "předává se zvlášť")},
				fact(text.T("Version", "Verze"), r.Versions.Database),
				fact(text.T("Character set", "Znaková sada"), r.Target.Charset),
			)
		}
		add(text.T("Database connection (§2.1.2)", "Připojení k databázi (§2.1.2)"), connection...)
		add(
			text.T("PL/SQL API (§4)", "PL/SQL API (§4)"),
			setting("Package", "Balík", "api.package"),
			setting("Schema", "Schéma", "api.schema"),
			fact(text.T("Result on success", "Result při úspěchu"), r.Handover.Success...),
			lock("locked", "UserLocked: zamčen"),
			lock("unlocked", "UserLocked: odemčen"),
		)
		accepted := slices.DeleteFunc(learnedFields(r.Handover), func(f reports.Field) bool {
			return strings.HasPrefix(f.Name.EN, "UserLocked")
		})
		add(text.T("What the application takes", "Co aplikace přijímá"), append(accepted, limitFields(r.Handover)...)...)
		for _, view := range r.Handover.Views {
			fields := []reports.Field{fact(text.T("Name", "Název"), view.Name)}
			for _, column := range view.Columns {
				name := text.Raw(column.Key)
				if column.Key == "deleted" { // Oracle's table connector knows no deleted flag
					name = text.T("Filter out the rows where", "Odfiltrujte řádky, kde")
				}
				fields = append(fields, fact(name, column.Value))
			}
			add(text.F("Reconciliation view: %s (§2.1.2.1)", "Pohled pro rekonciliaci: %s (§2.1.2.1)", view.Kind), fields...)
		}
	}
	add(
		text.T("Type roles (§2.4)", "Typové role (§2.4)"),
		fact(text.Raw(r.Application.Code), r.Handover.TypeRoles...),
		setting("List", "Seznam", "roles.catalog"),
	)
	add(
		text.T("RAP entry (§2.6.1)", "Položka RAP (§2.6.1)"),
		setting("Type", "Typ", "rap.type"),
		setting("Name", "Název", "rap.name"),
		setting("Description", "Popis", "rap.description"),
		setting("Address", "Adresa", "rap.url"),
		setting("Servers", "Servery", "rap.servers"),
		setting("Command", "Příkaz", "rap.command"),
		setting("Parameters", "Parametry", "rap.parameters"),
		setting("Icon", "Ikona", "rap.icon"),
	)
	add(text.T("eSSO profile (§2.5)", "Profil eSSO (§2.5)"), profileFields(r.Handover.ESSO)...)
	return render("handover.html", page)
}

func learnedFields(h reports.Handover) (fields []reports.Field) {
	for _, learned := range h.Learned {
		fields = append(fields, reports.Field{Name: learned.Name, Value: learned.Value})
	}
	return fields
}

func limitFields(h reports.Handover) []reports.Field {
	var limits []text.Text
	for _, limit := range h.Limits {
		limits = append(limits, limit.Text)
	}
	if len(limits) == 0 && len(h.Learned) > 0 {
		limits = []text.Text{text.T(
			"None. The values above were used for test accounts; they are not all that the application takes.",
			"Žádná. Hodnoty výše posloužily testovacím účtům; aplikace přijímá i jiné.")}
	}
	return filled(reports.Field{Name: text.T("Limits found", "Zjištěná omezení"), Value: text.Join("\n", limits...)})
}

func profileFields(p *reports.Profile) []reports.Field {
	if p == nil {
		return nil
	}
	var keys text.Text
	if p.KeyEvents {
		keys = text.T("key events or SendKeys", "události klávesnice nebo SendKeys")
	}
	source := map[reports.ProfileSource]text.Text{
		reports.Observed: text.T("observed in the running program", "zjištěn z běžícího programu"),
		reports.Declared: text.T("declared by the supplier, not observed", "uveden dodavatelem, neověřen v programu"),
	}[p.Source]
	return []reports.Field{fact(text.T("Kind", "Druh"), p.Kind), {Name: text.T("Dialog", "Dialog"), Value: source},
		fact(text.T("Signs on with", "Přihlašuje pomocí"), p.Challenge),
		fact(text.T("Address", "Adresa"), append([]string{p.URL}, p.OtherURLs...)...), fact(text.T("Frame", "Rámec"), p.FrameURL),
		fact(text.T("Title", "Titulek"), p.Title), fact(text.T("Window class", "Třída okna"),
			p.Class), fact(text.T("Executable", "Program"), p.Executable),
		{Name: text.T("User field", "Pole uživatele"), Value: control(p.User)}, {
			Name: text.T("Next step", "Další krok"), Value: control(p.Next),
		},
		{Name: text.T("Focus before the password", "Před heslem aktivovat"), Value: control(p.StandIn)},
		{Name: text.T("Password field", "Pole hesla"), Value: control(p.Password)}, {
			Name: text.T("Submit", "Odeslání"), Value: control(p.Submit),
		},
		{Name: text.T("Needs", "Vyžaduje"), Value: keys}, fact(text.T("Do not fill when showing", "Nevyplňovat při textu"),
			strings.Join(p.NotWhenText, "\n"))}
}

func control(c *reports.Control) text.Text {
	switch {
	case c == nil:
		return text.Text{}
	case c.Match == reports.ByName:
		return text.Raw("name = " + c.Name)
	case c.Match == reports.ByID:
		return text.Raw("id = " + c.ID)
	case c.Match == reports.ByAttribute:
		return text.Raw(fmt.Sprint(c.Attribute, " = ", c.Value))
	case c.Match == reports.ByPosition:
		return text.F("by position: %d", "podle pořadí: %d.", c.Position)
	}
	return text.T("cannot be identified", "nelze určit")
}
