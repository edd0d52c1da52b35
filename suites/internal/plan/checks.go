package plan

import (
	"github.com/idmcheck/idmcheck/internal/model"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
)

// The checks to which differences belong. The api and recon suites declare them.
const (
	CreatedUnlocked reports.CheckID = "api.create-user.unlocked"
	CreatedLocked   reports.CheckID = "api.create-user.locked"
	CreateAgain     reports.CheckID = "api.delete-user.create-again"
	RemovesRoles    reports.CheckID = "api.delete-user.removes-roles"
	ClearsValues    reports.CheckID = "api.update-user.clears-values"
	TwoWorkplaces   reports.CheckID = "api.add-role.two-workplaces"
	TwoRoles        reports.CheckID = "api.add-role.two-roles"
	OnlyNamed       reports.CheckID = "api.remove-role.only-named"
	UnknownUser     reports.CheckID = "api.remove-role.unknown-user"
	UnknownPlace    reports.CheckID = "api.remove-role.unknown-workplace"
	UnknownRole     reports.CheckID = "api.remove-role.unknown-role"
	AnyID           reports.CheckID = "api.ids.any-shape"
	Bystander       reports.CheckID = "api.effects.bystander"
	RefusedCall     reports.CheckID = "api.effects.refused-call"
	RandomCalls     reports.CheckID = "api.model.random-calls"
	OtherLanguage   reports.CheckID = "api.calls.other-language"
	OversizedValues reports.CheckID = "api.calls.oversized-values"

	LimitOfIDs          reports.CheckID = "api.limits.ids"
	LimitOfNames        reports.CheckID = "api.limits.names"
	LimitOfEmail        reports.CheckID = "api.limits.email"
	LimitOfTelephone    reports.CheckID = "api.limits.telephone"
	LimitOfPassword     reports.CheckID = "api.limits.password"
	LimitOfOrganization reports.CheckID = "api.limits.organization"
	LimitOfManager      reports.CheckID = "api.limits.manager"
	LimitOfWorkplaces   reports.CheckID = "api.limits.workplaces"

	ShownBystander   reports.CheckID = "recon.effect.bystander"
	ShownRefusedCall reports.CheckID = "recon.effect.refused-call"
	OtherRowsStamps  reports.CheckID = "recon.stamp.other-rows"
	DatabaseClock    reports.CheckID = "recon.stamp.database-clock"
	Replay           reports.CheckID = "recon.incremental.replay"
	NoVanishingRows  reports.CheckID = "recon.incremental.no-vanishing-rows"
	RolesStampUser   reports.CheckID = "recon.incremental.roles-stamp-user"
)

// SpecialStates are those with a check of their own, in the order in which a difference is put down to them.
var SpecialStates = []model.State{model.Expired, model.NotStarted, model.Manager, model.CreatedAgain, model.Locked, model.SeveralRoles}

// InState is the check that every procedure works on an account in a state.
func InState(state model.State) reports.CheckID { return check.ID("api", "state", string(state)) }

// Works is the check of a procedure's ordinary call.
func Works(procedure standard.Procedure) reports.CheckID {
	return supplier.APICheck(procedure, "success")
}

// Returns is the check of one pair of §4.9.
func Returns(procedure standard.Procedure, code standard.Code) reports.CheckID {
	return supplier.APICheck(procedure, code.Slug())
}

// OptionalNull is the check that a procedure takes NULL where it may come.
func OptionalNull(procedure standard.Procedure) reports.CheckID {
	return supplier.APICheck(procedure, "optional-null")
}

// CzechText is the check that a procedure takes Czech names.
func CzechText(procedure standard.Procedure) reports.CheckID {
	return supplier.APICheck(procedure, "czech-text")
}

// NothingElse is the check that a procedure leaves the rest of the account alone.
func NothingElse(procedure standard.Procedure) reports.CheckID {
	return supplier.APICheck(procedure, "nothing-else")
}

// Effect is the check that the views show what a procedure did.
func Effect(procedure standard.Procedure) reports.CheckID {
	return check.ID("recon", "effect", procedure.Slug())
}

// Stamp is the check that a procedure advances the last change.
func Stamp(procedure standard.Procedure) reports.CheckID {
	return check.ID("recon", "stamp", procedure.Slug())
}
