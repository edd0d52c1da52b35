package store

import (
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

const (
	// ok is how a body reports success, before the style spells it.
	ok           = "OK"
	unknownError = "OIM_UNKNOWN_ERROR"
	readOnly     = "may not perform insert/delete/update operation inside a READ ONLY transaction"
)

// call is one execution of a procedure.
type call struct {
	*Store
	session *engine.Call
	slug    string
	// raised is the exception, if the body has hit one.
	raised *tns.Error
	// unstamped is set if a mutation has this call forget the stamp.
	unstamped bool
}

// run wraps a body in what a supplier's EXCEPTION section does.
func (s *Store) run(p procedure, session *engine.Call, in []string) (string, error) {
	c := &call{Store: s, session: session, slug: p.slug}
	if s.Has("commits-first") {
		session.Commit()
	}
	if !s.Has("create-user-races") && !session.ReadOnly() {
		session.Lock()
	}
	switch {
	case c.does("declares-short-variable") && len(in[0]) > 30: // declarations are outside the handler
		return "", &tns.Error{Code: 6502, Message: "PL/SQL: numeric or value error: character string buffer too small"}
	case s.Has("lower-case-logins"):
		in[0] = strings.ToLower(in[0])
	case s.Has("upper-case-logins"):
		in[0] = strings.ToUpper(in[0])
	}
	if len(in) > manager && s.Has("lower-case-logins", "upper-case-logins") {
		in[manager] = s.Pick("lower-case-logins", strings.ToLower(in[manager]), strings.ToUpper(in[manager]))
	}
	result := c.mutated(p, in)
	switch {
	case c.raised != nil && (c.does("no-handler") || c.raised.Code == 1403):
		return "", c.raised
	case c.raised != nil && s.Has("logs-errors") && session.ReadOnly(): // the handler's own INSERT raises, above the first error
		return "", &tns.Error{Code: 1456, Message: readOnly + "\nORA-06512: at \"APP.IDM_API\", line 40\n" + c.raised.Error()}
	case c.raised != nil && !c.does("swallows-errors"):
		return unknownError, nil
	case c.raised != nil || result == ok:
		return c.success(), nil //nolint:nilerr // swallowing it is the defect
	case c.does("omits-"+slug(result)) &&
		slices.Contains([]string{"USER_NOT_EXIST", "USER_IS_LOCKED", "USER_IS_UNLOCKED", "ROLE_NOT_EXIST"}, result):
		return c.success(), nil // an UPDATE that touched no row, unnoticed
	case c.does("omits-" + slug(result)):
		return unknownError, nil // a constraint fired, and WHEN OTHERS caught it
	case result == "USER_NOT_EXIST" && c.slug == "update-user":
		return s.Pick("misspelt-code", "USER_NOT_EXISTS", result), nil
	}
	return result, nil
}

// does reports whether this procedure has a defect.
func (c *call) does(defect string) bool { return c.Has(c.slug + "-" + defect) }

func (c *call) success() string {
	switch {
	case c.slug == "lock-user" && c.Has("mixed-success"):
		return "LOCKED"
	case c.Has("success-null"):
		return ""
	}
	return c.Pick("success-zero", "0", ok)
}

func (c *call) raise(code int, message string) string {
	c.raised = &tns.Error{Code: code, Message: message}
	return ""
}

// write runs a change, unless Oracle would have raised an exception.
func (c *call) write(statement string, args ...string) {
	switch {
	case c.raised != nil || c.does("no-effect"):
	case c.session.ReadOnly():
		c.raise(1456, readOnly)
	case c.session.Faulty() || c.Broken():
		c.raise(12081, `update operation not allowed on table "APP"."USERS"`)
	case c.does("always-fails"):
		c.raise(1031, "insufficient privileges")
	default:
		c.session.Exec(statement, args...)
	}
}

// checkLengths raises what an INSERT of these values would.
func (c *call) checkLengths(values ...string) {
	if slices.ContainsFunc(values, func(value string) bool { return len(value) > 100 }) {
		c.raise(12899, `value too large for column "APP"."USERS"."LAST_NAME"`)
	}
}

// now is the SQLite expression that stamps a changed row.
func (c *call) now() string {
	if c.does("no-stamp") || c.unstamped {
		return longAgo
	}
	at := time.Now().In(engine.Zone)
	if c.Has("utc-stamp") {
		at = at.UTC()
	}
	if !c.Has("timestamp", "timestamp-with-zone") {
		at = at.Truncate(time.Second)
	}
	return engine.Literal(at.Format(tns.TimeLayout))
}

// stamp is the assignment that marks an updated row.
func (c *call) stamp() string { return " changed = max(coalesce(changed, ''), " + c.now() + ")" }

// remove deletes the rows of a table that meet a condition, in the supplier's style.
func (c *call) remove(table, condition string, args ...string) {
	c.write(c.Pick("hard-delete", "DELETE FROM "+table, "UPDATE "+table+" SET deleted = 1,"+c.stamp())+" WHERE NOT deleted AND "+condition,
		args...)
}

func (c *call) isLive(login string) bool { return c.session.Exists(ownRow, login) }

// exists is how the procedures look for an account, which with some defects misses one that is there.
func (c *call) exists(login string) bool {
	return c.session.Exists(
		ownRow+c.Pick("expired-is-missing", " AND NOT "+isExpired, "")+c.Pick("future-is-missing", " AND NOT "+isFuture, ""), login)
}
