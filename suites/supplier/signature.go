package supplier

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// The checks that answer for what every call needs.
const (
	VisibleCheck  reports.CheckID = "api.package.visible"
	CompilesCheck reports.CheckID = "api.package.compiles"
)

// APICheck is the id of a check of one procedure.
func APICheck(procedure standard.Procedure, rule string) reports.CheckID {
	return reports.CheckID("api." + procedure.Slug() + "." + rule)
}

// Signature compares a supplier's procedure with §4.
type Signature struct {
	// Routine has no formals if the procedure cannot be called.
	Routine     oracle.Routine
	Differences []text.Text
	// Extra lists trailing parameters with defaults.
	Extra []string
}

// Signatures reads the eight procedures from the dictionary. It fails if none can be seen.
func (r *Run) Signatures(ctx context.Context) map[standard.Procedure]Signature {
	return r.signatures.Do(func() map[standard.Procedure]Signature {
		if r.API().Package != "" {
			return r.packaged(ctx, sqlname.MustParse(r.API().Package))
		}
		return r.standalone(ctx)
	})
}

func (r *Run) packaged(ctx context.Context, name sqlname.Name) map[standard.Procedure]Signature {
	expected := text.T("a package that the account may execute", "balík, který účet smí spouštět")
	object, found := r.Resolve(ctx, name)
	if !found {
		verdict.Fail(expected, text.F("%[1]s (api.package) does not exist, or %[2]s lacks GRANT EXECUTE ON %[1]s TO %[2]s.",
			"%[1]s (api.package) neexistuje, nebo účtu %[2]s chybí GRANT EXECUTE ON %[1]s TO %[2]s.", name, r.Server(ctx).User),
			r.elsewhere(ctx))
	}
	if object.Type != oracle.Package {
		verdict.Fail(expected, text.F("%s (api.package) is a %s.", "%s (api.package) je %s.", name, object.Type))
	}
	members := verdict.Get(r.DB(ctx).Subprograms(ctx, object))
	if len(members) == 0 && object.Invalid {
		verdict.Fail(expected, text.F("The specification of %s does not compile.", "Specifikaci balíku %s nelze přeložit.", name))
	}
	signatures := map[standard.Procedure]Signature{}
	for _, procedure := range standard.Procedures {
		signatures[procedure] = bestOverload(procedure, append(slices.Clone(name), strings.ToUpper(string(procedure))), members)
	}
	return signatures
}

// elsewhere points to an API that the account does see. It is only a hint, so a failure yields none.
func (r *Run) elsewhere(ctx context.Context) text.Text {
	home, err := r.DB(ctx).FindAPI(ctx)
	if err != nil || home.Package == "" {
		return text.Text{}
	}
	return text.F("Did you mean %s?", "Nemysleli jste %s?", sqlname.Name{home.Owner, home.Package})
}

func (r *Run) standalone(ctx context.Context) map[standard.Procedure]Signature {
	signatures, visible := map[standard.Procedure]Signature{}, false
	for _, procedure := range standard.Procedures {
		name := sqlname.MustParse(strings.TrimPrefix(r.API().Schema+"."+string(procedure), "."))
		var overloads []oracle.Subprogram
		object, found := r.Resolve(ctx, name)
		if found {
			visible, overloads = true, verdict.Get(r.DB(ctx).Subprograms(ctx, object))
		}
		for i := range overloads { // a synonym may lead to a procedure of another name
			overloads[i].Name = name[len(name)-1]
		}
		signatures[procedure] = bestOverload(procedure, name, overloads)
		if object.Invalid && len(overloads) == 0 {
			signatures[procedure] = Signature{Differences: []text.Text{text.F("%s does not compile.", "%s nelze přeložit.", name)}}
		}
	}
	if !visible {
		verdict.Fail(text.T("procedures that the account may execute", "procedury, které účet smí spouštět"),
			text.F("%[1]s sees none of the eight procedures; set api.package or api.schema, or GRANT EXECUTE on them TO %[1]s.",
				"%[1]s nevidí žádnou z osmi procedur; nastavte api.package nebo api.schema, nebo na ně udělte GRANT EXECUTE účtu %[1]s.",
				r.Server(ctx).User))
	}
	return signatures
}

// Resolve finds what a name leads to, if the account can see it.
func (r *Run) Resolve(ctx context.Context, name sqlname.Name) (object oracle.Object, found bool) {
	object, err := r.DB(ctx).Resolve(ctx, name)
	if errors.Is(err, oracle.ErrInvisible) {
		return object, false
	}
	return verdict.Get(object, err), true
}

func bestOverload(procedure standard.Procedure, name sqlname.Name, members []oracle.Subprogram) Signature {
	var overloads []Signature
	var others []string
	for _, member := range members {
		if member.Name == name[len(name)-1] {
			overloads = append(overloads, compare(procedure, name, member))
		} else if !slices.ContainsFunc(standard.Procedures, func(p standard.Procedure) bool {
			return strings.EqualFold(string(p), member.Name)
		}) {
			others = append(others, member.Name)
		}
	}
	if len(overloads) == 0 {
		missing := text.F("%s is missing or not granted.", "%s chybí nebo k ní není uděleno oprávnění.", name)
		if nearest, ok := text.Nearest(string(procedure), others); ok {
			missing = text.F("%s is missing; the nearest name is %s.", "%s chybí; nejbližší název je %s.", name, nearest)
		}
		return Signature{Differences: []text.Text{missing}}
	}
	best := slices.MinFunc(overloads, func(a, b Signature) int {
		return 100*(len(a.Differences)-len(b.Differences)) + len(a.Extra) - len(b.Extra)
	})
	if isAmbiguous(best, overloads) {
		return Signature{Differences: []text.Text{text.F(
			"The call of §%s fits several overloads of %s, so Oracle refuses it (PLS-00307); "+
				"remove one, or take the defaults off its extra parameters.",
			"Volání podle §%s odpovídá více přetíženým variantám %s, a Oracle ho proto odmítne (PLS-00307); "+
				"jednu odeberte, nebo jejím parametrům navíc zrušte výchozí hodnoty.", procedure.Clause(), name)}}
	}
	return best
}

// isAmbiguous reports that a call by name fits more overloads than the best. Oracle does not prefer
// the one that needs no defaults.
func isAmbiguous(best Signature, overloads []Signature) bool {
	fitting := 0
	for _, overload := range overloads {
		if best.Routine.Formals != nil && slices.Equal(overload.Routine.Formals, best.Routine.Formals) {
			fitting++
		}
	}
	return fitting > 1
}

// Declaration is a parameter as §4 declares it.
func Declaration(parameter standard.Parameter) string {
	return string(parameter) + " " + parameter.Direction() + " " + parameter.Type()
}

func compare(procedure standard.Procedure, name sqlname.Name, actual oracle.Subprogram) Signature {
	signature := Signature{Routine: oracle.Routine{Name: name}}
	differ := func(difference text.Text) { signature.Differences = append(signature.Differences, difference) }
	if actual.IsFunction {
		differ(text.F("%s is a function, not a procedure.", "%s je funkce, nikoli procedura.", name))
		return signature
	}
	wanted := procedure.Parameters()
	for i := range max(len(wanted), len(actual.Arguments)) {
		if i >= len(actual.Arguments) {
			differ(text.F("Parameter %d, %s, is missing.", "Chybí %d. parametr, %s.", i+1, Declaration(wanted[i])))
			continue
		}
		argument := actual.Arguments[i]
		switch declared := argument.Name + " " + argument.Direction + " " + argument.Type; {
		case i >= len(wanted) && argument.Defaulted:
			signature.Extra = append(signature.Extra, argument.Name)
		case i >= len(wanted):
			differ(text.F("Parameter %d, %s, is extra and has no default.", "%d. parametr, %s, je navíc a nemá výchozí hodnotu.",
				i+1, declared))
		case declared != strings.ToUpper(Declaration(wanted[i])):
			differ(text.F("Parameter %d is %s, not %s.", "%d. parametr je %s, nikoli %s.", i+1, declared, Declaration(wanted[i])))
		}
	}
	signature.Routine.Formals = formals(wanted, actual.Arguments)
	return signature
}

// formals pairs the standard's parameters with the supplier's, by name where the name is there and
// else by position, so that a wrong name or order does not hide how the procedure behaves.
func formals(wanted []standard.Parameter, arguments []oracle.Argument) (names []string) {
	for position, parameter := range wanted {
		if named := slices.IndexFunc(arguments,
			func(a oracle.Argument) bool { return strings.EqualFold(a.Name, string(parameter)) }); named >= 0 {
			position = named
		}
		if position >= len(arguments) {
			return nil
		}
		argument := arguments[position]
		if slices.Contains(names, argument.Name) || argument.Type != parameter.Type() ||
			!strings.HasSuffix(argument.Direction, parameter.Direction()) {
			return nil
		}
		names = append(names, argument.Name)
	}
	if slices.ContainsFunc(arguments, func(a oracle.Argument) bool { return !a.Defaulted && !slices.Contains(names, a.Name) }) {
		return nil
	}
	return names
}

// Signature returns one procedure's comparison, or blocks the check if the API cannot be seen.
func (r *Run) Signature(ctx context.Context, procedure standard.Procedure) Signature {
	return verdict.Need(VisibleCheck, func() Signature { return r.Signatures(ctx)[procedure] })
}

func (r *Run) routine(ctx context.Context, procedure standard.Procedure) oracle.Routine {
	signature := r.Signature(ctx, procedure)
	if signature.Routine.Formals == nil {
		verdict.Block(APICheck(procedure, "signature"), signature.Differences[0])
	}
	return signature.Routine
}
