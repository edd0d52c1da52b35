package plan

import (
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

var parameterOf = map[config.Field]standard.Parameter{
	config.UserID: standard.UserID, config.FirstName: standard.FirstName, config.LastName: standard.LastName,
	config.Organization: standard.Organization, config.EmployeeType: standard.EmployeeType, config.ManagerID: standard.ManagerID,
	config.Email: standard.Email, config.Telephone: standard.Telephone, config.StartDate: standard.StartDate,
	config.EndDate: standard.EndDate,
}

// fieldDoubts compares every mapped field of the account's row but its lock.
func (a account) fieldDoubts(previous, row supplier.Row) (doubts []doubt) {
	users := a.window.Users
	for _, f := range users.Order {
		d := doubt{user: a.user, aspect: field, field: f}
		was, is, column := previous.Values[f], row.Values[f], users.Name.String()+"."+users.Fields[f].Name
		parameter, isDetail := parameterOf[f]
		sent := a.t.call.Values[parameter]
		switch {
		case f == config.Locked || f == config.ManagerID && a.mayLoseManager(is):
		case f == config.Password:
			d.wrong = a.passwordDoubt(column, was, is)
		case !isDetail || !a.did(standard.CreateUser, standard.UpdateUser):
			if was != is {
				d.wrong = text.F("%s changed from %s to %s.", "%s se změnil z %s na %s.", column, quoted(was), quoted(is))
			}
		case parameter == a.t.call.Oversized || showsAsSent(parameter, sent, is):
		case sent == "" && is == was && a.did(standard.UpdateUser):
			d.aspect, d.wrong = keptValue, text.F("%s kept %s where NULL was sent.", "%s si ponechal %s, ačkoli bylo odesláno NULL.",
				column, quoted(is))
		case !a.alteration(parameter, sent, is).IsZero():
			a.app.NoteLimit("altered "+string(f), a.alteration(parameter, sent, is))
		default:
			d.wrong = text.F("%s shows %s for %s %s%s.", "%s ukazuje %s místo %s %s%s.",
				column, quoted(is), parameter, quoted(sent), a.diagnose(parameter, is))
		}
		if d.isNews() {
			doubts = append(doubts, d)
		}
	}
	return doubts
}

// mayLoseManager allows for an application that can name only a manager who has an account.
func (a account) mayLoseManager(shown string) bool {
	id := a.want.Details[standard.ManagerID]
	manager := a.world[id]
	return id != "" && (!manager.Exists || manager.Lives > 1) && (shown == "" || strings.EqualFold(shown, id))
}

// tellsPasswords tells a hash, or a password itself, from a mask such as **** or HIDDEN, which is the same for all.
func tellsPasswords(shown string) bool {
	const shortest = 6
	return len(shown) >= shortest && strings.ContainsFunc(shown, unicode.IsDigit) && strings.Trim(shown, shown[:1]) != ""
}

func (a account) passwordDoubt(column, was, is string) text.Text {
	switch {
	case a.did(standard.ChangePassword) && was == is && tellsPasswords(is):
		return text.F("%s did not change.", "%s se nezměnil.", column)
	case a.did(standard.CreateUser) && tellsPasswords(is) && slices.ContainsFunc(a.was.User, func(old supplier.Row) bool {
		return old.Values[config.Password] == is
	}):
		return text.F("%s is that of the deleted account.", "%s zůstal po smazaném účtu.", column)
	case !a.did(standard.ChangePassword, standard.CreateUser) && was != is:
		return text.F("%s changed.", "%s se změnil.", column)
	}
	return text.Text{}
}

func showsAsSent(parameter standard.Parameter, sent, shown string) bool {
	switch {
	case sent == shown:
		return true
	case parameter == standard.UserID || parameter == standard.ManagerID:
		return strings.EqualFold(sent, shown)
	case parameter == standard.StartDate && sent == "":
		return shown < time.Now().AddDate(0, 0, 2).Format(time.DateOnly) // the database's day may be ahead of ours
	case parameter == standard.EndDate && sent == "":
		return supplier.IsFarAhead(shown)
	case parameter == standard.EndDate && shown == sent+" 23:59:59": // valid to the end of that day
		return true
	}
	return parameter.Type() == "DATE" && shown == sent+" 00:00:00"
}

// alteration words a change to a value that loses nothing, which whoever sets up OIM should still know of.
func (a account) alteration(parameter standard.Parameter, sent, shown string) text.Text {
	switch {
	case parameter.Type() == "DATE" || parameter == standard.ManagerID || parameter == standard.UserID:
	case sent == "":
		return text.F("%s: NULL is replaced by a default", "%s: NULL se nahrazuje výchozí hodnotou", parameter)
	case strings.EqualFold(sent, shown):
		return text.F("%s: the case of its letters is changed", "%s: mění se velikost písmen", parameter)
	case parameter == standard.Telephone && nationalNumber(sent) == nationalNumber(shown) && strings.TrimSpace(shown) == shown:
		return text.F("%s: its format is changed", "%s: mění se formát", parameter)
	}
	return text.Text{}
}

func nationalNumber(telephone string) string {
	const length = 9
	digits := strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, telephone)
	if country := len(digits) - length; country > 0 && strings.TrimLeft(digits[:country], "0") == "420" {
		return digits[country:]
	}
	return digits
}

func quoted(value string) string {
	if value == "" {
		return supplier.Spell(value)
	}
	return "'" + value + "'"
}

func (a account) diagnose(parameter standard.Parameter, shown string) text.Text {
	sent, upper := a.t.call.Values[parameter], strings.ToUpper(shown)
	isCzech := func(r rune) bool { return r > unicode.MaxASCII && unicode.IsLetter(r) }
	czechLetters := func(s string) int {
		return len([]rune(s)) - len([]rune(strings.Join(strings.FieldsFunc(s, isCzech), "")))
	}
	switch {
	case shown == "":
	case strings.EqualFold(strings.TrimRight(shown, " "), sent):
		return text.T(" (padded with spaces, as CHAR is)", " (doplněno mezerami jako u typu CHAR)")
	case strings.HasPrefix(strings.ToUpper(sent), upper):
		return text.T(" (cut short)", " (zkráceno)")
	case slices.Contains(slices.Collect(maps.Values(a.t.call.Values)), strings.TrimSuffix(shown, " 00:00:00")):
		return text.T(" (swapped with another field)", " (zaměněno s jiným polem)")
	case a.before.Details[parameter] != "" && showsAsSent(parameter, a.before.Details[parameter], shown):
		return text.T(" (the old value)", " (původní hodnota)")
	case parameter.Type() == "DATE":
		return text.T(" (shifted)", " (posunuto)")
	case czechLetters(shown) < czechLetters(sent):
		return text.T(" (Czech letters are lost)", " (ztratila se česká písmena)")
	}
	return text.Text{}
}
