// Package standard states the facts of VZP's "Integrace aplikace do IDM" 1.06 as data.
package standard

import (
	"regexp"
	"slices"
	"strings"
)

// Version is the edition of the standard that idmcheck reads.
const Version = "1.06"

// Code is a return code of §4.9.
type Code string

// The 14 return codes.
const (
	UserNotExist          Code = "USER_NOT_EXIST"
	UserExist             Code = "USER_EXIST"
	UserIsLocked          Code = "USER_IS_LOCKED"
	UserIsUnlocked        Code = "USER_IS_UNLOCKED"
	UserPhoneNull         Code = "USER_PHONE_NULL"
	UserPasswBad          Code = "USER_PASSW_BAD"
	UserLastNameNull      Code = "USER_LAST_NAME_NULL"
	UserFirstNameNull     Code = "USER_FIRST_NAME_NULL"
	RoleNotExist          Code = "ROLE_NOT_EXIST"
	RoleExist             Code = "ROLE_EXIST"
	RoleUserNotExist      Code = "ROLE_USER_NOT_EXIST"
	RoleWorkplaceNotExist Code = "ROLE_WORKPLACE_NOT_EXIST"
	RoleRightsNotExist    Code = "ROLE_RIGHTS_NOT_EXIST"
	UnknownError          Code = "OIM_UNKNOWN_ERROR"
)

// Slug is the code as it appears in a check id.
func (c Code) Slug() string { return strings.ToLower(strings.ReplaceAll(string(c), "_", "-")) }

// Codes lists every return code once.
func Codes() []string {
	var all []string
	for _, procedure := range Procedures {
		for _, code := range procedure.Codes() {
			if !slices.Contains(all, string(code)) {
				all = append(all, string(code))
			}
		}
	}
	return all
}

// IsCode reports whether value is exactly one of the return codes.
func IsCode(value string) bool { return slices.Contains(Codes(), value) }

// Parameter is a parameter's name in §4.
type Parameter string

// The parameters of the eight procedures.
const (
	UserID       Parameter = "UserID"
	FirstName    Parameter = "FirstName"
	LastName     Parameter = "LastName"
	Organization Parameter = "Organization"
	EmployeeType Parameter = "EmployeeType"
	ManagerID    Parameter = "ManagerID"
	Email        Parameter = "Email"
	Telephone    Parameter = "Telephone"
	UserLocked   Parameter = "UserLocked"
	StartDate    Parameter = "StartDate"
	EndDate      Parameter = "EndDate"
	UserPassword Parameter = "UserPassword"
	Workplace    Parameter = "Workplace"
	Role         Parameter = "Role"
	Result       Parameter = "Result"
)

// Type is the parameter's Oracle type.
func (p Parameter) Type() string {
	if p == StartDate || p == EndDate {
		return "DATE"
	}
	return "VARCHAR2"
}

// Direction is IN or OUT.
func (p Parameter) Direction() string {
	if p == Result {
		return "OUT"
	}
	return "IN"
}

// Procedure is one of the eight procedures of §4.
type Procedure string

// The procedures.
const (
	CreateUser     Procedure = "CreateUser"
	UpdateUser     Procedure = "UpdateUser"
	ChangePassword Procedure = "ChangePassword"
	LockUser       Procedure = "LockUser"
	UnlockUser     Procedure = "UnlockUser"
	DeleteUser     Procedure = "DeleteUser"
	AddRole        Procedure = "AddRole"
	RemoveRole     Procedure = "RemoveRole"
)

// Procedures lists them in the standard's order.
var Procedures = []Procedure{CreateUser, UpdateUser, ChangePassword, LockUser, UnlockUser, DeleteUser, AddRole, RemoveRole}

type definition struct {
	clause     string
	parameters []Parameter
	codes      []Code
}

var definitions = map[Procedure]definition{
	CreateUser: {"4.1",
		[]Parameter{
			UserID, FirstName, LastName, Organization, EmployeeType, ManagerID, Email, Telephone, UserLocked, StartDate, EndDate,
			UserPassword, Result,
		},
		[]Code{UserExist, UserPhoneNull, UserPasswBad, UserLastNameNull, UserFirstNameNull, UnknownError}},
	UpdateUser: {"4.2",
		[]Parameter{UserID, FirstName, LastName, Organization, EmployeeType, ManagerID, Email, Telephone, StartDate, EndDate, Result},
		[]Code{UserNotExist, UnknownError}},
	ChangePassword: {"4.3", []Parameter{UserID, UserPassword, Result}, []Code{UserNotExist, UserPasswBad, UnknownError}},
	LockUser:       {"4.4", []Parameter{UserID, Result}, []Code{UserNotExist, UserIsLocked, UnknownError}},
	UnlockUser:     {"4.5", []Parameter{UserID, Result}, []Code{UserNotExist, UserIsUnlocked, UnknownError}},
	DeleteUser:     {"4.6", []Parameter{UserID, Result}, []Code{UserNotExist, UnknownError}},
	AddRole: {"4.7", []Parameter{UserID, Workplace, Role, Result},
		[]Code{RoleExist, RoleUserNotExist, RoleWorkplaceNotExist, RoleRightsNotExist, UnknownError}},
	RemoveRole: {"4.8", []Parameter{UserID, Workplace, Role, Result}, []Code{RoleNotExist, UnknownError}},
}

// Clause is the section that defines the procedure.
func (p Procedure) Clause() string { return definitions[p].clause }

// Parameters lists the procedure's parameters in order; Result is the last.
func (p Procedure) Parameters() []Parameter { return definitions[p].parameters }

// Codes lists the return codes that §4.9 gives the procedure.
func (p Procedure) Codes() []Code { return definitions[p].codes }

var innerCapital = regexp.MustCompile(`\B[A-Z]`)

// Slug is the procedure as it appears in a check id.
func (p Procedure) Slug() string {
	return strings.ToLower(innerCapital.ReplaceAllString(string(p), "-$0"))
}
