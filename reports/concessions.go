package reports

import (
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Concession is something that a run did not demand, and the setting because of which.
type Concession struct {
	Setting string    `json:"setting"`
	Text    text.Text `json:"text"`
}

// Sentence names the setting and what it leaves out.
func (c Concession) Sentence() text.Text {
	return text.Join(": ", text.T(c.Setting, c.Setting), c.Text)
}

// lowering lists the settings that lower the bar: with the given value, or with any if there is none.
var lowering = []struct {
	key, value string
	effect     text.Text
}{
	{"views.incremental", "false", text.T(
		"faults of the last-change columns are only warnings",
		"chyby sloupců poslední změny jsou jen varováním")},
	{"gmusers.used", "false", text.T("GMUSERS is not checked", "GMUSERS se nekontroluje")},
	{"adb.inheritance", "false", text.T("a role need not cover the workplaces below it", "role nemusí platit pro podřízená pracoviště")},
	{"api.id_pattern", "", text.T("the shapes of VZP's logins are not tried", "tvary loginů VZP se nezkoušejí")},
	{"api.prefix", "", text.T("short logins such as abrai72 are not tried", "krátké loginy jako abrai72 se nezkoušejí")},
}

// Concessions lists what the run did not demand. It is worked out from the settings, so that older reports have it too.
func (r *Report) Concessions() (concessions []Concession) {
	for _, setting := range lowering {
		value := r.Setting(setting.key)
		isOldDefault := setting.key == "api.prefix" && r.Setting("views.reader") == "" && value == "IDMC"
		if value != "" && (setting.value == "" || setting.value == value) && !isOldDefault {
			concessions = append(concessions, Concession{setting.key + " = " + value, setting.effect})
		}
	}
	for _, field := range config.UsersView.Fields() {
		key := "views.users.columns." + string(field)
		if r.Setting(key) == config.Absent {
			concessions = append(concessions,
				Concession{key + " = " + config.Absent, text.T("this field is not compared", "toto pole se neporovnává")})
		} else if field != config.Password && r.lacksColumn(field) {
			concessions = append(concessions,
				Concession{key, text.T("not mapped, so this field is not compared", "nenamapováno, toto pole se proto neporovnává")})
		}
	}
	for _, list := range widening {
		if entries := r.entriesOf(list.key); len(entries) > 0 && r.Phase == standard.Produkce {
			concessions = append(concessions, Concession{list.key + " = " + strings.Join(entries, ", "), list.effect})
		}
	}
	if r.WaivedBy == OwnWaivers && slices.ContainsFunc(r.Checks, func(c Check) bool { return c.Status == Waived }) {
		concessions = append(concessions, Concession{"waivers", text.T(
			"the supplier's own waivers count for the technical verdict, but not for acceptance",
			"vlastní výjimky dodavatele platí pro technické hodnocení, nikoli pro akceptaci")})
	}
	for _, earlier := range r.PriorNotDemanded {
		if !slices.Contains(concessions, earlier) && !strings.HasPrefix(earlier.Setting, "waivers") {
			concessions = append(concessions, Concession{"--prior, " + earlier.Setting, earlier.Text})
		}
	}
	return concessions
}

// wideningList is a setting of which each entry lets more pass in Produkce.
type wideningList struct {
	key    string
	effect text.Text
}

var widening = []wideningList{
	{"gmusers.technical_accounts", text.T(
		"these accounts need no person, and may hold any role", "tyto účty nemusí patřit osobě a smějí mít jakoukoli roli")},
	{"gmusers.valid", text.T("people with this PLATNOST count as valid", "osoby s touto hodnotou PLATNOST se považují za platné")},
}

func isWidening(key string) bool {
	return slices.ContainsFunc(widening, func(list wideningList) bool { return list.key == key })
}

func (r *Report) entriesOf(key string) []string {
	return strings.FieldsFunc(r.Setting(key), func(sign rune) bool { return sign == ',' || sign == ' ' })
}

// readingOfRows matches the settings that say which rows are deleted or locked. Only a run that writes can prove them.
var readingOfRows = regexp.MustCompile(`^views\.user(s|_roles)\.(deleted|lock_values)\.`)

// readsRowsUnlike lists where those settings differ from another report's.
func (r *Report) readsRowsUnlike(other *Report) (changes []Change) {
	for _, setting := range slices.Concat(r.Settings, other.Settings) {
		change := Change{ID: CheckID(setting.Key), From: other.Setting(setting.Key), To: r.Setting(setting.Key)}
		if readingOfRows.MatchString(setting.Key) && change.From != change.To && !slices.Contains(changes, change) {
			changes = append(changes, change)
		}
	}
	return changes
}

func (r *Report) lacksColumn(field config.Field) bool {
	return slices.ContainsFunc(r.Handover.Views, func(view View) bool {
		return view.Kind == string(config.UsersView) &&
			!slices.ContainsFunc(view.Columns, func(column Setting) bool { return column.Key == string(field) })
	})
}

// Provisos is what must be read with the gates: what the run did not demand, and what VZP's policy changed.
func (r *Report) Provisos() (provisos []Proviso) {
	var lines []text.Text
	for _, concession := range r.Concessions() {
		lines = append(lines, concession.Sentence())
	}
	if len(lines) > 0 {
		provisos = append(provisos, Proviso{text.T("Not demanded in this run", "V tomto běhu se nevyžadovalo"), lines})
	}
	if r.Policy != nil {
		provisos = append(provisos, r.policyProviso())
	}
	return provisos
}

// Proviso is a titled list that stands beside the gates.
type Proviso struct {
	Title text.Text
	Lines []text.Text
}
