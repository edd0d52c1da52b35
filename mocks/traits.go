package mocks

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/mocks/directory"
	"github.com/idmcheck/idmcheck/mocks/lists"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/trait"
	"github.com/idmcheck/idmcheck/mocks/web"
)

// Defects lists every mistake that the mock can make.
func Defects() []trait.Trait {
	return slices.Concat(store.Defects(), directory.Defects(), lists.Defects(), web.Defects())
}

// Styles lists every conforming variation. Hard deletes conform too, but as they earn a warning
// they are among the defects.
func Styles() []trait.Trait {
	return slices.Concat(store.Styles(), directory.Styles(), lists.Styles(), web.Styles())
}

// resolve checks the names, and picks the store that they need unless one is given.
func resolve(names []string, kind string) (set trait.Set, resolved string, err error) {
	known := slices.Concat(Defects(), Styles(), store.Mutants())
	for _, name := range names {
		index := slices.IndexFunc(known, func(t trait.Trait) bool { return t.Name == trait.Name(name) })
		if index < 0 {
			var all []string
			for _, t := range known {
				all = append(all, string(t.Name))
			}
			return nil, "", text.Errorf("the mock has no defect or style %q%s; see \"idmcheck mock --list-defects\"",
				"mock nemá vadu ani styl %q%s; viz „idmcheck mock --list-defects“", name, text.DidYouMean(name, all))
		}
		switch needed := known[index].Store; {
		case known[index].Either:
		case kind == "":
			kind = needed
		case needed != kind:
			return nil, "", text.Errorf("%s needs --store %s", "%s vyžaduje --store %s", name, needed)
		}
		set = append(set, trait.Name(name))
	}
	return set, kind, nil
}
