// Package directory is the mock supplier's use of ADB: authorization code that reads an XML fixture,
// behind a probe.
package directory

import (
	"bytes"
	"encoding/xml"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/idmcheck/idmcheck/mocks/trait"
)

type coded struct {
	Code   string `xml:"code,attr"`
	Parent string `xml:"parent,attr"`
	// Parts are an application's type roles, or a type role's application roles.
	Parts []coded `xml:",any"`
}

type assignment struct {
	Application string `xml:"application,attr"`
	TypeRole    string `xml:"typeRole,attr"`
	Workplace   string `xml:"workplace,attr"`
}

type user struct {
	Login       string       `xml:"login,attr"`
	Password    string       `xml:"password,attr"`
	Active      string       `xml:"active,attr"`
	Assignments []assignment `xml:"assignment"`
}

type directory struct {
	trait.Set    `xml:"-"`
	Workplaces   []coded `xml:"workplace"`
	Applications []coded `xml:"application"`
	Users        []user  `xml:"user"`
}

func load(file string, traits trait.Set) (*directory, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	if traits.Has("adb-ignores-entities") {
		data = bytes.ReplaceAll(data, []byte("&lt;"), []byte("&amp;lt;"))
	}
	d, decoder := &directory{Set: traits}, xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = charset.NewReaderLabel
	err = decoder.Decode(d)
	if traits.Has("adb-uses-partial-file") {
		err = nil
	}
	// Nothing outside the fixtures that ship with idmcheck is known to this one.
	if traits.Has("adb-canned-answers") {
		d.Users = slices.DeleteFunc(d.Users, func(u user) bool { return len(u.Login) == 8 && u.Login[0] == 'u' })
	}
	if traits.Has("adb-first-users-only") {
		d.Users = d.Users[:min(len(d.Users), 25)]
	}
	return d, err
}

func (d *directory) user(login string) (user, bool) {
	index := slices.IndexFunc(d.Users, func(u user) bool {
		wild, _ := path.Match(login, u.Login)
		switch {
		case d.Has("adb-finds-nobody"):
			return false
		case d.Has("adb-matches-prefix"):
			return strings.HasPrefix(u.Login, login)
		case d.Has("adb-wrong-encoding"):
			return u.Login == strings.Map(asciiOnly, login)
		case d.Has("adb-ignores-login-case"):
			return strings.EqualFold(u.Login, login)
		}
		return d.same(logins, u.Login, login) || wild && d.Has("adb-filter-injection")
	})
	if index < 0 {
		return user{}, false
	}
	return d.Users[index], true
}

func asciiOnly(r rune) rune { return min(r, '~') }

func (d *directory) active(login string) (user, bool) {
	u, found := d.user(login)
	return u, found && (u.Active != "false" || d.Has("adb-ignores-inactive"))
}

func (d *directory) authenticate(login, password string) bool {
	u, active := d.active(login)
	switch {
	case !active || d.Has("adb-hashes-twice"):
		return false
	case password == "":
		return d.Has("adb-accepts-empty-password")
	case d.Has("adb-compares-eight-characters"):
		return strings.HasPrefix(password, u.Password[:8])
	case d.Has("adb-ignores-password-case"):
		return strings.EqualFold(password, u.Password)
	case d.Has("adb-accepts-anyones-password"):
		return slices.ContainsFunc(d.Users, func(other user) bool { return other.Password == password })
	}
	return password == u.Password
}

func (d *directory) parent(code string) string {
	for _, workplace := range d.Workplaces {
		if d.same(workplaces, workplace.Code, code) {
			return workplace.Parent
		}
	}
	return ""
}

func (d *directory) above(held, asked string) bool {
	return asked != "" && (d.same(workplaces, held, asked) || d.above(held, d.parent(asked)))
}

func declared(all []coded, code string) bool {
	return slices.ContainsFunc(all, func(one coded) bool { return one.Code == code })
}

func (d *directory) covers(held, asked string) bool {
	switch {
	case d.Has("adb-numeric-workplace"):
		number, _ := strconv.Atoi(asked)
		asked = strconv.Itoa(number)
	case d.Has("adb-unknown-workplace-is-top") && !declared(d.Workplaces, asked):
		asked = "0"
	case d.Has("adb-region-from-digits") && len(asked) == 4 && asked[:2] == held:
		return true
	case d.Has("adb-no-inheritance"):
		return held == asked
	case d.Has("adb-leaks-upward") && d.above(asked, held), d.Has("adb-leaks-sideways") && d.parent(held) == d.parent(asked):
		return true
	}
	return d.above(held, asked)
}

func (d *directory) expand(a assignment) (roles []string) {
	if d.Has("adb-returns-type-roles") {
		return []string{a.TypeRole}
	}
	for _, application := range d.Applications {
		if application.Code != a.Application && !d.Has("adb-type-roles-in-one-list") {
			continue
		}
		for _, typeRole := range application.Parts {
			for _, role := range typeRole.Parts {
				if d.same(typeRoles, typeRole.Code, a.TypeRole) {
					roles = append(roles, role.Code)
				}
			}
		}
	}
	if len(roles) == 0 && d.Has("adb-unknown-type-role-is-a-role") {
		return []string{a.TypeRole}
	}
	return roles
}

func (d *directory) belongs(a assignment, application string) bool {
	switch {
	case d.Has("adb-ignores-application"), d.Has("adb-unknown-application-gets-all") && !declared(d.Applications, application):
		return true
	case d.Has("adb-own-application-only"):
		return a.Application == "FIN"
	}
	return d.same(applications, a.Application, application)
}

func (d *directory) roles(login, application, workplace string) []string {
	roles := []string{}
	u, active := d.active(login)
	if active && len(u.Assignments) == 0 && d.Has("adb-default-role") {
		return []string{application + "_HOST"}
	}
	for i, a := range u.Assignments {
		replaced := d.Has("adb-one-workplace-per-role") &&
			slices.ContainsFunc(u.Assignments[i+1:], func(later assignment) bool { return later.TypeRole == a.TypeRole })
		if !active || replaced || !d.belongs(a, application) || !d.covers(a.Workplace, workplace) {
			continue
		}
		for _, role := range d.expand(a) {
			if at := slices.Index(roles, role); at >= 0 && d.Has("adb-toggles-roles") {
				roles = slices.Delete(roles, at, at+1)
			} else {
				roles = append(roles, role)
			}
		}
		if d.Has("adb-first-type-role-only") {
			break
		}
	}
	return roles
}
