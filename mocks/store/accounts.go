package store

import (
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// The places of the details among the parameters of CreateUser and UpdateUser.
const (
	firstName = 1 + iota
	lastName
	organization
	_
	_
	email
	telephone
	afterDetails
)

const setDetails = " first_name = ?2, last_name = ?3, organization = ?4, employee_type = ?5, manager = ?6, email = ?7, phone = ?8, start_date = ?9, end_date = ?10,"

// person applies the defects that spoil or refuse a person's details.
func (c *call) person(in []string) []string {
	in = slices.Clone(in)
	c.checkLengths(in...)
	switch {
	case c.does("requires-email") && in[email] == "":
		c.raise(1400, `cannot insert NULL into ("APP"."USERS"."EMAIL")`)
	case c.does("concatenates-sql") && strings.Contains(in[lastName], "'"):
		c.raise(917, "missing comma")
	case c.does("swaps-names"):
		in[firstName], in[lastName] = in[lastName], in[firstName]
	case c.does("truncates-names"):
		in[lastName] = string([]rune(in[lastName])[:min(15, len([]rune(in[lastName])))])
	case c.does("strips-accents"):
		in[lastName] = strings.Map(func(r rune) rune {
			if r > '~' {
				return -1
			}
			return r
		}, norm.NFD.String(in[lastName]))
	case c.does("ignores-organization"):
		in[organization] = ""
	}
	return in
}

func (c *call) passwordIsBad(password string) bool {
	return password == "" || c.Has("password-policy") && (len(password) < 14 || !strings.ContainsAny(password, "!#"))
}

func (c *call) createUser(in []string) string {
	login, userLocked, password := in[0], in[afterDetails], in[afterDetails+3]
	locked := "0"
	if (userLocked == c.Pick("numeric-lock", "1", "Y")) != c.Has("lock-values-swapped") && !c.does("ignores-locked") {
		locked = "1"
	}
	insert := func() {
		values := append(c.person(slices.Concat(in[:afterDetails], in[afterDetails+1:afterDetails+3])), locked, c.stored(password))
		if !c.session.Exists("users WHERE login = ? AND (deleted OR ?)", login, c.Pick("create-user-races", "0", "1")) {
			c.write("INSERT INTO users (login) VALUES (?)", login)
		}
		c.write("UPDATE users SET"+setDetails+" locked = ?11, password = "+c.Pick("create-again-keeps-password", "coalesce(password, ?12)", "?12")+
			", previous_password = NULL, deleted = 0,"+c.stamp()+" WHERE login = ?1", values...)
	}
	switch {
	case c.exists(login):
		if c.Has("refused-create-overwrites") {
			insert()
		}
		return "USER_EXIST"
	case c.Has("deleted-id-is-taken") && c.session.Exists("users WHERE login = ?", login):
		return "USER_EXIST"
	case in[firstName] == "":
		return "USER_FIRST_NAME_NULL"
	case in[lastName] == "":
		return "USER_LAST_NAME_NULL"
	case in[telephone] == "":
		return "USER_PHONE_NULL"
	case c.passwordIsBad(password):
		if c.Has("refused-create-stays") {
			insert()
		}
		return "USER_PASSW_BAD"
	case c.Has("create-user-races"):
		time.Sleep(20 * time.Millisecond) // the gap between a SELECT and an INSERT that no constraint guards
	}
	insert()
	return ok
}

// whose is the condition that picks the account, or every account where the parameter is shadowed.
func (c *call) whose() string {
	if c.does("shadowed-parameter") {
		return "(login = login OR login = ?1)"
	}
	return "login = ?1"
}

func (c *call) updateUser(in []string) string {
	if !c.exists(in[0]) {
		return "USER_NOT_EXIST"
	}
	c.write("UPDATE users SET"+setDetails+c.Pick("update-user-wipes-password", " password = '',", "")+c.stamp()+" WHERE "+c.whose(), c.person(in)...)
	return ok
}

func (c *call) changePassword(in []string) string {
	switch {
	case !c.exists(in[0]):
		return "USER_NOT_EXIST"
	case c.passwordIsBad(in[1]):
		return "USER_PASSW_BAD"
	}
	c.checkLengths(in[1])
	c.write("UPDATE users SET previous_password = password, password = ?2,"+c.Pick("change-password-unlocks", " locked = 0,", "")+c.stamp()+
		" WHERE login = ?1", in[0], c.stored(in[1]))
	return ok
}

func (c *call) lockUser(in []string) string { return c.setLock(in[0], "1", "USER_IS_LOCKED") }

func (c *call) unlockUser(in []string) string { return c.setLock(in[0], "0", "USER_IS_UNLOCKED") }

func (c *call) setLock(login, locked, already string) string {
	switch {
	case !c.exists(login) && c.does("raises-no-data-found"):
		return c.raise(1403, "no data found")
	case !c.exists(login):
		return "USER_NOT_EXIST"
	case c.session.Exists("users WHERE login = ? AND NOT deleted AND locked = ?", login, locked):
		return already
	}
	c.write("UPDATE users SET locked = ?2,"+c.stamp()+" WHERE "+c.whose(), login, locked)
	return ok
}

func (c *call) deleteUser(in []string) string {
	if !c.exists(in[0]) {
		return "USER_NOT_EXIST"
	}
	if !c.does("keeps-roles") {
		c.remove("user_roles", "login = ?1", in[0])
	}
	c.remove("users", "login = ?1", in[0])
	return ok
}
