package main

import (
	"cmp"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/idmcheck/idmcheck/internal/text"
)

// chooseLanguage looks for --lang before the flags are parsed, since their help needs it.
func chooseLanguage(args []string) text.Lang {
	wanted := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"), systemLanguage())
	for i, arg := range args {
		if value, found := strings.CutPrefix(arg, "--lang="); found {
			wanted = value
		} else if arg == "--lang" && i+1 < len(args) {
			wanted = args[i+1]
		}
	}
	if strings.HasPrefix(strings.ToLower(wanted), string(text.Czech)) {
		return text.Czech
	}
	return text.English
}

// Template functions are global to the library.
func init() { cobra.AddTemplateFunc("czech", czechUsage) }

func (c *cli) localizeHelp(root *cobra.Command) {
	template := strings.ReplaceAll(root.UsageTemplate(), "FlagUsages", "FlagUsagesWrapped 80")
	if c.lang == text.Czech {
		template = strings.NewReplacer("Usage:", "Použití:", "Examples:", "Příklady:", "Available Commands:", "Příkazy:",
			"Global Flags:", "Společné přepínače:", "Flags:", "Přepínače:", `Use "{{`, `Více o příkazu: "{{`,
			" for more information about a command.", "",
			"Wrapped 80", "Wrapped 80 | czech", ".UseLine", ".UseLine | czech", " [command]", " [příkaz]").Replace(template)
	}
	root.SetUsageTemplate(template)
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Short = c.t("Show a command's help", "Zobrazí nápovědu k příkazu")
		case "completion":
			cmd.Short = c.t("Print a completion script for a shell", "Vypíše skript pro doplňování v shellu")
		}
	}
}

var flagColumn = regexp.MustCompile(`(?m)^ +(-\w, )?--\S+ \S+  `)

// czechUsage translates the flag library's own words, and mends its columns, which it measures in bytes.
func czechUsage(usage string) string {
	usage = flagColumn.ReplaceAllStringFunc(usage, func(column string) string {
		return column + strings.Repeat(" ", len(column)-utf8.RuneCountInString(column))
	})
	return strings.NewReplacer("(default", "(výchozí", "[flags]", "[přepínače]").Replace(usage)
}

// translateUsage words in Czech the errors that the flag library gives in English.
func translateUsage(message text.Text) text.Text {
	message.CS = strings.NewReplacer("unknown flag", "neznámý přepínač", "unknown shorthand flag", "neznámý přepínač", "unknown command",
		"neznámý příkaz",
		"flag needs an argument", "přepínači chybí hodnota", "Did you mean this?", "Nemá to být toto?", "invalid argument",
		"neplatná hodnota",
		"required flag(s)", "povinný přepínač", " not set", " chybí", `" for "`, `" pro "`).Replace(message.CS)
	return message
}
