// Package columns guesses from their names and types what the columns of a supplier's view are.
package columns

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Two more things that a column can be.
const (
	Changed config.Field = "changed"
	Deleted config.Field = "deleted"
)

// meaning is how to know a column.
type meaning struct {
	field config.Field
	// names are what suppliers call it, folded, the likeliest first. Stem is for those who call it something else.
	names string
	stem  *regexp.Regexp
	fits  func(oracle.Column) bool
}

func isFlag(c oracle.Column) bool       { return c.IsText() || c.IsNumber() }
func isFlagOrDate(c oracle.Column) bool { return isFlag(c) || c.IsTime() }
func isHash(c oracle.Column) bool       { return c.IsText() || c.Type == "RAW" }

var (
	isText, isTime = oracle.Column.IsText, oracle.Column.IsTime
	stem           = regexp.MustCompile
	endOfValidity  = stem(`(valid|plat|effective|zaznam).*(to|do|until|till)$|^(dat|datum|date)(do|to)$|enddate|konec|expir|ukonc`)
)

// meanings are in the order in which they may claim a column by its stem.
var meanings = []meaning{
	{
		Changed,
		"changedat changed lastchange lastchanged lastmodified modified modifiedat modifieddate lastupdate lastupdated lastupdatedate " +
			"updatedat updated datumzmeny zmeneno poslednizmena datumposlednizmeny datzmeny caszmeny zmena datumaktualizace aktualizovano",
		stem(`zmen|chang|modif|updat|aktualiz`), isTime,
	},
	{config.ManagerID, "managerid manager nadrizeny idnadrizeneho vedouci", stem(`manager|nadriz|vedouc`), isText},
	{
		config.EmployeeType, "employeetype typuzivatele typzamestnance usertype typ",
		stem(`(typ|druh).*(uziv|zam|user|empl)|(user|empl).*type`), isText,
	},
	{
		config.UserID,
		"login username userlogin userid uzivatel uzivatelskejmeno prihlasovacijmeno loginname adusername uzivatelid iduzivatele " +
			"koduzivatele ucet", stem(`^(id|fk)(uziv|user)|^(uziv|user).*id$|^(uziv|user|usr).*login$`), isFlag,
	},
	{config.RoleInstance, "roleinstance instancerole instance", stem(`instanc`), isText},
	{
		config.Role, "role rolecode kodrole typovarole typerole roleid idrole rolename nazevrole", stem(`^(id|fk|kod)rol|^rol.*(id|kod)$`),
		isFlag,
	},
	{config.Workplace, "workplace workplacecode pracoviste kodpracoviste pracusek pracovniusek usek workplaceid idpracoviste lokalita",
		stem(`^(id|fk|kod)(prac|usek|workpl)|^(prac|usek).*(id|kod)$`), isFlag},
	{config.Code, "code kod id", nil, isFlag},
	{config.FirstName, "firstname jmeno krestnijmeno givenname", stem(`firstname|krestni`), isText},
	{config.LastName, "lastname prijmeni surname familyname", stem(`lastname|prijmeni`), isText},
	{config.Organization, "organization organisation organizace org", stem(`organi[sz]`), isText},
	{config.Email, "email mail emailaddress", stem(`mail`), isText},
	{config.Telephone, "telephone phone telefon tel phonenumber", stem(`phone|telefon`), isFlag},
	{config.Locked, "locked islocked userlocked zamceno zamcen zamceny uzamcen blokovan stav status aktivni active isactive enabled",
		stem(`lock|zamc|zamk|blok`), isFlagOrDate},
	{
		config.StartDate, "startdate validfrom platnostod platiod datumod zacatekplatnosti",
		stem(`(valid|plat|effective).*(from|od)$|^(dat|date)(od|from)$|start`), isTime,
	},
	{config.EndDate, "enddate validto platnostdo platido datumdo konecplatnosti", endOfValidity, isTime},
	{config.Password, "password passwordhash userpassword heslo heslohash pwd", nil, isHash},
	{
		Deleted, "deleted isdeleted deletedat smazano smazan smazany zruseno zrusen datumsmazani", stem(`delet|smaz|zrus|remov|odebr`),
		isFlagOrDate,
	},
}

// Fields is the columns that were recognised.
type Fields map[config.Field]oracle.Column

// Has reports whether all the fields were.
func (f Fields) Has(fields ...config.Field) bool {
	return !slices.ContainsFunc(fields, func(field config.Field) bool { return f[field].Name == "" })
}

func (f Fields) claims(column oracle.Column) bool {
	for _, claimed := range f {
		if claimed == column {
			return true
		}
	}
	return false
}

// Recognise goes by whole names first, and then by stems among the columns that are left.
func Recognise(columns []oracle.Column) Fields {
	fields := Fields{}
	for _, m := range meanings {
		for name := range strings.FieldsSeq(m.names) {
			fields.claim(m, columns, func(column oracle.Column) bool { return text.Fold(column.Name) == name })
		}
	}
	for _, m := range meanings {
		fields.claim(m, columns, func(column oracle.Column) bool {
			name := text.Fold(column.Name)
			return m.stem != nil && m.stem.MatchString(name) && !aboutSomethingElse.MatchString(name) && !fields.claims(column)
		})
	}
	// One date column that nothing else claims is very likely the last change.
	dates := slices.DeleteFunc(slices.Clone(columns), func(column oracle.Column) bool { return !column.IsTime() || fields.claims(column) })
	if !fields.Has(Changed) && len(dates) == 1 {
		fields[Changed] = dates[0]
	}
	return fields
}

// aboutSomethingElse marks columns such as LOCKED_BY, DUVOD_ZRUSENI and PASSWORD_CHANGED.
var aboutSomethingElse = stem(`by$|kym|kdo|duvod|reason|count|pocet|pass|hesl|pwd`)

// claim takes the first column that matches. Beside a text key, a numeric one is a surrogate.
func (f Fields) claim(m meaning, columns []oracle.Column, matches func(oracle.Column) bool) {
	isKey := m.field == config.UserID || m.field == config.Role || m.field == config.Workplace || m.field == config.Code
	for _, column := range columns {
		held, taken := f[m.field]
		if m.fits(column) && matches(column) && (!taken || isKey && held.IsNumber() && column.IsText()) {
			f[m.field] = column
		}
	}
}

// Deletion guesses how a view marks deleted rows, without a look at its rows.
func Deletion(kind config.ViewKind, columns []oracle.Column) (column oracle.Column, how config.Deleted, found bool) {
	fields := Recognise(columns)
	column, found = fields[Deleted]
	if found {
		return column, config.Deleted{Column: sqlname.Name{column.Name}.String(), Value: yes(column)}, true
	}
	// The end of a row's own validity. That of a person's account is something else.
	for _, column := range columns {
		isAccountsEnd := kind == config.UsersView && column == fields[config.EndDate]
		if column.IsTime() && endOfValidity.MatchString(text.Fold(column.Name)) && !isAccountsEnd &&
			!aboutSomethingElse.MatchString(text.Fold(column.Name)) {
			return column, config.Deleted{Column: sqlname.Name{column.Name}.String(), When: config.WhenPassed}, true
		}
	}
	for _, column := range columns {
		if MarksLive(kind, column) {
			return column, config.Deleted{Column: sqlname.Name{column.Name}.String(), Value: no(column)}, true
		}
	}
	return column, how, false
}

var currentRow, activeRow = stem(`^(is|je)?(current|aktualni|latest)(flag|row)?$`), stem(
	`^(is|je)?(active|aktivni|valid|platn[ya])(flag)?$`)

// MarksLive reports a flag whose yes is a live row. An account that is not active is locked rather than deleted.
func MarksLive(kind config.ViewKind, column oracle.Column) bool {
	name := text.Fold(column.Name)
	return isFlag(column) && (currentRow.MatchString(name) || kind == config.UserRolesView && activeRow.MatchString(name))
}

func no(column oracle.Column) string {
	if column.IsNumber() {
		return "0"
	}
	return "N"
}

var czechDeletion = stem(`smaz|zrus|odebr`)

// yes guesses a flag's value from its type and the language of its name. A date has none.
func yes(column oracle.Column) string {
	switch {
	case column.IsTime():
		return ""
	case column.IsNumber():
		return "1"
	case czechDeletion.MatchString(text.Fold(column.Name)):
		return "A"
	}
	return "Y"
}

// GuessDeleted spells the likely setting for a view that is known to keep its deleted rows.
// An account's EndDate is suggested only if the deletion moved it.
func GuessDeleted(kind config.ViewKind, columns []oracle.Column, endMoved bool) string {
	_, how, found := Deletion(kind, columns)
	if end, hasEnd := Recognise(columns)[config.EndDate]; !found && hasEnd && endMoved {
		how, found = config.Deleted{Column: sqlname.Name{end.Name}.String(), When: config.WhenPassed}, true
	}
	switch {
	case !found:
		return ""
	case how.When != "":
		return "{column: " + how.Column + ", when: " + how.When + "}"
	case how.Value != "":
		return "{column: " + how.Column + `, value: "` + how.Value + `"}`
	}
	return "{column: " + how.Column + "}"
}
