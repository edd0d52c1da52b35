package main

import (
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/idmcheck/idmcheck/internal/text"
)

type choiceValue[T ~string] struct {
	target  *T
	options []string
}

// choice adds a flag with a few allowed values, typed in any case and with or without accents.
func choice[T ~string](cmd *cobra.Command, flags *pflag.FlagSet, target *T, name, usage string, options ...T) {
	value := choiceValue[T]{target: target}
	for _, option := range options {
		value.options = append(value.options, string(option))
	}
	flags.Var(value, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(value.options, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

func (v choiceValue[T]) String() string { return string(*v.target) }

func (v choiceValue[T]) Type() string { return strings.Join(v.options, "|") }

func (v choiceValue[T]) Set(typed string) error {
	if !slices.Contains(v.options, text.Fold(typed)) {
		return text.Errorf("%q is not one of: %s", "%q není jedna z možností: %s", typed, strings.Join(v.options, ", "))
	}
	*v.target = T(text.Fold(typed))
	return nil
}

// arguments requires a number of positional arguments, and shows the usage otherwise.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return text.Errorf("wrong number of arguments; usage: %s", "nesprávný počet argumentů; použití: %s", cmd.UseLine())
		}
		return nil
	}
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./:=@-]+$`)

// shellWord quotes an argument for a command that the user will paste.
func shellWord(word string) string {
	switch {
	case plainWord.MatchString(word):
		return word
	case runtime.GOOS == "windows":
		return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
