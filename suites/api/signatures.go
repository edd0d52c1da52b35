package api

import (
	"context"
	"strings"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// §2.1.2, §4.1 to §4.8: the application offers OIM eight procedures, with exactly the names and parameters that are printed there.
func declareSignatures(s *Suite) {
	s.Check(Spec{
		ID: supplier.VisibleCheck, Clause: "2.1.2",
		Title: text.T("OIM's account can see the API", "Účet pro OIM vidí API"),
		Remedy: text.T(
			"Create the procedures, grant EXECUTE on them to the account in database.user, and name them in api.package or api.schema.",
			"Vytvořte procedury, udělte na ně EXECUTE účtu z database.user a uveďte je v api.package nebo api.schema."),
	}, func(ctx context.Context, app *supplier.App) { app.Signatures(ctx) })

	for _, procedure := range standard.Procedures {
		s.Check(Spec{
			ID: supplier.APICheck(procedure, "signature"), Clause: procedure.Clause(),
			Title: text.F("%s has the standard's parameters", "%s má parametry podle standardu", procedure),
			Remedy: text.F("Declare the procedure with the names, order, types and directions of §%s.",
				"Deklarujte proceduru s názvy, pořadím, typy a směry parametrů podle §%s.", procedure.Clause()),
		}, func(ctx context.Context, app *supplier.App) {
			Expect(app.Signature(ctx, procedure).Differences).To(BeNone(text.T(declaration(procedure), declaration(procedure))))
		})
	}

	s.Check(Spec{
		ID: "api.package.extra-parameters", Clause: "4", Level: Should,
		Title: text.T("No procedure has extra parameters", "Žádná procedura nemá parametry navíc"),
		Remedy: text.T("OIM will never pass them. Remove them, or move them to a procedure of another name.",
			"OIM je nikdy nepředá. Odeberte je, nebo je přesuňte do procedury s jiným názvem."),
	}, func(ctx context.Context, app *supplier.App) {
		var extras []text.Text
		for _, procedure := range standard.Procedures {
			if extra := app.Signature(ctx, procedure).Extra; len(extra) > 0 {
				extras = append(extras, text.F("%s also takes %s.", "%s má navíc %s.", procedure, strings.Join(extra, ", ")))
			}
		}
		Expect(extras).To(BeNone(text.T("only the parameters of §4", "jen parametry podle §4")))
	})

	// An account with only EXECUTE cannot see a package's body, so only a call can tell.
	s.Check(Spec{
		ID: supplier.CompilesCheck, Clause: "2.1.2", Writes: true,
		Title: text.T("The procedures' code compiles", "Kód procedur lze přeložit"),
		Remedy: text.T("As the owner, run ALTER PACKAGE … COMPILE BODY and mend what USER_ERRORS lists.",
			"Jako vlastník spusťte ALTER PACKAGE … COMPILE BODY a opravte, co vypíše USER_ERRORS."),
	}, func(ctx context.Context, app *supplier.App) {
		runs := text.T("code that runs", "kód, který lze spustit")
		if len(app.CompileErrors) > 0 {
			verdict.Fail(runs, text.Raw(strings.Join(app.CompileErrors, "\n")))
		}
		nobody := app.UnusedID()
		for _, procedure := range standard.Procedures {
			if app.Signature(ctx, procedure).Routine.Formals == nil {
				continue // its signature check says why
			}
			app.Answers = nil
			answer := app.Rehearse(ctx, harmless(nobody, procedure))
			if answer.Raised != nil && answer.Raised.IsBrokenCode() {
				verdict.Fail(runs, answer.Text())
			}
			app.Judged(answer)
		}
	})
}

func declaration(procedure standard.Procedure) string {
	var parameters []string
	for _, parameter := range procedure.Parameters() {
		parameters = append(parameters, supplier.Declaration(parameter))
	}
	return string(procedure) + "(" + strings.Join(parameters, ", ") + ")"
}

// harmless is a call that runs the procedure's code, and that it must refuse.
func harmless(nobody supplier.User, procedure standard.Procedure) oracle.Call {
	call := nobody.AddRole(supplier.Grant{}.OfUnknownRole().AtUnknownWorkplace())
	call.Procedure = procedure
	return call
}
