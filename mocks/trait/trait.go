// Package trait names the ways in which the mock supplier can differ from its default.
package trait

import "slices"

// Name is a trait's name, as given to --defect or --style.
type Name string

// Trait is a defect, which makes checks fail, or a style, which conforms and must pass.
type Trait struct {
	Name Name `json:"name"`
	// Store is the kind of supplier that can have the trait: own or adb.
	Store string `json:"store"`
	// Fails lists the checks that a defect makes fail, each also when run alone.
	Fails []string `json:"fails,omitempty"`
	// Warns lists the warnings that a style earns, for a limit that VZP must know of.
	Warns   []string `json:"warns,omitempty"`
	Summary string   `json:"summary"`
	// Spreads marks a defect that may make other checks of those suites fail as well.
	Spreads bool `json:"-"`
	// Either marks a trait that also fits the other store.
	Either bool `json:"-"`
	// Windows marks a trait of the mock's Windows program, which no other system can show.
	Windows bool `json:"windows,omitempty"`
}

// Defect declares a defect of a supplier with its own store.
func Defect(name, summary string, fails ...string) Trait {
	return Trait{Name: Name(name), Store: "own", Summary: summary, Fails: fails}
}

// Style declares a conforming style of a supplier with its own store.
func Style(name, summary string) Trait { return Defect(name, summary) }

// Warning returns the style with the checks that warn of it.
func (t Trait) Warning(checks ...string) Trait {
	t.Warns = checks
	return t
}

// Spreading returns the defect marked as Spreads.
func (t Trait) Spreading() Trait {
	t.Spreads = true
	return t
}

// ForADB returns the trait for a supplier that uses ADB.
func (t Trait) ForADB() Trait {
	t.Store = "adb"
	return t
}

// ForEither marks traits that a supplier with either store can have.
func ForEither(traits ...Trait) []Trait {
	for i := range traits {
		traits[i].Either = true
	}
	return traits
}

// ForWindows marks traits that need Windows.
func ForWindows(traits ...Trait) []Trait {
	for i := range traits {
		traits[i].Windows = true
	}
	return traits
}

// Set is the traits that one mock has.
type Set []Name

// Has reports whether the mock has any of the traits.
func (s Set) Has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(s, Name(name)) })
}

// Pick returns one text if the mock has the trait, and another if not.
func (s Set) Pick(name, with, without string) string {
	if s.Has(name) {
		return with
	}
	return without
}
