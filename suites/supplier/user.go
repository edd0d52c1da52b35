package supplier

import (
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sample"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// User is a test account. Its methods only build calls, in the application's dialect; App makes them.
// Every call gets a telephone, an e-mail and a password of its own, since applications demand unique ones.
type User struct {
	ID  string
	run *Run
}

// User returns the account with the given id.
func (r *Run) User(id string) User { return User{ID: id, run: r} }

// API returns the api section.
func (r *Run) API() *config.API {
	if r.Config.API == nil {
		verdict.NotConfigured("api")
	}
	return r.Config.API
}

// PasswordLike draws a password that no call has had, and has it masked.
func (r *Run) PasswordLike(model secret.Value) string {
	password := sample.PasswordLike(model)
	r.Secrets.Add(password)
	return string(password)
}

// password is a configured one the first time that an account needs it, since a history would refuse it again.
func (u User) password(configured secret.Value) string {
	type use struct {
		account  string
		password secret.Value
	}
	if configured == "" {
		return u.run.PasswordLike(u.run.knownDialect().Password)
	}
	if _, used := u.run.used.LoadOrStore(use{u.ID, configured}, true); used {
		return u.run.PasswordLike(configured)
	}
	return string(configured)
}

// telephone is a number that a run has given out.
type telephone string

// TelephoneLike draws a number that no call has had, unless the template leaves no choice.
func (r *Run) TelephoneLike(template string) (number string) {
	for range 100 {
		number = sample.Digits(template)
		if _, used := r.used.LoadOrStore(telephone(number), true); !used {
			break
		}
	}
	return number
}

// Email is a new address for the account, unless api.email leaves no choice.
func (u User) Email() string {
	template := strings.TrimPrefix(u.run.knownDialect().Email, "@")
	switch {
	case template == "":
		return ""
	case strings.Contains(template, "@"):
		return strings.ReplaceAll(template, "{id}", strings.ToLower(u.ID))
	}
	return tokenOf(u.run.prefix) + strings.ToLower(sample.Letters(5)) + "@" + template
}

// Name is a first or last name that carries the run's mark.
func (r *Run) Name(start string) string { return start + markOf(r.prefix) }

func (u User) call(procedure standard.Procedure) oracle.Call {
	return oracle.Call{Procedure: procedure, Values: map[standard.Parameter]string{standard.UserID: u.ID}}
}

// ManagerID stays NULL, the one value that no application can find missing from its users.
func (u User) details(procedure standard.Procedure) oracle.Call {
	dialect := u.run.knownDialect()
	return u.call(procedure).With(standard.Organization, dialect.Organization).With(standard.EmployeeType, dialect.EmployeeType).
		With(standard.Email, u.Email()).With(standard.Telephone, u.run.TelephoneLike(dialect.Telephone))
}

// Create makes an unlocked account that is valid today.
func (u User) Create() oracle.Call {
	return u.details(standard.CreateUser).
		With(standard.FirstName, u.run.Name("Jan")).With(standard.LastName, u.run.Name("Test")).
		With(standard.StartDate, "2020-03-04").With(standard.EndDate, "2061-11-12").
		With(standard.UserLocked, u.run.knownDialect().UserLocked.Unlocked).
		With(standard.UserPassword, u.password(u.run.API().Password))
}

// CreateLocked makes a locked account.
func (u User) CreateLocked() oracle.Call {
	return u.Create().With(standard.UserLocked, u.run.knownDialect().UserLocked.Locked)
}

// Update changes the names, the contacts and both dates.
func (u User) Update() oracle.Call {
	return u.details(standard.UpdateUser).
		With(standard.FirstName, u.run.Name("Eva")).With(standard.LastName, u.run.Name("Nova")).
		With(standard.StartDate, "2021-05-06").With(standard.EndDate, "2062-09-10")
}

// ChangePassword sets a new password.
func (u User) ChangePassword() oracle.Call {
	return u.call(standard.ChangePassword).With(standard.UserPassword, u.password(u.run.API().SecondPassword))
}

// Lock locks the account.
func (u User) Lock() oracle.Call { return u.call(standard.LockUser) }

// Unlock unlocks the account.
func (u User) Unlock() oracle.Call { return u.call(standard.UnlockUser) }

// Delete deletes the account.
func (u User) Delete() oracle.Call { return u.call(standard.DeleteUser) }

// AddRole gives the account a role.
func (u User) AddRole(grant Grant) oracle.Call { return grant.in(u.call(standard.AddRole)) }

// RemoveRole takes a role away.
func (u User) RemoveRole(grant Grant) oracle.Call { return grant.in(u.call(standard.RemoveRole)) }

// Typical returns an ordinary call of any procedure.
func (u User) Typical(procedure standard.Procedure) oracle.Call {
	switch procedure {
	case standard.CreateUser:
		return u.Create()
	case standard.UpdateUser:
		return u.Update()
	case standard.ChangePassword:
		return u.ChangePassword()
	case standard.AddRole, standard.RemoveRole:
		return u.run.Grant().in(u.call(procedure))
	}
	return u.call(procedure)
}

// WithBadPassword gives a call the password that must be refused.
func (r *Run) WithBadPassword(call oracle.Call) oracle.Call {
	return call.With(standard.UserPassword, string(r.API().BadPassword))
}
