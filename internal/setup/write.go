package setup

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/columns"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/schemas"
)

// Draft is a first configuration.
type Draft struct {
	Application config.Application
	Store       standard.Store
	Environment config.Environment
	// Database's password is never written; PasswordVariable stands for it.
	Database         *config.Database
	PasswordVariable string
	Discovery        Discovery
	Probe            []string
	LoginURL         string
	Lists            map[rolelist.Name]string
}

type page struct {
	strings.Builder
	lang text.Lang
}

var (
	guess   = text.T("guess", "odhad")
	missing = text.T("not found: fill it in", "nenalezeno: doplňte")
	bare    = regexp.MustCompile(`^\pL[\pL\pN_.$/-]+$`)
)

func scalar(value string) string {
	value = strings.ReplaceAll(value, "${", "$${")
	if bare.MatchString(value) && !slices.Contains([]string{"null", "true", "false", "yes", "no", "on", "off"}, strings.ToLower(value)) {
		return value
	}
	if strings.ContainsAny(value, `"\`) && text.Printable(value) == value && !strings.Contains(value, "\n") {
		return "'" + strings.ReplaceAll(value, "'", "''") + "'"
	}
	return strconv.Quote(value)
}

func (p *page) line(content string, remarks ...text.Text) {
	if remark := text.Join(": ", remarks...).In(p.lang); remark != "" {
		content = fmt.Sprintf("%-44s # %s", content, remark)
	}
	p.WriteString(content + "\n")
}

// value writes a key, unless it has no value.
func (p *page) value(key, value string, remarks ...text.Text) {
	if value != "" {
		p.line(key+": "+scalar(value), remarks...)
	}
}

func (p *page) section(title text.Text) { p.WriteString("\n# " + title.In(p.lang) + "\n") }

// YAML writes the configuration, with comments in one language.
func (d Draft) YAML(lang text.Lang) string {
	p := &page{lang: lang}
	p.line("# yaml-language-server: $schema=" + schemas.ConfigFile)
	p.line("# " + text.T(
		`Written by "idmcheck init". Check each line that is marked as a guess.`,
		"Vytvořil „idmcheck init“. Zkontrolujte řádky označené jako odhad.").In(lang))
	p.line(fmt.Sprint("format: ", config.Format, "\napplication:"))
	if d.Application.Code == "" {
		prefix, _, _ := strings.Cut(d.Discovery.role, "_")
		p.value("  code", cmp.Or(prefix, "APP"), guess, text.T("the application's code in IDM", "kód aplikace v IDM"))
	}
	p.value("  code", d.Application.Code)
	p.value("  name", d.Application.Name)
	p.value("  supplier", d.Application.Supplier)
	p.line("  # version: 1.0.0", text.T("needed for the phase Produkce", "nutné pro fázi Produkce"))
	p.value("store", string(d.Store))
	p.value("environment", string(d.Environment),
		text.T("outside production, test accounts are created", "mimo production se zakládají testovací účty"))
	if d.Database != nil {
		d.writeConnection(p)
	}
	if d.Store == standard.OwnStore {
		d.Discovery.writeAPI(p)
		d.Discovery.writeViews(p)
	} else {
		d.writeProbe(p)
	}
	d.writeLogin(p)
	p.section(text.T("The role lists, as XLSX or CSV (§2.4)", "Seznamy rolí jako XLSX nebo CSV (§2.4)"))
	p.line("roles:")
	for _, name := range rolelist.Names {
		p.value("  "+string(name), d.Lists[name], guess)
		if d.Lists[name] == "" {
			p.line("  # "+string(name)+": "+string(name)+".xlsx", missing)
		}
	}
	return p.String()
}

func (d Discovery) writeAPI(p *page) {
	p.section(text.T("The PL/SQL API (§4)", "PL/SQL API (§4)"))
	p.line("api:")
	if key, value := d.location(); d.API.Procedures > 0 {
		p.value("  "+key, value, guess, text.F("%d of the 8 procedures are there", "obsahuje %d z 8 procedur", d.API.Procedures))
	} else {
		p.line("  # package: APP.IDM_API", missing)
	}
	learned := text.T("learned in each run, unless you set it", "zjistí se při každém běhu, pokud hodnotu neuvedete")
	if d.role == "" {
		learned = missing
	}
	p.line("  # role: "+scalar(cmp.Or(d.role, "APP_TR1")), learned)
	p.line(`  # workplace: "7200"`, learned)
	p.line(`  # password: "${IDMCHECK_TEST_PASSWORD}"`, text.T("if a generated one is refused", "pokud aplikace vygenerované odmítne"))
	p.line("  # fault: {break: …, restore: …}",
		text.T("if a read-only transaction causes no unknown error", "pokud transakce jen pro čtení neznámou chybu nevyvolá"))
}

func (d Discovery) writeViews(p *page) {
	p.section(text.T("The reconciliation views (§2.1.2)", "Pohledy pro rekonciliaci (§2.1.2)"))
	p.line("views:")
	if slices.ContainsFunc(d.views, func(v foundView) bool { return v.materialized }) {
		p.line("  delay: 5s", guess, text.T("how often the materialized views refresh", "jak často se obnovují materializované pohledy"))
	}
	for _, kind := range config.ViewKinds {
		if d.view(kind) != nil {
			p.line("  " + string(kind) + ":")
		} else if kind != config.WorkplacesView && kind != config.CodebookView {
			p.line(fmt.Sprintf("  # %s: {name: APP.IDM_%s, changed: CHANGED_AT}", kind, strings.ToUpper(string(kind))), missing)
		}
		for _, view := range d.views {
			if view.kind == kind {
				view.write(p)
			}
		}
	}
}

func (v foundView) write(p *page) {
	first, indent := "    name", "    "
	if v.kind == config.CodebookView {
		first, indent = "    - name", "      "
	}
	column := func(field config.Field) string { return sqlname.Name{v.fields[field].Name}.String() }
	p.value(first, v.FullName().String(), guess)
	if v.has(columns.Changed) {
		p.value(indent+"changed", column(columns.Changed), guess)
	} else {
		p.line(indent+"# changed: CHANGED_AT", missing)
	}
	if v.deleted != nil {
		p.line(indent + "deleted:")
		p.value(indent+"  column", v.deleted.Column, guess)
		p.value(indent+"  value", v.deleted.Value, guess, text.T("its value in a deleted row", "hodnota u smazaného řádku"))
		p.value(indent+"  when", v.deleted.When, guess,
			text.T("a row is deleted once this date has passed", "řádek je smazaný, jakmile toto datum uplyne"))
	}
	fields := v.kind.Fields()
	if v.kind == config.UserRolesView && v.has(config.RoleInstance) {
		fields = []config.Field{config.UserID, config.RoleInstance}
	}
	p.line(indent + "columns:")
	for _, field := range fields {
		if v.has(field) {
			p.value(indent+"  "+string(field), column(field), guess)
		} else if field != config.Password {
			p.line(indent+"  # "+string(field)+":", text.T("not found, so not compared", "nenalezeno, nebude se porovnávat"))
		}
	}
}

func (d Draft) writeProbe(p *page) {
	p.section(text.T(
		`The probe that asks your authorization code; "idmcheck scaffold --store adb" writes one`,
		"Sonda, která se ptá vašeho autorizačního kódu; vytvoří ji „idmcheck scaffold --store adb“"))
	words, remark := d.Probe, text.Text{}
	if len(words) == 0 {
		words, remark = []string{"java", "-cp", "classes", "ApplicationProbe"}, guess
	}
	if !strings.Contains(strings.Join(words, " "), "{fixture}") {
		words = append(words, "{fixture}")
	}
	var quoted []string
	for _, word := range words {
		quoted = append(quoted, scalar(word))
	}
	p.line("adb:\n  probe:")
	p.line("    command: ["+strings.Join(quoted, ", ")+"]", remark)
}

func (d Draft) writeLogin(p *page) {
	p.section(text.T(
		"The login dialog (§2.5), and for the phase Test the RAP entry (§2.6.1)",
		"Přihlašovací dialog (§2.5) a pro fázi Test položka RAP (§2.6.1)"))
	if d.LoginURL == "" {
		p.line(`# esso: {url: "https://app.example/login"}`, missing)
	} else {
		p.line("esso:")
		p.value("  url", d.LoginURL)
	}
	p.line(`# rap: {type: URL, name: …, description: …, url: "https://app.example/"}`)
}
