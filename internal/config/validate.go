package config

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sample"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

var (
	prefix     = regexp.MustCompile(`^[A-Z][A-Z0-9]{0,15}$`)
	schemaName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,29}$`)
)

// validator reports what the types alone cannot refuse.
type validator struct {
	yield   func(key string, problem text.Text) bool
	stopped bool
}

func (v *validator) require(holds bool, key string, problem text.Text) {
	if !holds && !v.stopped {
		v.stopped = !v.yield(key, problem)
	}
}

func (v *validator) name(key, name string, parts int) {
	if name == "" {
		return
	}
	if _, err := sqlname.Parse(name, parts); err != nil {
		v.require(false, key, text.Of(err))
	}
}

func (v *validator) addresses(key string, addresses ...string) {
	for _, address := range addresses {
		if address == "" {
			continue
		}
		if _, err := WebAddress(address); err != nil {
			v.require(false, key, text.Of(err))
		}
	}
}

// WebAddress parses an http or https address that carries no password.
func WebAddress(address string) (*url.URL, error) {
	parsed, err := url.Parse(address)
	switch {
	case err != nil || parsed.Hostname() == "" || parsed.Scheme != "http" && parsed.Scheme != "https":
		return nil, text.Errorf(
			"a whole address is needed, starting with https:// or http://",
			"je třeba úplná adresa začínající https:// nebo http://")
	case parsed.User != nil:
		return nil, text.Errorf("the address must not contain a user name or password", "adresa nesmí obsahovat jméno ani heslo")
	}
	return parsed, nil
}

func (c *Config) problems(yield func(key string, problem text.Text) bool) {
	v := &validator{yield: yield}
	v.name("gmusers.name", c.GMUsers.Name, 2)
	if c.Database != nil {
		v.database(c.Database)
	}
	if c.Container != nil {
		v.container(c)
	}
	if c.API != nil {
		v.api(c.API)
	}
	for _, kind := range ViewKinds {
		for _, view := range c.Views.Of(kind) {
			v.view(kind, view)
		}
	}
	if c.ADB != nil {
		v.adb(c.ADB)
	}
	if c.ESSO != nil {
		v.esso(c.ESSO)
	}
	if c.RAP != nil {
		for _, address := range append([]string{c.RAP.URL}, c.RAP.Servers...) {
			if parsed, err := url.Parse(address); err == nil && parsed.User != nil {
				v.addresses("rap", address)
			}
		}
	}
}

func (v *validator) container(c *Config) {
	v.require(c.Database == nil, "container", text.T("give either container or database", "zadejte buď container, nebo database"))
	v.require(c.Environment != Production, "container", text.T("a throwaway database is not production", "dočasná databáze není produkce"))
	plain := text.T("use only letters, digits and _", "použijte jen písmena, číslice a _")
	v.require(schemaName.MatchString(c.Container.Owner), "container.owner", plain)
	v.require(schemaName.MatchString(c.Container.User), "container.user", plain)
	v.require(schemaName.MatchString(c.Container.Service), "container.service", plain)
	v.require(!strings.EqualFold(c.Container.Owner, c.Container.User), "container.user",
		text.T(
			"it must differ from the owner, or missing grants stay hidden",
			"musí se lišit od vlastníka, jinak chybějící oprávnění zůstanou skryta"))
}

func (v *validator) api(api *API) {
	v.name("api.package", api.Package, 2)
	v.name("api.schema", api.Schema, 1)
	v.require(api.Package == "" || api.Schema == "", "api.schema",
		text.T("with a package, write the owner in api.package", "u balíku uveďte vlastníka v api.package"))
	v.require(api.Prefix == "" || prefix.MatchString(api.Prefix), "api.prefix",
		text.T("use a letter and up to 15 more letters or digits", "použijte písmeno a nejvýše 15 dalších písmen či číslic"))
	notSuccess := text.T("an error code of §4.9 cannot mean success", "chybový kód z §4.9 nemůže znamenat úspěch")
	v.require(api.Success == nil || !standard.IsCode(*api.Success), "api.success", notSuccess)
	v.require(!slices.ContainsFunc(api.AlsoSuccess, standard.IsCode), "api.also_success", notSuccess)
	differ := text.T("the two values must differ", "obě hodnoty se musí lišit")
	v.require(api.UserLocked == LockValues{} || api.UserLocked.Locked != api.UserLocked.Unlocked, "api.user_locked", differ)
	v.require(api.SecondRole == "" || api.SecondRole != api.Role, "api.second_role", differ)
	v.require(api.SecondWorkplace == "" || api.SecondWorkplace != api.Workplace, "api.second_workplace", differ)
	v.require(api.SecondPassword == "" || api.SecondPassword != api.Password, "api.second_password", differ)
	v.require(api.MaxAccounts == 0 || api.MaxAccounts >= 5, "api.max_accounts",
		text.T("the checks need five accounts at once", "kontroly potřebují pět účtů najednou"))
	if api.IDPattern != "" {
		v.idPattern(api)
	}
}

func (v *validator) idPattern(api *API) {
	pattern, err := sample.ParsePattern(api.IDPattern)
	if err != nil {
		v.require(false, "api.id_pattern", text.Of(err))
		return
	}
	v.require(pattern.StartsWith(api.Prefix), "api.id_pattern",
		text.T("it must start with api.prefix; or leave that out", "musí začínat hodnotou api.prefix; případně ji vynechte"))
}

func (v *validator) view(kind ViewKind, view *View) {
	key := "views." + string(kind)
	v.name(key+".name", view.Name, 2)
	v.name(key+".changed", view.Changed, 1)
	if view.Deleted != nil {
		v.name(key+".deleted.column", view.Deleted.Column, 1)
		v.require(view.Deleted.When == "" || view.Deleted.Value == "", key+".deleted.when",
			text.T("give either when or value", "zadejte buď when, nebo value"))
	}
	if instance := view.Columns.RoleInstance; instance != "" {
		v.name(key+".columns.role_instance", instance, 1)
		v.require(kind == UserRolesView && view.Columns.Role+view.Columns.Workplace == "", key+".columns.role_instance",
			text.T("it belongs in user_roles, in place of role and workplace", "patří do user_roles, místo role a workplace"))
	}
	for _, field := range append(UsersView.Fields(), Role, Workplace, Code) {
		column, place := view.Columns.Of(field), key+".columns."+string(field)
		v.require(column == "" || slices.Contains(kind.Fields(), field), place,
			text.T("this kind of view has no such field", "tento druh pohledu takové pole nemá"))
		if column != Absent || slices.Contains(kind.Key(), field) {
			v.name(place, column, 1)
		}
	}
}

func (v *validator) adb(adb *ADB) {
	oneWay := text.T("give either command or url", "zadejte buď command, nebo url")
	v.require((len(adb.Probe.Command) == 0) != (adb.Probe.URL == ""), "adb.probe", oneWay)
	v.require(adb.Probe.URL == "" || adb.Probe.FixturePath != "", "adb.probe.fixture_path",
		text.T("a probe with url needs it", "sonda s url tuto cestu potřebuje"))
	v.require(len(adb.Probe.Command) == 0 || strings.Contains(strings.Join(adb.Probe.Command, " "), "{fixture}"), "adb.probe.command",
		text.T(`one argument must be "{fixture}"`, `jeden z argumentů musí být "{fixture}"`))
	v.addresses("adb.probe.url", adb.Probe.URL)
	if adb.Swap != nil {
		v.require((len(adb.Swap.Probe.Command) == 0) != (adb.Swap.Probe.URL == ""), "adb.swap.probe", oneWay)
		v.addresses("adb.swap.probe.url", adb.Swap.Probe.URL)
	}
}
