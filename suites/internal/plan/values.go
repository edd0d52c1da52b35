package plan

import (
	"strings"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

func (s *setting) valueTracks() []track {
	tracks := []track{{accounts: 2, walk: czechNames}, {accounts: 2, walk: oversizedValues}}
	for _, walk := range []func(*walker){
		createdLocked, optionalNulls, longNames, longEmail, internationalTelephone, punctuatedPassword, nullOrganization, unknownManager,
	} {
		tracks = append(tracks, track{accounts: 1, walk: walk})
	}
	return tracks
}

func createdLocked(w *walker) {
	user := w.newID()
	w.mustTake(step{call: user.CreateLocked(), rule: CreatedLocked})
	w.do(user.Unlock())
	for _, dates := range [][2]string{{"1949-12-31", "1999-12-31"}, {"2058-06-07", "2099-12-31"}, {"2020-02-29", "2061-01-31"}} {
		w.do(user.Update().With(standard.StartDate, dates[0]).With(standard.EndDate, dates[1]))
	}
	w.leave(user)
}

// createOr creates the account with a special call, or with an ordinary one if that is refused.
func (w *walker) createOr(special step) (user supplier.User, accepted bool) {
	user = w.app.User(special.call.Account())
	accepted = w.take(special).acted
	if !accepted {
		w.must(user.Create())
	}
	return user, accepted
}

func withNulls(call oracle.Call) oracle.Call {
	return call.With(standard.ManagerID, "").With(standard.Email, "").With(standard.StartDate, "").With(standard.EndDate, "")
}

func optionalNulls(w *walker) {
	user, _ := w.createOr(step{call: withNulls(w.newID().Create()), rule: OptionalNull(standard.CreateUser)})
	for _, call := range []oracle.Call{user.Lock(), user.Unlock(), user.Update()} {
		w.do(call)
	}
	w.take(step{call: withNulls(user.Update()), rule: OptionalNull(standard.UpdateUser)})
	w.leave(user)
}

// czechNames are short, so that their length is not a second reason to refuse them.
func czechNames(w *walker) {
	czech := func(call oracle.Call, first, last string) step {
		call = call.With(standard.FirstName, w.app.Name(first)).With(standard.LastName, w.app.Name(last))
		return step{call: call, rule: CzechText(call.Procedure)}
	}
	manager := w.newUser()
	user, _ := w.createOr(czech(w.newID().Create().With(standard.ManagerID, manager.ID), "Žofie Ďuňa", "O'Šťůř-"))
	w.take(czech(user.Update(), "Čeněk Úďa", "D'Říhý-"))
	w.leave(user)
	w.leave(manager)
}

// limit is a real but unusual value. Refusing it cleanly is a warning, and a line on the handover sheet.
type limit struct {
	check   reports.CheckID
	subject string
	// value names what was sent.
	value text.Text
}

// takes sends an unusual value to CreateUser and to the procedure that changes it, and reports whether both took it.
func (w *walker) takes(l limit, change func(supplier.User) oracle.Call, apply func(oracle.Call) oracle.Call) (supplier.User, bool) {
	user, created := w.createOr(step{call: apply(w.newID().Create()), limit: &l})
	t := w.take(step{call: apply(change(user)), limit: &l})
	return user, created && (t.acted || !t.answer.IsCall())
}

// longest finds by halving the greatest length that is accepted, given one that is and one that is not.
func longest(accepted, refused int, accepts func(length int) bool) int {
	for refused-accepted > 1 {
		if middle := (accepted + refused) / 2; accepts(middle) {
			accepted = middle
		} else {
			refused = middle
		}
	}
	return accepted
}

// takesLong is takes for a long value. If it is refused, the limit says how long a value may be.
func (w *walker) takesLong(
	l limit, usual, long int, apply func(call oracle.Call, length int) oracle.Call, word func(length int) text.Text,
) {
	user, accepted := w.takes(l, supplier.User.Update, func(call oracle.Call) oracle.Call { return apply(call, long) })
	if !accepted {
		w.app.NoteLimit(l.subject, word(longest(usual, long, func(length int) bool { return w.attempt(apply(user.Update(), length)) })))
		w.settle()
	}
	w.leave(user)
}

func padded(start string, length int) string {
	const filler = "abcdefghij"
	return (start + strings.Repeat(filler, length/len(filler)+1))[:max(length, len(start))]
}

func longNames(w *walker) {
	const long = 30 // §2.7
	l := limit{LimitOfNames, "names", text.F("names of %d characters", "jména o %d znacích", long)}
	w.takesLong(l, len(w.app.Name("Test")), long, func(call oracle.Call, length int) oracle.Call {
		return call.With(standard.FirstName, padded(call.Values[standard.FirstName], length)).
			With(standard.LastName, padded(call.Values[standard.LastName], length))
	}, func(length int) text.Text {
		return text.F("names of up to %d characters", "jména o nejvýše %d znacích", length)
	})
}

func longEmail(w *walker) {
	const long = 60
	usual := w.app.UnusedID().Email()
	if strings.Contains(strings.TrimPrefix(w.dialect.Email, "@"), "@") || usual == "" {
		w.leaveOut(LimitOfEmail, text.T("The e-mail of test accounts is fixed.", "E-mail testovacích účtů je pevně dán."))
		return
	}
	if w.app.API().Email == "" && !strings.HasPrefix(w.dialect.Email, "example.") {
		w.app.NoteLimit("email domain",
			text.F("e-mail: accepted at %s, and not at example.com", "e-mail: přijat v doméně %s, nikoli v example.com", w.dialect.Email))
	}
	l := limit{LimitOfEmail, "email", text.F("an e-mail of %d characters", "e-mail o %d znacích", long)}
	w.takesLong(l, len(usual), long, func(call oracle.Call, length int) oracle.Call {
		name, domain, _ := strings.Cut(call.Values[standard.Email], "@")
		return call.With(standard.Email, padded(name+".", length-len(domain)-2)+"x@"+domain)
	}, func(length int) text.Text {
		return text.F("e-mails of up to %d characters", "e-maily o nejvýše %d znacích", length)
	})
}

// unusual is the track of a value that has no length to find.
func (w *walker) unusual(l limit, onRefusal text.Text, change func(supplier.User) oracle.Call, apply func(oracle.Call) oracle.Call) {
	user, accepted := w.takes(l, change, apply)
	if !accepted {
		w.app.NoteLimit(l.subject, onRefusal)
	}
	w.leave(user)
}

func internationalTelephone(w *walker) {
	if w.app.API().Telephone != "" {
		w.leaveOut(LimitOfTelephone, fixedBy("api.telephone"))
		return
	}
	const international = "+420 222 ### ###"
	onRefusal := text.F("telephone: in the form %s, and not %s", "telefon: ve tvaru %s, nikoli %s", w.dialect.Telephone, international)
	if strings.Trim(w.dialect.Telephone, "#0123456789") == "" {
		onRefusal = text.T("telephone: digits only", "telefon: jen číslice")
	}
	l := limit{LimitOfTelephone, "telephone", text.T("a telephone such as +420 222 333 444", "telefon ve tvaru +420 222 333 444")}
	w.unusual(l, onRefusal, supplier.User.Update, func(call oracle.Call) oracle.Call {
		return call.With(standard.Telephone, w.app.TelephoneLike(international))
	})
}

func punctuatedPassword(w *walker) {
	if w.app.API().Password != "" {
		w.leaveOut(LimitOfPassword, fixedBy("api.password"))
		return
	}
	const punctuation = `'"&`
	model := w.dialect.Password
	model = model[:len(model)-len(punctuation)-1] + punctuation + model[len(model)-1:]
	l := limit{LimitOfPassword, "password", text.F("a password that contains %s", "heslo se znaky %s", punctuation)}
	w.unusual(l, text.F("passwords: not all of %s are accepted", "hesla: některé ze znaků %s jsou odmítnuty", punctuation),
		supplier.User.ChangePassword, func(call oracle.Call) oracle.Call {
			return call.With(standard.UserPassword, w.app.PasswordLike(model))
		})
}

func nullOrganization(w *walker) {
	l := limit{LimitOfOrganization, "organization", text.T("NULL in Organization and EmployeeType", "NULL v Organization a EmployeeType")}
	w.unusual(l, text.T("Organization or EmployeeType is required", "Organization nebo EmployeeType je povinný údaj"),
		supplier.User.Update, func(call oracle.Call) oracle.Call {
			return call.With(standard.Organization, "").With(standard.EmployeeType, "")
		})
}

func unknownManager(w *walker) {
	l := limit{LimitOfManager, "manager", text.T("a manager who has no account", "nadřízeného, který nemá účet")}
	w.unusual(l, text.T("a manager must have an account first", "nadřízený musí mít účet dříve než podřízený"),
		supplier.User.Update, func(call oracle.Call) oracle.Call { return call.With(standard.ManagerID, w.app.FreeID(w.ctx).ID) })
}

func fixedBy(setting string) text.Text {
	return text.F("%s says what to send.", "Co se posílá, určuje %s.", setting)
}

// leaveOut says why a check has nothing to judge.
func (w *walker) leaveOut(id reports.CheckID, reason text.Text) {
	w.record.gaps = append(w.record.gaps, gap{id, verdict.Of(func() { verdict.NotApplicable(reason) })})
}
