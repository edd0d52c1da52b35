package supplier

import (
	"cmp"
	"context"
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
)

// Dialect is what this application accepts, and how it shows it. A setting always wins over what is learned.
type Dialect struct {
	ID IDShape
	// TakesLongerIDs reports that an id may have one more character, which makes the ids of neighbours look alike.
	TakesLongerIDs bool
	// Password is a model of the passwords that it accepts.
	Password                   secret.Value
	UserLocked                 config.LockValues
	Organization, EmployeeType string
	// Email and Telephone are spelt as their settings are.
	Email, Telephone string
	// ShownLock is what the users view shows for a locked and an unlocked account. The two are equal if it does not tell.
	ShownLock config.LockValues
	// Grant is a role that can be given to a new account.
	Grant Grant
	// DefaultRoles come with every account, and ImpliedRoles with other roles.
	DefaultRoles, ImpliedRoles []string
}

// GrantsByItself reports a role that the application gives and takes without being asked.
func (d Dialect) GrantsByItself(role string) bool {
	return slices.Contains(d.DefaultRoles, role) || slices.Contains(d.ImpliedRoles, role)
}

// The values that are tried first. They cannot reach or clash with a real person.
const (
	usualPassword     = "Aaaa9#Aa9aaAaa9a"
	usualOrganization = "VZP"
	usualEmployeeType = "Full-Time"
	usualEmail        = "example.com"
	usualTelephone    = "222######"
)

var usualLock = config.LockValues{Locked: "Y", Unlocked: "N"}

// configuredDialect is what a run starts from.
func configuredDialect(api config.API) Dialect {
	return Dialect{
		ID:           IDShape{Pattern: api.IDPattern},
		Password:     cmp.Or(api.Password, usualPassword),
		UserLocked:   cmp.Or(api.UserLocked, usualLock),
		Organization: cmp.Or(api.Organization, usualOrganization),
		EmployeeType: cmp.Or(api.EmployeeType, usualEmployeeType),
		Email:        cmp.Or(api.Email, usualEmail),
		Telephone:    cmp.Or(api.Telephone, usualTelephone),
		Grant:        Grant{Role: api.Role, Workplace: api.Workplace},
	}
}

// Dialect learns the application's dialect, once in a run. It ends the check if no account can be created.
func (r *Run) Dialect(ctx context.Context) Dialect {
	r.NeedWorking(ctx, standard.CreateUser)
	return r.knownDialect()
}

func (r *Run) knownDialect() Dialect {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.dialect
}

func (r *Run) amendDialect(amend func(*Dialect)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	amend(&r.dialect)
}
