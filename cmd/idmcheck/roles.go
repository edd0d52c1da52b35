package main

import (
	"bufio"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/rolelist"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/terminal"
	"github.com/idmcheck/idmcheck/suites/roles"
)

// rolesJSON adds to the model the rules that are broken. Their rows go to standard error, as they
// depend on the file's form.
type rolesJSON struct {
	rolelist.Model
	Broken []brokenRule `json:"broken"`
}

type brokenRule struct {
	Check reports.CheckID `json:"check"`
	Level reports.Level   `json:"level"`
	Rows  int             `json:"rows"`
}

func (c *cli) roles() *cobra.Command {
	var paths config.Roles
	var columns []string
	var asJSON bool
	cmd := &cobra.Command{Use: "roles", Args: arguments(0, 0),
		Short:   c.t("Check role lists, and show who gets which roles", "Zkontroluje seznamy rolí a ukáže, kdo co získá"),
		Example: "  idmcheck roles --catalog role.xlsx --business 'role.xlsx#BR'",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if paths == (config.Roles{}) {
				return text.Errorf(
					"give at least one of --catalog, --business, --assignments and --workplaces",
					"zadejte alespoň jeden z přepínačů --catalog, --business, --assignments a --workplaces")
			}
			var err error
			paths.Columns, err = config.ParseListColumns(columns)
			if err != nil {
				return err
			}
			lists := rolelist.Read(paths)
			for _, name := range rolelist.Names {
				if _, _, err := lists.State(name); err != nil {
					return err
				}
			}
			if asJSON {
				aside := terminal.New(cmd.ErrOrStderr(), c.lang)
				showReading(aside, lists)
				return printJSON(c.stdout, rolesJSON{Model: lists.Model(), Broken: c.judgeLists(aside, lists)})
			}
			buffered := bufio.NewWriter(c.stdout)
			out := terminal.New(buffered, c.lang)
			showReading(out, lists)
			showModel(out, lists.Model())
			err = buffered.Flush()
			if len(c.judgeLists(c.out, lists)) == 0 {
				c.out.Item(reports.Passed.Label(), text.T("No rule is broken.", "Žádné pravidlo není porušeno."))
			}
			return err
		}}
	flags := cmd.Flags()
	flags.StringVar((*string)(&paths.Catalog), "catalog", "",
		c.t("`FILE` of type roles and their application roles", "`SOUBOR` s typovými a aplikačními rolemi"))
	flags.StringVar((*string)(&paths.Business), "business", "",
		c.t("`FILE` of business roles and their type roles", "`SOUBOR` s business rolemi a jejich typovými rolemi"))
	flags.StringVar((*string)(&paths.Assignments), "assignments", "",
		c.t("`FILE` of users and their roles", "`SOUBOR` s uživateli a jejich rolemi"))
	flags.StringVar((*string)(&paths.Workplaces), "workplaces", "",
		c.t("`FILE` of workplaces and their parents", "`SOUBOR` s pracovišti a jejich hierarchií"))
	flags.StringArrayVar(&columns, "column", nil,
		c.t("name a column: `LIST.FIELD=HEADING`, or its letter", "určí sloupec: `SEZNAM.POLE=ZÁHLAVÍ`, nebo jeho písmeno"))
	c.addJSONFlag(cmd, &asJSON)
	return cmd
}

func (c *cli) judgeLists(out *terminal.Printer, lists *rolelist.Lists) []brokenRule {
	absent := func(name rolelist.Name) bool {
		account, _, _ := lists.State(name)
		return account == nil
	}
	broken := []brokenRule{}
	for _, rule := range roles.ListChecks() {
		if absent(rule.List) {
			continue
		} else if missing := slices.IndexFunc(rule.Needs, absent); missing >= 0 {
			out.Item(reports.NotRun.Label(),
				text.F("Not checked without --%s: %s.", "Bez --%s neověřeno: %s.", rule.Needs[missing], rule.Title))
			continue
		}
		first, total := lists.Check(rule.Rule)
		if total == 0 {
			continue
		}
		label := reports.Warning
		if rule.Level == reports.Must {
			label, c.exit = reports.Failed.Label(), exitNotReady
		}
		broken = append(broken, brokenRule{Check: rule.ID, Level: rule.Level, Rows: total})
		out.Item(label, text.F("%s (§%s, %s)", "%s (§%s, %s)", rule.ID, rule.Clause, label.Text))
		for _, finding := range first {
			out.Indented(finding)
		}
		if more := total - len(first); more > 0 {
			out.Indented(text.F("… and %d more", "… a další (%d)", more))
		}
		out.Field(text.T("Remedy", "Náprava"), rule.Remedy)
	}
	return broken
}

func showReading(out *terminal.Printer, lists *rolelist.Lists) {
	for _, name := range rolelist.Names {
		account, entries, _ := lists.State(name)
		if account == nil {
			continue
		}
		out.Say(text.F("%s: %s, entries read: %d", "%s: %s, načteno položek: %d", name, account.Source.Name(), entries))
		for _, line := range account.Lines() {
			out.Indented(line)
		}
	}
}

func showModel(out *terminal.Printer, model rolelist.Model) {
	section := func(title text.Text, entries int) {
		if entries > 0 {
			out.Blank()
			out.Heading(text.F("%s (%d)", "%s (%d)", title, entries))
		}
	}
	gives := func(role string, levels ...[]string) text.Text {
		for _, roles := range levels {
			if len(roles) > 0 && roles[0] != role {
				role += " → " + strings.Join(roles, ", ")
			}
		}
		return text.Raw(role)
	}
	section(text.T("Type roles", "Typové role"), len(model.TypeRoles))
	for _, role := range model.TypeRoles {
		out.Indented(text.Join(": ", text.Raw(role.Application), gives(role.Code, role.ApplicationRoles)))
	}
	section(text.T("Business roles", "Business role"), len(model.BusinessRoles))
	for _, role := range model.BusinessRoles {
		out.Indented(gives(role.Code, role.TypeRoles))
	}
	section(text.T("Workplaces", "Pracoviště"), len(model.Workplaces))
	for _, workplace := range model.Workplaces {
		line := text.Raw(strings.TrimSpace(workplace.Code + " " + workplace.Name))
		if workplace.Parent != "" {
			line = text.F("%s, under %s", "%s, pod %s", line, workplace.Parent)
		}
		out.Indented(line)
	}
	section(text.T("Users, with their roles at each workplace and below it", "Uživatelé a jejich role na daném pracovišti i pod ním"),
		len(model.Users))
	for _, user := range model.Users {
		for _, holding := range user.Roles {
			out.Indented(text.Raw(
				user.Login + " @ " + holding.Workplace + ": " + gives(holding.Role, holding.TypeRoles, holding.ApplicationRoles).EN))
		}
	}
	out.Blank()
}
