package main

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites"
	"github.com/idmcheck/idmcheck/suites/check"
)

// listedCheck is an entry of "checks --json".
type listedCheck struct {
	ID     reports.CheckID  `json:"id"`
	Level  reports.Level    `json:"level"`
	Phase  standard.Phase   `json:"phase"`
	Clause string           `json:"clause"`
	Manual bool             `json:"manual"`
	Writes bool             `json:"writes"`
	Store  standard.Store   `json:"store,omitempty"`
	Step   standard.StepID  `json:"step,omitempty"`
	Owners []standard.Party `json:"owners"`
	Title  string           `json:"title"`
	Remedy string           `json:"remedy"`
}

func (c *cli) checks() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use: "checks [ID]", Args: arguments(0, 1), ValidArgsFunction: completeChecks(func(check.Check) bool { return true }),
		Short:   c.t("List the checks, or explain one", "Vypíše kontroly, nebo jednu vysvětlí"),
		Example: "  idmcheck checks recon\n  idmcheck checks api.lock-user.user-is-locked",
		RunE: func(_ *cobra.Command, args []string) error {
			// A row of §3.1 stands for the checks that speak to it.
			found := slices.DeleteFunc(slices.Clone(suites.Catalog()), func(k check.Check) bool {
				return len(args) == 1 && !runner.Matches(args[0], k.ID) && string(k.Step) != args[0]
			})
			switch {
			case len(found) == 0:
				return runner.CheckSelection(args)
			case asJSON:
				return printJSON(c.stdout, c.listed(found))
			case len(found) == 1:
				c.explain(found[0])
				return nil
			}
			table := bufio.NewWriter(c.stdout)
			for _, k := range found {
				fmt.Fprintf(table, "%-46s %-6s %-8s §%s\n", k.ID, k.Level, k.Phase, k.Clause)
			}
			return table.Flush()
		},
	}
	c.addJSONFlag(cmd, &asJSON)
	return cmd
}

func (c *cli) listed(checks []check.Check) (list []listedCheck) {
	for _, k := range checks {
		list = append(list, listedCheck{ID: k.ID, Level: k.Level, Phase: k.Phase, Clause: k.Clause, Manual: k.Manual(), Writes: k.Writes,
			Store: k.Store, Step: k.Step, Owners: k.Owners(), Title: k.Title.In(c.lang), Remedy: k.Remedy.In(c.lang)})
	}
	return list
}

func (c *cli) explain(k check.Check) {
	kind := text.T("automated, only reads", "automatická, pouze čte")
	if k.Manual() {
		kind = text.T("attested by a person", "potvrzuje ji člověk")
	} else if k.Writes {
		kind = text.T("automated, creates test accounts", "automatická, zakládá testovací účty")
	}
	c.out.Heading(text.Raw(string(k.ID)))
	c.out.Say(k.Title)
	c.out.Field(text.T("Clause", "Článek"), text.Raw("§"+k.Clause))
	c.out.Field(text.T("Phase", "Fáze"), text.Raw(k.Phase.Name()))
	c.out.Field(text.T("Level", "Úroveň"), k.Level.Name())
	c.out.Field(text.T("Store", "Úložiště"), k.Store.Name())
	c.out.Field(text.T("Kind", "Druh"), kind)
	c.out.Field(text.T("Owner", "Odpovídá"), standard.Names(k.Owners()))
	c.out.Field(text.T("Remedy", "Náprava"), k.Remedy)
}

func completeChecks(offer func(check.Check) bool) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (ids []string, _ cobra.ShellCompDirective) {
		for _, k := range suites.Catalog() {
			if offer(k) && strings.HasPrefix(string(k.ID), typed) {
				ids = append(ids, string(k.ID))
			}
		}
		return ids, cobra.ShellCompDirectiveNoFileComp
	}
}
