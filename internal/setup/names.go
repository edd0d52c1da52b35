package setup

import (
	"regexp"

	"github.com/idmcheck/idmcheck/internal/columns"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	roleTable      = regexp.MustCompile(`rol`)
	workplaceTable = regexp.MustCompile(`workplace|pracovi|usek|lokalit`)
	meantForIDM    = regexp.MustCompile(`idm|oim`)
)

// candidate is a table or view, with the columns that were recognised.
type candidate struct {
	oracle.Described
	fields columns.Fields
}

func recognise(table oracle.Described) candidate {
	return candidate{table, columns.Recognise(table.Columns)}
}

func (c candidate) has(fields ...config.Field) bool { return c.fields.Has(fields...) }

// kind says what the table looks like, if anything, and gives a codebook its key.
func (c candidate) kind() config.ViewKind {
	name := text.Fold(c.Name)
	keyed := func(field config.Field, named *regexp.Regexp) bool {
		if !c.has(field) && c.has(config.Code) && named.MatchString(name) {
			c.fields[field] = c.fields[config.Code]
		}
		return c.has(field)
	}
	switch {
	case name == "gmusers":
		return ""
	case c.has(config.UserID) && (c.has(config.LastName, config.Telephone) || !c.has(config.Role) && !c.has(config.RoleInstance)):
		return config.UsersView
	case c.has(config.UserID): // without a workplace, the role must be an instance; its values will tell
		return config.UserRolesView
	case keyed(config.Role, roleTable):
		return config.RolesView
	case keyed(config.Workplace, workplaceTable):
		return config.WorkplacesView
	case c.has(config.Code, columns.Changed):
		return config.CodebookView
	}
	return ""
}

func (c candidate) score(apiOwner string) int {
	score := len(c.fields)
	for _, good := range []bool{
		c.Owner == apiOwner,
		c.has(columns.Changed),
		c.fields[config.UserID].IsText(),
		meantForIDM.MatchString(text.Fold(c.Name)),
	} {
		if good {
			score += 10
		}
	}
	return score
}
