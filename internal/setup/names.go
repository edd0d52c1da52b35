package setup

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Two more things that a column can be.
const (
	changedField config.Field = "changed"
	deletedField config.Field = "deleted"
)

// usualNames gives what suppliers call each column, folded, the likeliest first.
var usualNames = map[config.Field]string{
	config.UserID:       "login username userlogin userid uzivatel uzivatelskejmeno prihlasovacijmeno loginname adusername uzivatelid iduzivatele koduzivatele ucet",
	config.Role:         "role rolecode kodrole typovarole typerole roleid idrole rolename nazevrole",
	config.Workplace:    "workplace workplacecode pracoviste kodpracoviste pracusek pracovniusek usek workplaceid idpracoviste lokalita",
	config.Code:         "code kod id",
	config.FirstName:    "firstname jmeno krestnijmeno givenname",
	config.LastName:     "lastname prijmeni surname familyname",
	config.Organization: "organization organisation organizace org",
	config.EmployeeType: "employeetype typuzivatele typzamestnance usertype",
	config.ManagerID:    "managerid manager nadrizeny idnadrizeneho vedouci",
	config.Email:        "email mail emailaddress",
	config.Telephone:    "telephone phone telefon tel phonenumber",
	config.Locked:       "locked islocked userlocked zamceno zamcen zamceny uzamcen blokovan stav status aktivni active isactive enabled",
	config.StartDate:    "startdate validfrom platnostod platiod datumod zacatekplatnosti",
	config.EndDate:      "enddate validto platnostdo platido datumdo konecplatnosti",
	config.Password:     "password passwordhash userpassword heslo heslohash pwd",
	changedField: "changedat changed lastchange lastchanged lastmodified modified modifiedat modifieddate lastupdate lastupdated lastupdatedate updatedat updated " +
		"datumzmeny zmeneno poslednizmena datumposlednizmeny datzmeny caszmeny zmena datumaktualizace aktualizovano",
	deletedField: "deleted isdeleted deletedat smazano smazan smazany zruseno zrusen datumsmazani",
}

var (
	roleTable      = regexp.MustCompile(`rol`)
	workplaceTable = regexp.MustCompile(`workplace|pracovi|usek|lokalit`)
	meantForIDM    = regexp.MustCompile(`idm|oim`)
)

// candidate is a table or view, with the columns that were recognised.
type candidate struct {
	oracle.Described
	fields map[config.Field]oracle.Column
}

func recognise(table oracle.Described) candidate {
	c := candidate{table, map[config.Field]oracle.Column{}}
	for field, names := range usualNames {
		isDate := field == changedField || field == config.StartDate || field == config.EndDate
		isKey := field == config.UserID || field == config.Workplace
		for _, name := range slices.Backward(strings.Fields(names)) {
			for _, column := range table.Columns {
				// A numeric key is only a fallback: beside a login, USER_ID is a surrogate.
				_, taken := c.fields[field]
				if text.Fold(column.Name) == name && (field == deletedField || column.IsTime() == isDate) && (!isKey || !taken || column.IsText()) {
					c.fields[field] = column
				}
			}
		}
	}
	// One date column that nothing else claims is very likely the last change.
	dates := slices.DeleteFunc(slices.Clone(table.Columns), func(column oracle.Column) bool {
		return !column.IsTime() || column == c.fields[config.StartDate] || column == c.fields[config.EndDate] || column == c.fields[deletedField]
	})
	if !c.has(changedField) && len(dates) == 1 {
		c.fields[changedField] = dates[0]
	}
	return c
}

func (c candidate) has(fields ...config.Field) bool {
	return !slices.ContainsFunc(fields, func(field config.Field) bool { return c.fields[field].Name == "" })
}

// kind says what the table looks like, if anything, and gives a codebook its key.
func (c candidate) kind() config.ViewKind {
	name := text.Fold(c.Name)
	keyed := func(field config.Field, named *regexp.Regexp) bool {
		if !c.has(field) && c.has(config.Code) && named.MatchString(name) {
			c.fields[field] = c.fields[config.Code]
		}
		return c.has(field)
	}
	switch {
	case name == "gmusers":
		return ""
	case c.has(config.UserRolesView.Key()...):
		return config.UserRolesView
	case c.has(config.UserID) && !c.has(config.Role):
		return config.UsersView
	case c.has(config.UserID):
		return ""
	case keyed(config.Role, roleTable):
		return config.RolesView
	case keyed(config.Workplace, workplaceTable):
		return config.WorkplacesView
	case c.has(config.Code, changedField):
		return config.CodebookView
	}
	return ""
}

func (c candidate) score(apiOwner string) int {
	score := len(c.fields)
	for _, good := range []bool{c.Owner == apiOwner, c.has(changedField), meantForIDM.MatchString(text.Fold(c.Name))} {
		if good {
			score += 10
		}
	}
	return score
}
