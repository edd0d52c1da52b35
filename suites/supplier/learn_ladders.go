package supplier

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/sample"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// ladders lists what to try for each parameter. One that has a setting has that value alone.
func (l *learner) ladders() []ladder {
	return []ladder{l.idLadder(), l.organizationLadder(), l.emailLadder(), l.telephoneLadder(), l.unlockedLadder(), l.passwordLadder()}
}

type shape = string

// shapes lists the shapes that a field has in two rows or more, the commonest first. Such a shape is nobody's own.
func (l *learner) shapes(field config.Field, shapeOf func(value string) string) []string {
	const enough = 2
	counts := map[shape]int{}
	for _, row := range l.commonest(l.Window(l.ctx).Users, field) {
		counts[shapeOf(strings.TrimSpace(row[0]))]++
	}
	maps.DeleteFunc(counts, func(found shape, count int) bool { return found == "" || count < 2 })
	shapes := slices.SortedFunc(maps.Keys(counts), func(a, b shape) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	return shapes[:min(len(shapes), enough)]
}

func (l *learner) idLadder() ladder {
	api, ids := l.API(), ladder{setting: "api.id_pattern"}
	add := func(shapes ...IDShape) {
		for _, shape := range shapes {
			_, unfit := sample.ParsePattern(shape.Pattern)
			if shape.Pattern == "" || unfit == nil && verdict.Of(func() { l.markedView(l.ctx) }).Passed() {
				ids.add(shape.Text(l.ShortestPrefixed()).EN, func(d *Dialect) { d.ID = shape })
			}
		}
	}
	switch {
	case api.IDPattern != "":
		add(IDShape{Pattern: api.IDPattern})
	case api.Prefix != "":
		for _, length := range []int{7, 8, 11} {
			add(IDShape{Pattern: api.Prefix + "[A-Z0-9]{" + strconv.Itoa(max(0, length-len(api.Prefix))) + "}"})
		}
		add(IDShape{}, IDShape{Lower: true})
	default:
		add(IDShape{Pattern: PersonalID}, IDShape{}, IDShape{Pattern: TechnicalID})
		for _, pattern := range l.shapes(config.UserID, sample.PatternOf) {
			add(IDShape{Pattern: pattern})
		}
		add(IDShape{Lower: true}, IDShape{Pattern: NumericID}, IDShape{Pattern: `idm[a-z]{4}`}, IDShape{Pattern: `i[a-z]{2}[0-9]{2}`})
	}
	return ids
}

func (l *learner) organizationLadder() ladder {
	api, users, pairs := l.API(), l.Window(l.ctx).Users, ladder{setting: "api.organization, api.employee_type"}
	add := func(organization, employeeType string) {
		organization, employeeType = cmp.Or(api.Organization, organization), cmp.Or(api.EmployeeType, employeeType)
		pairs.add(Spell(organization)+", "+Spell(employeeType), func(d *Dialect) {
			d.Organization, d.EmployeeType = organization, employeeType
		})
	}
	commonest := func(field config.Field, usual string) string {
		return cmp.Or(append(slices.Concat(l.commonest(users, field)...), usual)...)
	}
	add(commonest(config.Organization, usualOrganization), commonest(config.EmployeeType, usualEmployeeType))
	add(usualOrganization, usualEmployeeType)
	add("", "")
	return pairs
}

func (l *learner) emailLadder() ladder {
	emails := ladder{setting: "api.email"}
	templates := []string{l.API().Email}
	if templates[0] == "" {
		templates = append(l.shapes(config.Email, func(address string) string {
			_, domain, _ := strings.Cut(strings.ToLower(address), "@")
			return domain
		}), "vzp.cz", "")
		slices.SortStableFunc(templates, func(a, b string) int { return rank(a == "vzp.cz") - rank(b == "vzp.cz") })
	}
	for _, template := range templates {
		emails.add(Spell(template), func(d *Dialect) { d.Email = template })
	}
	return emails
}

// rank sorts what holds before what does not.
func rank(holds bool) int {
	if holds {
		return 0
	}
	return 1
}

var (
	countryCode = regexp.MustCompile(`^(\+|00)420`)
	digit       = regexp.MustCompile(`\d`)
	onlyNumber  = regexp.MustCompile(`^[#\s()/.+-]+$`)
)

func telephoneShape(number string) string {
	country := countryCode.FindString(number)
	rest := digit.ReplaceAllString(number[len(country):], "#")
	if !onlyNumber.MatchString(rest) {
		return ""
	}
	return country + strings.Replace(rest, "#", "2", 1)
}

func (l *learner) telephoneLadder() ladder {
	numbers := ladder{setting: "api.telephone"}
	templates := []string{l.API().Telephone}
	if templates[0] == "" {
		templates = slices.Concat(
			[]string{usualTelephone},
			l.shapes(config.Telephone, telephoneShape),
			[]string{"+420222######", "+420 222 ### ###"},
		)
		templates = slices.DeleteFunc(templates, func(template string) bool { return template == "2########" })
	}
	for _, template := range templates {
		numbers.add(template, func(d *Dialect) { d.Telephone = template })
	}
	return numbers
}

func (l *learner) unlockedLadder() ladder {
	values := ladder{setting: "api.user_locked"}
	var seen []string
	if l.API().UserLocked == (config.LockValues{}) && !l.Window(l.ctx).Users.isDate(config.Locked) {
		seen = slices.Concat(l.commonest(l.Window(l.ctx).Users, config.Locked)...)
	}
	pairs := l.lockPairs(config.LockValues{})
	slices.SortStableFunc(pairs, func(a, b config.LockValues) int {
		return rank(slices.Contains(seen, a.Unlocked)) - rank(slices.Contains(seen, b.Unlocked))
	})
	for _, pair := range pairs {
		values.add(pair.Unlocked, func(d *Dialect) { d.UserLocked = pair })
	}
	return values
}

// passwordLadder is for an application that refuses a long password with no code of its own.
func (l *learner) passwordLadder() ladder {
	passwords := ladder{setting: "api.password"}
	if l.API().Password != "" {
		passwords.add(secret.Mask, func(*Dialect) {})
		return passwords
	}
	for _, model := range []secret.Value{usualPassword, "Aa9aaAa9"} {
		passwords.add(describePassword(string(model)).EN, func(d *Dialect) { d.Password = model })
	}
	return passwords
}
