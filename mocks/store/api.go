package store

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

type procedure struct {
	name, slug string
	// inputs are separated by spaces.
	inputs string
	// codes are those that a faulty call can provoke.
	codes string
	body  func(c *call, in []string) string
}

const details = "USERID FIRSTNAME LASTNAME ORGANIZATION EMPLOYEETYPE MANAGERID EMAIL TELEPHONE"

var procedures = []procedure{
	{"CREATEUSER", "create-user", details + " USERLOCKED STARTDATE ENDDATE USERPASSWORD",
		"USER_EXIST USER_PHONE_NULL USER_PASSW_BAD USER_LAST_NAME_NULL USER_FIRST_NAME_NULL", (*call).createUser},
	{"UPDATEUSER", "update-user", details + " STARTDATE ENDDATE", "USER_NOT_EXIST", (*call).updateUser},
	{"CHANGEPASSWORD", "change-password", "USERID USERPASSWORD", "USER_NOT_EXIST USER_PASSW_BAD", (*call).changePassword},
	{"LOCKUSER", "lock-user", "USERID", "USER_NOT_EXIST USER_IS_LOCKED", (*call).lockUser},
	{"UNLOCKUSER", "unlock-user", "USERID", "USER_NOT_EXIST USER_IS_UNLOCKED", (*call).unlockUser},
	{"DELETEUSER", "delete-user", "USERID", "USER_NOT_EXIST", (*call).deleteUser},
	{
		"ADDROLE", "add-role", "USERID WORKPLACE ROLE", "ROLE_EXIST ROLE_USER_NOT_EXIST ROLE_WORKPLACE_NOT_EXIST ROLE_RIGHTS_NOT_EXIST",
		(*call).addRole,
	},
	{"REMOVEROLE", "remove-role", "USERID WORKPLACE ROLE", "ROLE_NOT_EXIST", (*call).removeRole},
}

func slug(code string) string { return strings.ToLower(strings.ReplaceAll(code, "_", "-")) }

func (s *Store) declare(p procedure) engine.Procedure {
	declared := engine.Procedure{Name: p.name, Run: func(session *engine.Call, in []string) (string, error) {
		return s.run(p, session, in)
	}}
	for name := range strings.FieldsSeq(p.inputs) {
		parameter := engine.Parameter{Name: name, Type: tns.Varchar, Direction: "IN"}
		if strings.HasSuffix(name, "DATE") && (p.slug != "update-user" || !s.Has("dates-as-text")) {
			parameter.Type = tns.Date
		}
		declared.Parameters = append(declared.Parameters, parameter)
	}
	declared.Parameters = append(declared.Parameters, engine.Parameter{Name: "RESULT", Type: tns.Varchar, Direction: "OUT"})
	switch parameters := declared.Parameters; {
	case s.Has(p.slug + "-renamed-parameter"):
		parameters[0].Name = "P_USER_ID"
	case p.slug == "add-role" && s.Has("role-before-workplace"):
		parameters[1], parameters[2] = parameters[2], parameters[1]
		declared.Run = func(session *engine.Call, in []string) (string, error) {
			return s.run(p, session, []string{in[0], in[2], in[1]})
		}
	case p.slug == "lock-user" && s.Has("result-in-out"):
		parameters[1].Direction = "IN/OUT"
	case p.slug == "lock-user" && s.Has("extra-parameter", "extra-required-parameter"):
		declared.Parameters = append(parameters,
			engine.Parameter{Name: "REASON", Type: tns.Varchar, Direction: "IN", Defaulted: s.Has("extra-parameter")})
	case p.slug == "unlock-user" && s.Has("missing-procedure"):
		declared.Name = "UNLOCK_USER"
	}
	return declared
}

func (s *Store) api() (objects []engine.Object) {
	api := engine.Object{
		Owner: Owner, Name: "IDM_API", Kind: engine.Package, Ungranted: s.Has("missing-package"), Broken: s.Has("broken-body"),
	}
	if api.Broken {
		api.Errors = []string{"PLS-00201: identifier 'V_COUNT' must be declared"}
	}
	for _, p := range procedures {
		declared := s.declare(p)
		if s.Has("overloads") { // first, and differing only in a name, so that only a call by name can tell them apart
			byNumber := engine.Procedure{Name: p.name, Parameters: slices.Clone(declared.Parameters),
				Run: func(*engine.Call, []string) (string, error) { return "WRONG_OVERLOAD", nil }}
			byNumber.Parameters[0].Name = "PERSONALNUMBER"
			api.Procedures = append(api.Procedures, byNumber)
		}
		if p.slug == "lock-user" && s.Has("ambiguous-overload") {
			withReason := declared
			withReason.Parameters = append(slices.Clone(declared.Parameters),
				engine.Parameter{Name: "REASON", Type: tns.Varchar, Direction: "IN", Defaulted: true})
			api.Procedures = append(api.Procedures, withReason)
		}
		api.Procedures = append(api.Procedures, declared)
		objects = append(objects,
			engine.Object{Owner: Owner, Name: declared.Name, Kind: engine.Standalone, Procedures: []engine.Procedure{declared},
				Ungranted: api.Ungranted, Broken: api.Broken && p.slug == "lock-user"})
	}
	if !s.Has("standalone") {
		objects = []engine.Object{api}
	}
	if s.Has("synonyms") {
		for _, object := range slices.Clone(objects) { // a private synonym for a public one
			objects = append(objects,
				engine.Object{
					Owner: Account, Name: object.Name, Kind: engine.Synonym, TargetOwner: engine.Public, TargetName: "FIN_" + object.Name,
				},
				engine.Object{
					Owner: engine.Public, Name: "FIN_" + object.Name, Kind: engine.Synonym, TargetOwner: Owner, TargetName: object.Name,
				})
		}
	}
	return objects
}

func (s *Store) faultPackage() []engine.Object {
	setter := func(name string, broken bool) engine.Procedure {
		return engine.Procedure{Name: name, Run: func(session *engine.Call, _ []string) (string, error) {
			if s.Has("global-fault") {
				s.brokenForAll.Store(broken)
			} else {
				session.SetFaulty(broken)
			}
			return "", nil
		}}
	}
	return []engine.Object{{Owner: Owner, Name: "IDM_TEST", Kind: engine.Package,
		Procedures: []engine.Procedure{setter("BREAK_STORE", true), setter("RESTORE_STORE", false)}}}
}
