package store

import (
	"slices"
	"strings"

	. "github.com/idmcheck/idmcheck/mocks/trait"
)

// Defects lists the mistakes that the database can make.
func Defects() []Trait {
	return slices.Concat(procedureDefects(), apiDefects(), stateDefects(), limits(), viewDefects(), dataDefects(), catalogDefects(),
		firstLoadDefects(), plantedDefects())
}

func procedureDefects() (defects []Trait) {
	for _, p := range procedures {
		check := func(rule string) string { return "api." + p.slug + "." + rule }
		defects = append(defects,
			Defect(p.slug+"-renamed-parameter", "UserID is called p_user_id", check("signature")),
			Defect(p.slug+"-no-handler", "there is no WHEN OTHERS", check("oim-unknown-error")),
			Defect(p.slug+"-no-stamp", "the last-change column is not set", "recon.stamp."+p.slug, "recon.incremental.replay"))
		for code := range strings.FieldsSeq(p.codes) {
			defects = append(defects, Defect(p.slug+"-omits-"+slug(code), code+" is never returned", check(slug(code))))
		}
		if p.slug == "update-user" || p.slug == "change-password" {
			defects = append(defects,
				Defect(p.slug+"-always-fails", "the owner lacks a privilege", check("success")),
				Defect(p.slug+"-no-effect", "success is reported and nothing is stored", "recon.effect."+p.slug))
		} else {
			defects = append(defects, Defect(p.slug+"-no-effect", "success is reported and nothing is stored", check("success")))
		}
		if p.slug == "create-user" || p.slug == "update-user" {
			defects = append(defects,
				Defect(p.slug+"-requires-email", "the email column is NOT NULL", check("optional-null")),
				Defect(p.slug+"-concatenates-sql", "names are joined into dynamic SQL", check("czech-text")),
				Defect(p.slug+"-swaps-names", "first and last name are swapped", "recon.effect."+p.slug),
				Defect(p.slug+"-truncates-names", "last names are cut to 15 characters", "recon.effect."+p.slug),
				Defect(p.slug+"-strips-accents", "Czech letters lose their accents", "recon.effect."+p.slug),
				Defect(p.slug+"-ignores-organization", "Organization is not stored", "recon.effect."+p.slug))
		}
	}
	return defects
}

func apiDefects() []Trait {
	return []Trait{
		Defect("missing-package", "the package is missing or not granted", "api.package.visible"),
		Defect("broken-body", "the package body does not compile", "api.package.compiles"),
		Defect("missing-procedure", "UnlockUser is called Unlock_User", "api.unlock-user.signature"),
		Defect("role-before-workplace", "AddRole takes Role before Workplace", "api.add-role.signature"),
		Defect("dates-as-text", "UpdateUser takes its dates as VARCHAR2", "api.update-user.signature"),
		Defect("result-in-out", "LockUser's Result is IN OUT", "api.lock-user.signature"),
		Defect("ambiguous-overload", "an overload of LockUser differs only in a defaulted parameter", "api.lock-user.signature"),
		Defect("extra-required-parameter", "LockUser also needs a reason", "api.lock-user.signature"),
		Defect("extra-parameter", "LockUser takes an optional reason", "api.package.extra-parameters"),
		Defect("mixed-success", "LockUser reports success as LOCKED", "api.calls.same-success"),
		Defect("misspelt-code", "UpdateUser returns USER_NOT_EXISTS", "api.update-user.user-not-exist", "api.calls.documented-codes"),
		Defect("lock-user-raises-no-data-found", "a SELECT INTO has no handler", "api.lock-user.user-not-exist", "api.calls.no-exception"),
		Defect("add-role-swallows-errors", "WHEN OTHERS reports success", "api.add-role.oim-unknown-error"),
		Defect("lock-values-swapped", "UserLocked = Y is taken to mean active", "api.create-user.unlocked"),
		Defect("create-user-ignores-locked", "every new account is unlocked", "api.create-user.locked"),
		Defect("create-user-races", "no unique constraint guards the user id", "api.create-user.concurrent"),
		Defect("deleted-id-is-taken", "a soft-deleted row blocks its id", "api.delete-user.create-again"),
		Defect("delete-user-keeps-roles", "roles survive the account", "api.delete-user.removes-roles", "recon.effect.delete-user"),
		Defect("add-role-ignores-workplace", "a role can be held only once", "api.add-role.two-workplaces"),
		Defect("add-role-ignores-role", "a workplace can have only one role", "api.add-role.two-roles"),
		Defect("remove-role-ignores-workplace", "a role is removed at every workplace", "api.remove-role.only-named"),
		Defect("remove-role-ignores-role", "every role at the workplace is removed", "api.remove-role.only-named"),
		Defect("remove-role-uses-add-role-codes", "RemoveRole returns AddRole's codes",
			"api.remove-role.unknown-user", "api.remove-role.unknown-workplace", "api.remove-role.unknown-role"),
		Defect("lock-user-shadowed-parameter", "WHERE userid = UserID locks everyone", "api.effects.bystander").Spreading(),
		Defect("update-user-shadowed-parameter", "WHERE userid = UserID updates everyone", "recon.effect.bystander").Spreading(),
		Defect("refused-create-stays", "the row is inserted before the password is checked", "api.effects.refused-call"),
		Defect("refused-create-overwrites", "CreateUser merges, then reports USER_EXIST", "api.effects.refused-call",
			"recon.effect.refused-call"),
		Defect("change-password-unlocks", "a new password also unlocks the account", "api.change-password.nothing-else",
			"api.model.random-calls"),
		Defect("remove-role-swallows-errors", "WHEN OTHERS reports success", "api.remove-role.oim-unknown-error"),
		Defect("update-user-swallows-errors", "WHEN OTHERS reports success", "api.update-user.oim-unknown-error"),
		Defect("change-password-swallows-errors", "WHEN OTHERS reports success", "api.change-password.oim-unknown-error"),
		Defect("create-user-leaves-row", "an error after the INSERT leaves the row", "api.effects.refused-call"),
		Defect("lock-user-declares-short-variable", "a long id raises in the declarations", "api.calls.oversized-values"),
		Defect("update-user-uses-nvl", "an EndDate can never be cleared", "api.update-user.clears-values"),
		Defect("american-date-literal", "NVL(EndDate, '31-DEC-2099') fails in a Czech session", "api.calls.other-language"),
		Defect("czech-date-literal", "NVL(EndDate, '31.12.2099') fails in an American session", "api.create-user.optional-null",
			"api.update-user.optional-null"),
		Defect("add-role-matches-role-prefix", "the start of a role's code is taken for a role", "api.add-role.role-rights-not-exist"),
		Defect("remove-role-matches-workplace-prefix", "taking a role at 1 takes it at 11 too", "api.remove-role.only-named"),
	}
}

func stateDefects() []Trait {
	return []Trait{
		Defect("create-user-upper-cases-id", "only CreateUser applies UPPER, so abrai72 can never be locked", "api.ids.any-shape"),
		Defect("lock-user-matches-prefix", "locking admin locks admin1", "api.effects.bystander"),
		Defect("delete-user-matches-prefix", "deleting admin deletes admin1", "api.effects.bystander"),
		Defect("update-user-uses-like", "an underscore in the id is a wildcard", "recon.effect.bystander"),
		Defect("lock-user-compares-20-characters", "long ids are compared by their start", "api.effects.bystander"),
		Defect("expired-is-missing", "an expired account answers USER_NOT_EXIST", "api.state.expired"),
		Defect("future-is-missing", "an account that has not started answers USER_NOT_EXIST", "api.state.not-started"),
		Defect("locked-cannot-be-deleted", "DeleteUser refuses a locked account", "api.state.locked"),
		Defect("manager-cannot-be-deleted", "a foreign key holds a manager back", "api.state.manager"),
		Defect("several-roles-block-update", "UpdateUser expects at most one role", "api.state.several-roles"),
		Defect("lock-user-locks-old-row", "after a second CreateUser, LockUser locks the deleted row", "api.state.created-again"),
		Defect("lock-user-succeeds-on-deleted", "LockUser finds deleted accounts too", "api.lock-user.user-not-exist"),
		Defect("create-again-adds-role", "someone who comes back gets a role that nobody gave", "api.create-user.nothing-else"),
		Defect("update-user-unlocks", "UpdateUser also unlocks the account", "api.update-user.nothing-else"),
		Defect("update-user-drops-roles", "UpdateUser drops the roles", "api.update-user.nothing-else"),
		Defect("update-user-transfer-drops-roles", "a change of Organization drops the roles", "api.update-user.nothing-else"),
		Defect("update-user-transfers-staff", "a manager's Organization is copied to the staff", "recon.effect.bystander"),
		Defect("add-role-evicts-oldest", "a sixth assignment pushes out the first", "api.add-role.nothing-else"),
		Defect("delete-user-leaves-staff-unstamped", "the staff lose their manager and keep their stamps", "recon.stamp.delete-user"),
		Defect("lock-user-drops-roles", "LockUser drops the roles", "api.lock-user.nothing-else"),
		Defect("unlock-user-clears-email", "UnlockUser clears the e-mail", "api.unlock-user.nothing-else"),
		Defect("add-role-unlocks", "a new role also unlocks the account", "api.add-role.nothing-else"),
		Defect("remove-role-clears-email", "RemoveRole clears the e-mail", "api.remove-role.nothing-else"),
	}
}

// limits conform, but each earns a warning.
func limits() []Trait {
	return []Trait{
		Defect("short-id-column", "an id of 30 characters is refused", "api.limits.ids"),
		Defect("short-name-columns", "a name of 30 characters is refused", "api.limits.names"),
		Defect("short-email-column", "an e-mail of 35 characters is refused", "api.limits.email"),
		Defect("telephone-as-number", "+420 222 333 444 is refused", "api.limits.telephone"),
		Defect("no-punctuation-in-passwords", "a password must be letters and digits", "api.limits.password"),
		Defect("organization-not-null", "Organization is NOT NULL", "api.limits.organization"),
		Defect("manager-must-exist", "a manager who has no account is refused", "api.limits.manager"),
		Defect("add-role-refuses-leading-zero", "AddRole refuses 0100, which its codebook lists", "api.limits.workplaces"),
	}
}

func viewDefects() (defects []Trait) {
	for _, v := range views {
		if v.checks == "" {
			continue
		}
		defect := func(name, summary, rule string) Trait {
			return Defect(v.checks+"-"+name, summary, "recon."+v.checks+"."+rule)
		}
		defects = append(defects,
			defect("not-granted", "the view is missing or not granted", "readable"),
			defect("misnamed-column", "the key column has another name than the mapping says", "columns"),
			defect("null-key", "a row has no key", "key-not-null"),
			defect("duplicate-key", "a row is there twice", "unique-key"),
			defect("stamp-as-text", "the last change is a VARCHAR2", "changed-column"),
			defect("null-stamp", "an old row has no last change", "changed-not-null"),
			defect("future-stamp", "a row is stamped 2099", "changed-not-future"),
			defect("date-only-stamp", "the last change is truncated to the day", "changed-has-time").Spreading(),
			defect("sysdate-stamp", "the view shows SYSDATE as the last change", "changed-stable").Spreading())
	}
	return defects
}

func dataDefects() []Trait {
	return []Trait{
		Defect("users-column-raises", "a subquery in the users view returns several rows", "recon.users.readable"),
		Defect("users-view-invalid", "the users view does not compile", "recon.users.readable"),
		Defect("numeric-workplace", "workplace codes are a NUMBER", "recon.user-roles.columns"),
		Defect("plain-passwords", "the view shows passwords as they were typed", "recon.users.password-hidden"),
		Defect("padded-char", "last names are CHAR(30)", "recon.effect.create-user", "recon.effect.update-user"),
		Defect("shifted-dates", "dates are converted to UTC", "recon.effect.create-user", "recon.effect.update-user"),
		Defect("lock-not-shown", "the view's lock column never changes", "recon.effect.create-user", "recon.effect.lock-user",
			"recon.effect.unlock-user"),
		Defect("deleted-users-shown", "deleted users look alive", "recon.effect.delete-user"),
		Defect("removed-roles-shown", "removed roles look assigned", "recon.effect.remove-role", "recon.effect.delete-user"),
		Defect("user-roles-view-filters", "the view leaves out accounts that came from OIM", "recon.effect.add-role"),
		Defect("users-view-filters-dates", "the view leaves out accounts that are not valid today, or have no EndDate",
			"recon.effect.create-user"),
		Defect("one-role-shown", "the view shows one role for each user", "recon.effect.add-role"),
		Defect("update-user-stamps-only-names", "the trigger fires only for the names", "recon.stamp.update-user",
			"recon.incremental.replay"),
		Defect("update-user-stamp-misses-null", "the trigger misses an EndDate that is cleared", "recon.stamp.update-user",
			"recon.incremental.replay"),
		Defect("table-wide-stamp", "every user shows the table's latest change", "recon.stamp.other-rows"),
		Defect("utc-stamp", "stamps are in UTC beside a local clock", "recon.stamp.database-clock"),
		Defect("hard-delete", "deleted rows vanish, which conforms but earns a warning", "recon.incremental.no-vanishing-rows"),
		Defect("roles-leave-user-stamp", "role changes do not stamp the user", "recon.incremental.roles-stamp-user"),
	}
}

func catalogDefects() []Trait {
	return ForEither(
		Defect("gmusers-not-granted", "GMUSERS is not granted", "gmusers.table.readable"),
		Defect("gmusers-misnamed-column", "TEL is called TELEFON", "gmusers.table.columns"),
		Defect("gmusers-short-column", "TEL holds only 20 characters", "gmusers.table.lengths"),
		Defect("gmusers-required-email", "EMAIL is NOT NULL", "gmusers.table.nullability"),
	)
}
