package config

import (
	"cmp"
	"regexp"

	"github.com/idmcheck/idmcheck/internal/secret"
)

// Container is a throwaway Oracle that runs the supplier's scripts.
type Container struct {
	Image        string   `json:"image,omitempty" doc:"An image with gvenzl's conventions. Default gvenzl/oracle-free:23-slim-faststart."`
	Service      string   `json:"service,omitempty" doc:"Its service. Default FREEPDB1; oracle-xe has XEPDB1, or XE in version 11."`
	Owner        string   `json:"owner,omitempty" doc:"The schema in which the scripts run. Default APP."`
	User         string   `json:"user,omitempty" doc:"The account for the checks. It gets CREATE SESSION; the scripts grant the rest. Default OIM."`
	Scripts      []Path   `json:"scripts" doc:"SQL*Plus scripts, run in this order."`
	StartTimeout Duration `json:"start_timeout,omitzero" doc:"Limit for the start, scripts included. Default 10m."`
}

// API locates the eight procedures and settles what §4 leaves open.
type API struct {
	Package         string       `json:"package,omitempty" doc:"The package or its synonym. Leave it out for standalone procedures."`
	Schema          string       `json:"schema,omitempty" doc:"Owner of standalone procedures. Leave it out where synonyms name them."`
	Role            string       `json:"role,omitempty" doc:"An existing role to give to test accounts. Default: one from the views."`
	Workplace       string       `json:"workplace,omitempty" doc:"An existing workplace. Default: one from the views."`
	SecondRole      string       `json:"second_role,omitempty" doc:"Another role. Default: one from views.roles."`
	SecondWorkplace string       `json:"second_workplace,omitempty" doc:"Another workplace. Default: one from views.workplaces, or 0 or 9800."`
	Success         *string      `json:"success,omitempty" doc:"Result on success; null for NULL. Default: learned from a call whose effect is confirmed."`
	AlsoSuccess     []string     `json:"also_success,omitempty" doc:"Further success values, where procedures differ."`
	UserLocked      LockValues   `json:"user_locked,omitzero" doc:"The values of the UserLocked parameter. Default: learned, starting with Y and N."`
	Password        secret.Value `json:"password,omitempty" doc:"A password that the application accepts. Default: a new one for each call, of a shape that is learned."`
	SecondPassword  secret.Value `json:"second_password,omitempty" doc:"Another, for ChangePassword. Default: new ones of the same shape."`
	BadPassword     secret.Value `json:"bad_password,omitempty" doc:"A password that it must refuse. Default NULL."`
	Organization    string       `json:"organization,omitempty" doc:"Organization of test accounts. Default: learned, starting with VZP."`
	EmployeeType    string       `json:"employee_type,omitempty" doc:"EmployeeType of test accounts. Default: learned, starting with Full-Time."`
	Prefix          string       `json:"prefix,omitempty" doc:"Start of every test account's id. Default: IDMC, where the id's shape has room for it."`
	IDPattern       string       `json:"id_pattern,omitempty" doc:"A regular expression for test accounts' ids, such as [a-z]{5}[0-9]{2}. Default: learned."`
	Email           string       `json:"email,omitempty" doc:"Their e-mail: a domain such as vzp.cz, or an address in which {id} stands for the id. Default: learned."`
	Telephone       string       `json:"telephone,omitempty" doc:"Their telephone, with # for each digit to draw, such as 222######. Default: learned."`
	MaxAccounts     int          `json:"max_accounts,omitempty" doc:"How many test accounts may exist at once; at least 5. Default: as many as the work needs, and fewer once the application refuses one."`
	Fault           *Fault       `json:"fault,omitempty" doc:"How to cause OIM_UNKNOWN_ERROR. Default: a read-only transaction, then an oversized value."`
}

// LockValues spells the two states of an account.
type LockValues struct {
	Locked   string `json:"locked" doc:"The value for a locked account."`
	Unlocked string `json:"unlocked" doc:"The value for an unlocked account."`
}

// Fault is the supplier's way to make its store fail.
type Fault struct {
	Break   string `json:"break" doc:"A statement that breaks the store, run on the calling connection."`
	Restore string `json:"restore" doc:"A statement that restores it. It must be safe to run twice."`
}

// Views maps the supplier's reconciliation views.
type Views struct {
	Incremental *bool    `json:"incremental,omitempty" doc:"False if OIM reads everything each time; last-change faults are then warnings. Default true."`
	Delay       Duration `json:"delay,omitzero" doc:"How long a change may take to show, as in materialized views."`
	Reader      Reader   `json:"reader,omitempty" enum:"separate parent" doc:"How OIM finds changed roles: by their own stamps, or by the stamp of their user. Default separate."`
	Users       *View    `json:"users,omitempty" doc:"The users."`
	UserRoles   *View    `json:"user_roles,omitempty" doc:"The roles assigned to users."`
	Roles       *View    `json:"roles,omitempty" doc:"The role codebook."`
	Workplaces  *View    `json:"workplaces,omitempty" doc:"The workplace codebook, if there is one."`
	Codebooks   []View   `json:"codebooks,omitempty" doc:"Further codebooks."`
}

// Reader is the kind of connector with which OIM reads.
type Reader string

// The readers. Oracle's table connector is of the second kind.
const (
	SeparateReader Reader = "separate"
	ParentReader   Reader = "parent"
)

// View is a table, view or synonym that OIM reads.
type View struct {
	Name       string     `json:"name" doc:"Its name as in SQL, with double quotes for mixed case."`
	Changed    string     `json:"changed,omitempty" doc:"Its last-change column."`
	Columns    Columns    `json:"columns,omitzero" doc:"Its columns, where they are not named like these keys. A dash says that there is none."`
	Deleted    *Deleted   `json:"deleted,omitempty" doc:"How it marks a deleted row, if it keeps them."`
	LockValues LockValues `json:"lock_values,omitzero" doc:"The values of the locked column. Default: any two that differ."`
}

// Absent is the mapping of a column that a view does not have.
const Absent = "-"

// Columns maps what idmcheck needs to the supplier's column names.
type Columns struct {
	UserID       string `json:"user_id,omitempty" doc:"Key of users and user_roles."`
	Role         string `json:"role,omitempty" doc:"Key of roles and user_roles."`
	Workplace    string `json:"workplace,omitempty" doc:"Key of workplaces and user_roles."`
	RoleInstance string `json:"role_instance,omitempty" doc:"In user_roles, one column such as FIN_TR34_7200, in place of role and workplace."`
	Code         string `json:"code,omitempty" doc:"Key of a further codebook."`
	FirstName    string `json:"first_name,omitempty" doc:"FirstName."`
	LastName     string `json:"last_name,omitempty" doc:"LastName."`
	Organization string `json:"organization,omitempty" doc:"Organization."`
	EmployeeType string `json:"employee_type,omitempty" doc:"EmployeeType."`
	ManagerID    string `json:"manager_id,omitempty" doc:"ManagerID."`
	Email        string `json:"email,omitempty" doc:"Email."`
	Telephone    string `json:"telephone,omitempty" doc:"Telephone."`
	Locked       string `json:"locked,omitempty" doc:"The lock state: a flag, or a date that is set while the account is locked."`
	StartDate    string `json:"start_date,omitempty" doc:"StartDate."`
	EndDate      string `json:"end_date,omitempty" doc:"EndDate."`
	Password     string `json:"password,omitempty" doc:"The password or its hash."`
}

// Deleted describes a soft delete.
type Deleted struct {
	Column string `json:"column" doc:"The column that marks it."`
	Value  string `json:"value,omitempty" doc:"Its value in a deleted row. Default: anything but NULL."`
	When   string `json:"when,omitempty" enum:"passed" doc:"In place of value: the column is a date, and the row is deleted once it has passed."`
}

// WhenPassed is the Deleted.When of a view that deletes by a date.
const WhenPassed = "passed"

// GMUsers locates the user catalog.
type GMUsers struct {
	Name              string   `json:"name,omitempty" doc:"Its name. Default: a GMUSERS that the account can see, if there is one."`
	Used              *bool    `json:"used,omitempty" doc:"False if the application does not use it; true if it must be found."`
	Valid             []string `json:"valid,omitempty" doc:"The values of PLATNOST for a person who still works for VZP. Default A, Y and 1."`
	TechnicalAccounts []string `json:"technical_accounts,omitempty" doc:"Logins that belong to no person, which the checks of go-live pass over. * stands for anything."`
}

// sqlPassword finds the passwords in ALTER USER and SET ROLE, and in an argument whose name suggests one.
var sqlPassword = regexp.MustCompile(
	`(?i)(?:identified\s+by|\sreplace|(?:pass|pwd|hesl|secret|token)\w*\s*(?:=>|:=|=))\s*(?:"([^"]+)"|'+([^']+)'|([^\s;'(),]+))`)

// typedPasswords lists those in the statements of api.fault. It accepts a nil receiver.
func (a *API) typedPasswords() (passwords []secret.Value) {
	if a == nil || a.Fault == nil {
		return nil
	}
	for _, found := range sqlPassword.FindAllStringSubmatch(a.Fault.Break+"\n"+a.Fault.Restore, -1) {
		passwords = append(passwords, secret.Value(cmp.Or(found[1:]...)))
	}
	return passwords
}
