package store

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

// licensedRoom is how many accounts the style licensed allows beside those that it starts with.
const licensedRoom = 12

var (
	personalLogin = regexp.MustCompile(`^[a-z]{5}\d\d$`)
	onlyDigits    = regexp.MustCompile(`^\d+$`)
)

func (c *call) violate(constraint string) {
	c.raise(2290, "check constraint (APP."+constraint+") violated")
}

// admit raises what keeps a new account out, whatever its details.
func (c *call) admit(login string) {
	switch {
	case c.Has("ids-of-8") && len(login) > 8, c.Has("ids-of-12") && len(login) > 12, c.Has("short-id-column") && len(login) > 20:
		c.raise(12899, `value too large for column "APP"."USERS"."LOGIN"`)
	case c.Has("personal-ids") && !personalLogin.MatchString(strings.ToLower(login)):
		c.violate("LOGIN_SHAPE")
	case c.Has("licensed") && c.session.Exists("users WHERE NOT deleted LIMIT 1 OFFSET "+strconv.Itoa(c.people+licensedRoom-1)):
		c.raise(20010, "the licence allows no more accounts")
	}
}

// meansLocked reads UserLocked. A style that has values of its own takes no others.
func (c *call) meansLocked(userLocked string) string {
	yes := c.Pick("numeric-lock", "1", c.Pick("czech-lock", "A", "Y"))
	if c.Has("czech-lock") && userLocked != "A" && userLocked != "N" {
		c.violate("LOCKED_FLAG")
	}
	if (userLocked == yes) != c.Has("lock-values-swapped") && !c.does("ignores-locked") {
		return "1"
	}
	return "0"
}

// person applies the styles and defects that refuse or alter a person's details.
func (c *call) person(in []string) []string {
	in = slices.Clone(in)
	c.checkLengths(in...)
	c.refuseDetails(in)
	c.spoilDetails(in)
	if c.Has("upper-case-surnames") {
		in[lastName] = strings.ToUpper(in[lastName])
	}
	if c.Has("tidy-telephones") {
		in[telephone] = strings.ReplaceAll(strings.TrimPrefix(in[telephone], "+420"), " ", "")
	}
	if c.Has("clears-manager") && !c.isLive(in[manager]) {
		in[manager] = ""
	}
	if c.Has("open-ended-dates") {
		in[startDate] = cmp.Or(in[startDate], time.Now().In(engine.Zone).Format(tns.TimeLayout))
		in[endDate] = cmp.Or(in[endDate], endOfTime)
	}
	return in
}

const endOfTime = "9999-12-31 00:00:00.000000"

func (c *call) refuseDetails(in []string) {
	isCode := func(column string, place int) bool {
		return c.session.Exists("users WHERE login = '"+TestLogin+"' AND "+column+" = ?", in[place])
	}
	switch {
	case c.does("requires-email") && in[email] == "":
		c.raise(1400, `cannot insert NULL into ("APP"."USERS"."EMAIL")`)
	case c.Has("required-organization", "organization-not-null") && (in[organization] == "" || in[employeeType] == ""):
		c.raise(1400, `cannot insert NULL into ("APP"."USERS"."ORGANIZATION")`)
	case c.Has("organization-codes") && (in[organization] != "" && !isCode("organization", organization) ||
		in[employeeType] != "" && !isCode("employee_type", employeeType)):
		c.raise(2291, "integrity constraint (APP.USERS_ORGANIZATION) violated - parent key not found")
	case c.Has("manager-must-exist") && in[manager] != "" && !c.isLive(in[manager]):
		c.raise(2291, "integrity constraint (APP.USERS_MANAGER) violated - parent key not found")
	case c.does("concatenates-sql") && strings.Contains(in[lastName], "'"):
		c.raise(917, "missing comma")
	case c.Has("short-name-columns") && len([]rune(in[lastName])) > 20, c.Has("short-email-column") && len(in[email]) > 30:
		c.raise(12899, `value too large for column "APP"."USERS"."LAST_NAME"`)
	case c.Has("telephones-in-one-field") && len(in[telephone]) > 40:
		c.raise(12899, `value too large for column "APP"."USERS"."PHONE"`)
	case c.Has("vzp-emails") && in[email] != "" && !strings.HasSuffix(in[email], "@vzp.cz"):
		c.violate("EMAIL_DOMAIN")
	case c.Has("telephone-as-number") && !onlyDigits.MatchString(in[telephone]):
		c.raise(1722, "invalid number")
	case c.Has("unique-telephones") && c.session.Exists("users WHERE phone = ? AND login <> ?", in[telephone], in[0]):
		c.raise(1, "unique constraint (APP.USERS_PHONE) violated")
	case in[endDate] == "" &&
		(c.Has("american-date-literal") && c.session.HasCzechDates() || c.Has("czech-date-literal") && !c.session.HasCzechDates()):
		c.raise(1843, "not a valid month")
	}
}

func (c *call) spoilDetails(in []string) {
	switch {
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
}

func (c *call) passwordIsBad(login, password string) bool {
	isPunctuation := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return password == "" ||
		c.Has("password-policy") && (len(password) < 14 || !strings.ContainsAny(password, "!#")) ||
		c.Has("passwords-of-8") && len(password) > 8 ||
		c.Has("no-punctuation-in-passwords") && strings.ContainsFunc(password, isPunctuation) ||
		c.Has("password-history") && c.session.Exists("old_passwords WHERE login = ? AND password = ?", login, c.stored(password))
}

func (c *call) rememberPassword(login, password string) {
	if c.Has("password-history") {
		c.write("INSERT INTO old_passwords VALUES (?, ?)", login, c.stored(password))
	}
}
