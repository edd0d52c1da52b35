package store

import (
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/mocks/engine"
)

// The places of the details among the parameters of CreateUser and UpdateUser, and of the dates once UserLocked is taken out.
const (
	firstName = 1 + iota
	lastName
	organization
	employeeType
	manager
	email
	telephone
	afterDetails
	startDate = afterDetails
	endDate   = afterDetails + 1
)

// setDetails is the assignments of a person's details, over the parameters of UpdateUser.
func (c *call) setDetails() string {
	return " first_name = ?2, last_name = ?3, organization = ?4, employee_type = ?5, manager = ?6, email = ?7, " +
		"phone = ?8, start_date = ?9," +
		c.Pick(c.slug+"-uses-nvl", " end_date = coalesce(?10, end_date),", " end_date = ?10,")
}

func (c *call) createUser(in []string) string {
	login, userLocked, password := in[0], in[afterDetails], in[afterDetails+3]
	if c.does("upper-cases-id") {
		login = strings.ToUpper(login)
	}
	details := slices.Concat([]string{login}, in[1:afterDetails], in[afterDetails+1:afterDetails+3])
	switch {
	case c.isLive(login):
		if c.Has("refused-create-overwrites") {
			c.storeAccount(details, userLocked, password)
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
	case c.passwordIsBad(login, password):
		if c.Has("refused-create-stays") {
			c.storeAccount(details, userLocked, password)
		}
		return "USER_PASSW_BAD"
	case c.Has("create-user-races"):
		time.Sleep(20 * time.Millisecond) // the gap between a SELECT and an INSERT that no constraint guards
	}
	c.admit(login)
	c.storeAccount(details, userLocked, password)
	if c.Has("base-role") {
		c.assign(login, baseRole, c.workplaces()[0])
	}
	return ok
}

func (c *call) storeAccount(details []string, userLocked, password string) {
	login, locked := details[0], c.meansLocked(userLocked)
	insert := func() {
		// Most styles revive the deleted row, and one keeps it as history.
		isNew := !c.session.Exists("users WHERE login = ? AND deleted", login) || c.keepsOldRows()
		if isNew && (!c.isLive(login) || c.Has("create-user-races")) {
			c.write("INSERT INTO users (login, lives) SELECT ?1, count(*) FROM users WHERE login = ?1", login)
		} else if !c.isLive(login) {
			c.write("UPDATE users SET deleted = 0 WHERE login = ?", login)
		}
	}
	if c.does("leaves-row") {
		insert()
	}
	values := append(c.person(details), locked, c.stored(password))
	if !c.does("leaves-row") {
		insert()
	}
	c.write("UPDATE users SET"+c.setDetails()+" locked = ?11, lives = lives + 1, previous_password = NULL,"+
		c.Pick("create-again-keeps-password", " password = coalesce(password, ?12),", " password = ?12,")+
		c.stamp()+" WHERE login = ?1 AND NOT deleted", values...)
	c.rememberPassword(login, password)
}

func (c *call) keepsOldRows() bool { return c.Has("user-history", "lock-user-locks-old-row") }

// whose is the condition that picks the account, and with some defects others too.
func (c *call) whose() string {
	switch {
	case c.does("shadowed-parameter"):
		return "NOT deleted AND (login = login OR login = ?1)"
	case c.does("matches-prefix"):
		return "NOT deleted AND login LIKE ?1 || '%'"
	case c.does("uses-like"):
		return "NOT deleted AND login LIKE ?1"
	case c.does("compares-20-characters"):
		return "NOT deleted AND substr(login, 1, 20) = substr(?1, 1, 20)"
	case c.does("locks-old-row"):
		return "rowid = (SELECT min(rowid) FROM users WHERE login = ?1)"
	}
	return "NOT deleted AND login = ?1"
}

func (c *call) updateUser(in []string) string {
	if !c.exists(in[0]) {
		return "USER_NOT_EXIST"
	}
	values := c.person(in)
	stamp := c.stamp()
	switch {
	case c.does("stamps-only-names"): // a trigger with a list of columns
		stamp = " changed = CASE WHEN first_name <> ?2 OR last_name <> ?3 THEN " + c.now() + " ELSE changed END"
	case c.does("stamp-misses-null"): // a trigger that compares with <>
		stamp = " changed = CASE WHEN first_name <> ?2 OR last_name <> ?3 OR organization IS NOT ?4 " +
			"OR employee_type IS NOT ?5 OR manager IS NOT ?6 OR email IS NOT ?7 OR phone <> ?8 " +
			"OR start_date <> ?9 OR end_date <> ?10 THEN " + c.now() + " ELSE changed END"
	}
	if c.does("transfer-drops-roles") &&
		c.session.Exists("users WHERE login = ? AND NOT deleted AND organization <> ?", in[0], in[organization]) {
		c.remove("user_roles", "login = ?", in[0])
	}
	if c.does("transfers-staff") {
		c.write("UPDATE users SET organization = ?2,"+c.stamp()+" WHERE manager = ?1 AND organization <> ?2", in[0], in[organization])
	}
	c.write("UPDATE users SET"+c.setDetails()+c.Pick("update-user-wipes-password", " password = '',", "")+stamp+" WHERE "+c.whose(),
		values...)
	return ok
}

func (c *call) changePassword(in []string) string {
	switch {
	case !c.exists(in[0]):
		return "USER_NOT_EXIST"
	case c.passwordIsBad(in[0], in[1]):
		return "USER_PASSW_BAD"
	}
	c.checkLengths(in[1])
	c.write("UPDATE users SET previous_password = password, password = ?2,"+c.stamp()+" WHERE "+c.whose(), in[0], c.stored(in[1]))
	c.rememberPassword(in[0], in[1])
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
	c.write("UPDATE users SET locked = ?2, locked_at = "+engine.SysdateSQL+","+c.stamp()+" WHERE "+c.whose(), login, locked)
	return ok
}

func (c *call) deleteUser(in []string) string {
	if !c.exists(in[0]) {
		return "USER_NOT_EXIST"
	}
	if !c.does("keeps-roles") {
		c.remove("user_roles", c.whose(), in[0])
	}
	if c.Has("clears-manager") {
		c.write("UPDATE users SET manager = NULL,"+c.stamp()+" WHERE manager = ?", in[0])
	}
	if c.does("leaves-staff-unstamped") {
		c.write("UPDATE users SET manager = NULL WHERE manager = ?", in[0])
	}
	if c.Has("deletes-by-end-date") {
		c.write("UPDATE users SET end_date = "+engine.SysdateSQL+" WHERE "+c.whose(), in[0])
	}
	c.remove("users", c.whose(), in[0])
	return ok
}
