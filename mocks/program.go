package mocks

import (
	"github.com/idmcheck/idmcheck/mocks/internal/dialog"
	"github.com/idmcheck/idmcheck/mocks/trait"
)

// ShowDialog is the mock's Windows program, which logs in at the site with the given address.
func ShowDialog(site string, names []string) error {
	var traits trait.Set
	for _, name := range names {
		traits = append(traits, trait.Name(name))
	}
	return dialog.Run(site, traits)
}
