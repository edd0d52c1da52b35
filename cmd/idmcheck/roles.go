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
	var asJSON bool
	cmd := &cobra.Command{Use: "roles", Args: arguments(0, 0),
		Short:   c.t("Check role lists, and show who gets which roles", "Zkontroluje seznamy rolí a ukáže, kdo co získá"),
		Example: "  idmcheck roles --catalog role.xlsx --business 'role.xlsx#BR'",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if paths == (config.Roles{}) {
				return text.Errorf("give at least one of --catalog, --business, --assignments and --workplaces", "zadejte alespoň jeden z přepínačů --catalog, --business, --assignments a --workplaces")
			}
			lists := rolelist.Read(paths)
			for _, name := range rolelist.Names {
				if _, _, err := lists.State(name); err != nil {
					return err
				}
			}
			if asJSON {
				return printJSON(c.stdout, rolesJSON{Model: lists.Model(), Broken: c.judgeLists(terminal.New(cmd.ErrOrStderr(), c.lang), lists)})
			}
			buffered := bufio.NewWriter(c.stdout)
			showModel(terminal.New(buffered, c.lang), lists)
			err := buffered.Flush()
			if len(c.judgeLists(c.out, lists)) == 0 {
				c.out.Item(reports.Passed.Label(), text.T("No rule is broken.", "Žádné pravidlo není porušeno."))
			}
			return err
		}}
	flags := cmd.Flags()
	flags.StringVar((*string)(&paths.Catalog), "catalog", "", c.t("`FILE` of type roles and their application roles", "`SOUBOR` s typovými a aplikačními rolemi"))
	flags.StringVar((*string)(&paths.Business), "business", "", c.t("`FILE` of business roles and their type roles", "`SOUBOR` s business rolemi a jejich typovými rolemi"))
	flags.StringVar((*string)(&paths.Assignments), "assignments", "", c.t("`FILE` of users and their roles", "`SOUBOR` s uživateli a jejich rolemi"))
	flags.StringVar((*string)(&paths.Workplaces), "workplaces", "", c.t("`FILE` of workplaces and their parents", "`SOUBOR` s pracovišti a jejich hierarchií"))
	c.addJSONFlag(cmd, &asJSON)
	return cmd
}

func (c *cli) judgeLists(out *terminal.Printer, lists *rolelist.Lists) []brokenRule {
	absent := func(name rolelist.Name) bool {
		source, _, _ := lists.State(name)
		return source == nil
	}
	broken := []brokenRule{}
	for _, rule := range rolelist.Rules {
		if absent(rule.List) {
			continue
		} else if missing := slices.IndexFunc(rule.Needs, absent); missing >= 0 {
			out.Item(reports.NotRun.Label(), text.F("Not checked without --%s: %s.", "Bez --%s neověřeno: %s.", rule.Needs[missing], rule.Title))
			continue
		}
		first, total := lists.Check(rule)
		if total == 0 {
			continue
		}
		label := reports.Warning
		if !rule.Advice {
			label, c.exit = reports.Failed.Label(), exitNotReady
		}
		broken = append(broken, brokenRule{Check: rule.ID(), Level: rule.Level(), Rows: total})
		out.Item(label, text.F("%s (§%s, %s)", "%s (§%s, %s)", rule.ID(), rule.Clause, label.Text))
		for _, finding := range first {
			out.Indented(finding.Text())
		}
		if more := total - len(first); more > 0 {
			out.Indented(text.F("… and %d more", "… a další (%d)", more))
		}
		out.Field(text.T("Remedy", "Náprava"), rule.Remedy)
	}
	return broken
}

func showModel(out *terminal.Printer, lists *rolelist.Lists) {
	for _, name := range rolelist.Names {
		if source, rows, _ := lists.State(name); source != nil {
			out.Say(text.F("%s: %s, rows read: %d", "%s: %s, načteno řádků: %d", name, strings.TrimSuffix(source.File+"#"+source.Sheet, "#"), rows))
		}
	}
	model := lists.Model()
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
	section(text.T("Users, with their roles at each workplace and below it", "Uživatelé a jejich role na daném pracovišti i pod ním"), len(model.Users))
	for _, user := range model.Users {
		for _, holding := range user.Roles {
			out.Indented(text.Raw(user.Login + " @ " + holding.Workplace + ": " + gives(holding.Role, holding.TypeRoles, holding.ApplicationRoles).EN))
		}
	}
	out.Blank()
}
