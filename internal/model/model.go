// Package model says, for any call of §4 on any account, what the answer is and what the account is afterwards.
// It is pure: it knows no database, no view and no check. What it does not change must not change.
package model

import (
	"maps"
	"slices"

	"github.com/idmcheck/idmcheck/internal/standard"
)

// Values are the arguments of a call. A missing one is NULL, and a date is YYYY-MM-DD.
type Values = map[standard.Parameter]string

// Grant is a role at a workplace.
type Grant struct{ Role, Workplace string }

// GrantIn is the grant that AddRole or RemoveRole names.
func GrantIn(values Values) Grant {
	return Grant{Role: values[standard.Role], Workplace: values[standard.Workplace]}
}

// Details are the parameters that describe a person. CreateUser and UpdateUser both set them all.
var Details = []standard.Parameter{
	standard.FirstName, standard.LastName, standard.Organization, standard.EmployeeType, standard.ManagerID,
	standard.Email, standard.Telephone, standard.StartDate, standard.EndDate,
}

// Account is what the application holds under one id. The zero value has never existed.
type Account struct {
	Exists bool
	// Lives counts how often it has been created.
	Lives    int
	Locked   bool
	Details  Values
	Password string
	Grants   []Grant
}

// Holds reports whether the account has a grant.
func (a Account) Holds(grant Grant) bool { return slices.Contains(a.Grants, grant) }

// Rules settles what §4 leaves to the application.
type Rules struct {
	// LockedValue is the UserLocked of a locked account.
	LockedValue string
	// BadPassword must be refused, as NULL must.
	BadPassword string
	// UnknownRoles and UnknownWorkplaces are codes that the application does not have.
	UnknownRoles, UnknownWorkplaces []string
}

// Success is the answer of a call that is not refused. Its spelling is the application's own.
const Success standard.Code = ""

// Apply returns the answer to a call, and the account afterwards. A refusal changes nothing, and no call changes
// another account. §4.9 sets no order among faults, so the answer is binding only for a call that has at most one.
func (r Rules) Apply(before Account, procedure standard.Procedure, values Values) (standard.Code, Account) {
	if code := r.refusal(before, procedure, values); code != Success {
		return code, before
	}
	after := before
	switch procedure {
	case standard.CreateUser:
		after = Account{
			Exists: true, Lives: before.Lives + 1, Locked: values[standard.UserLocked] == r.LockedValue,
			Details: detailsIn(values), Password: values[standard.UserPassword],
		}
	case standard.UpdateUser:
		after.Details = detailsIn(values)
	case standard.ChangePassword:
		after.Password = values[standard.UserPassword]
	case standard.LockUser:
		after.Locked = true
	case standard.UnlockUser:
		after.Locked = false
	case standard.DeleteUser:
		after = Account{Lives: before.Lives}
	case standard.AddRole:
		after.Grants = append(slices.Clone(before.Grants), GrantIn(values))
	case standard.RemoveRole:
		after.Grants = slices.DeleteFunc(slices.Clone(before.Grants), func(held Grant) bool { return held == GrantIn(values) })
	}
	return Success, after
}

func detailsIn(values Values) Values {
	details := maps.Clone(values)
	maps.DeleteFunc(details, func(parameter standard.Parameter, _ string) bool { return !slices.Contains(Details, parameter) })
	return details
}

func (r Rules) refusal(account Account, procedure standard.Procedure, values Values) standard.Code {
	switch {
	case procedure == standard.CreateUser:
		return r.refusalToCreate(account, values)
	case procedure == standard.AddRole:
		return r.refusalToGrant(account, GrantIn(values))
	case procedure == standard.RemoveRole && !account.Holds(GrantIn(values)):
		return standard.RoleNotExist
	case !account.Exists:
		return standard.UserNotExist
	case procedure == standard.ChangePassword && r.isBad(values[standard.UserPassword]):
		return standard.UserPasswBad
	case procedure == standard.LockUser && account.Locked:
		return standard.UserIsLocked
	case procedure == standard.UnlockUser && !account.Locked:
		return standard.UserIsUnlocked
	}
	return Success
}

func (r Rules) refusalToCreate(account Account, values Values) standard.Code {
	switch {
	case account.Exists:
		return standard.UserExist
	case values[standard.FirstName] == "":
		return standard.UserFirstNameNull
	case values[standard.LastName] == "":
		return standard.UserLastNameNull
	case values[standard.Telephone] == "":
		return standard.UserPhoneNull
	case r.isBad(values[standard.UserPassword]):
		return standard.UserPasswBad
	}
	return Success
}

func (r Rules) refusalToGrant(account Account, grant Grant) standard.Code {
	switch {
	case !account.Exists:
		return standard.RoleUserNotExist
	case slices.Contains(r.UnknownWorkplaces, grant.Workplace):
		return standard.RoleWorkplaceNotExist
	case slices.Contains(r.UnknownRoles, grant.Role):
		return standard.RoleRightsNotExist
	case account.Holds(grant):
		return standard.RoleExist
	}
	return Success
}

func (r Rules) isBad(password string) bool { return password == "" || password == r.BadPassword }
