package engine

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// variable is a declared variable or a bind.
type variable struct {
	name     string
	value    tns.Value
	size     int
	assigned bool
}

func (v *variable) set(text string) {
	if v.size > 0 && len(text) > v.size {
		refuse(6502, "PL/SQL: numeric or value error: character string buffer too small")
	}
	v.value.Text = text
}

// compiler turns an anonymous block into closures, so that nothing runs unless all of it compiles.
type compiler struct {
	*scanner
	call      *Call
	binds     []*variable
	variables []*variable
}

func compileError(message string) { refuse(6550, "line 1, column 7:\n"+message) }

func runBlock(call *Call, tokens *scanner, values []tns.Value) []*tns.Value {
	c := &compiler{scanner: tokens, call: call}
	for _, value := range values {
		c.binds = append(c.binds, &variable{value: value})
	}
	c.block()()
	outputs := make([]*tns.Value, len(values))
	for i, bind := range c.binds {
		if bind.assigned {
			outputs[i] = &bind.value
		}
	}
	return outputs
}

func (c *compiler) block() func() {
	var body []func()
	for declaring := c.accept("DECLARE"); declaring && !c.sees("BEGIN"); {
		body = append(body, c.declaration())
	}
	c.expect("BEGIN")
	body = append(body, c.statements()...)
	var handler []func()
	if c.accept("EXCEPTION") {
		c.expect("WHEN NO_DATA_FOUND THEN")
		handler = c.statements()
	}
	c.expect("END ;")
	if c.peek(0).kind != endToken {
		c.syntaxError("end-of-file")
	}
	return func() {
		if handler != nil {
			defer c.handleNoDataFound(handler)
		}
		runAll(body)
	}
}

func (c *compiler) handleNoDataFound(handler []func()) {
	failure := recover()
	if raised, ok := failure.(*tns.Error); ok && raised.Code == 1403 {
		runAll(handler)
	} else if failure != nil {
		panic(failure)
	}
}

func runAll(steps []func()) {
	for _, step := range steps {
		step()
	}
}

func (c *compiler) declaration() func() {
	declared := &variable{name: c.name(), value: tns.Value{Type: tns.Varchar}}
	if c.accept("DATE") {
		declared.value.Type = tns.Date
	} else {
		c.expect("VARCHAR2 (")
		declared.size, _ = strconv.Atoi(c.next().text)
		if declared.size < 1 || declared.size > 32767 {
			compileError("PLS-00215: String length constraints must be in range (1 .. 32767)")
		}
		c.expect(")")
	}
	initial := constant(tns.Varchar, "")
	if c.accept(":=") {
		initial = c.operand()
	}
	c.expect(";")
	c.variables = append(c.variables, declared)
	return func() { declared.set(initial.get()) }
}

func (c *compiler) statements() []func() {
	var steps []func()
	for len(steps) == 0 || !c.sees("END") && !c.sees("EXCEPTION") {
		steps = append(steps, c.statement())
		c.expect(";")
	}
	return steps
}

func (c *compiler) statement() func() {
	switch {
	case c.accept("NULL"):
		return func() {}
	case c.accept("COMMIT"):
		return c.call.Commit
	case c.accept("SET TRANSACTION READ ONLY"):
		return func() { mustNotFail(c.call.session.freeze()) }
	case c.accept("WHILE"):
		return c.whileLoop()
	case c.accept("EXECUTE IMMEDIATE"):
		inner := c.operand()
		return func() { runBlock(c.call, scan(inner.get()), nil) }
	case c.peek(1).text == ":=":
		target := c.operand().target
		c.expect(":=")
		value := c.operand()
		if target == nil {
			compileError("PLS-00363: expression cannot be used as an assignment target")
		}
		target.assigned = true
		return func() { target.set(value.get()) }
	case c.accept("RAISE_APPLICATION_ERROR ("):
		c.expect("-")
		code, _ := strconv.Atoi(c.next().text)
		c.expect(",")
		message := c.operand()
		c.expect(")")
		return func() { refuse(code, message.get()) }
	}
	name := c.dottedName()
	var arguments []argument
	if c.accept("(") {
		arguments = list(c.scanner, c.argument)
		c.expect(")")
	}
	return c.invocation(name, arguments)
}

type argument struct {
	operand
	name string
}

func (c *compiler) argument() (given argument) {
	if c.peek(1).text == "=>" {
		given.name = c.name()
		c.expect("=>")
	}
	given.operand = c.operand()
	return given
}

// subprograms resolves a called name to its object and overloads.
func (c *compiler) subprograms(name []string) (*Object, []Procedure) {
	db, qualified := c.call.session.db, append([]string{"", ""}, name...)
	last := len(qualified) - 1
	if len(name) > 1 {
		if owner := db.resolve(qualified[last-2], qualified[last-1]); owner != nil && owner.Kind == Package {
			overloads := slices.DeleteFunc(slices.Clone(owner.Procedures), func(p Procedure) bool { return p.Name != qualified[last] })
			if len(overloads) == 0 {
				compileError("PLS-00302: component '" + qualified[last] + "' must be declared")
			}
			return owner, overloads
		}
	}
	standalone := db.resolve(qualified[last-1], qualified[last])
	switch {
	case standalone == nil || standalone.Kind != Standalone || len(name) > 2:
		compileError("PLS-00201: identifier '" + strings.Join(name, ".") + "' must be declared")
	case standalone.Broken:
		compileError("PLS-00905: object " + standalone.Owner + "." + standalone.Name + " is invalid")
	}
	return standalone, standalone.Procedures
}

func (c *compiler) invocation(name []string, arguments []argument) func() {
	object, overloads := c.subprograms(name)
	var chosen Procedure
	var actuals []operand
	for _, overload := range overloads {
		if matched, fits := match(overload.Parameters, arguments); fits && chosen.Run != nil {
			compileError("PLS-00307: too many declarations of '" + overload.Name + "' match this call")
		} else if fits {
			chosen, actuals = overload, matched
		}
	}
	if chosen.Run == nil {
		compileError("PLS-00306: wrong number or types of arguments in call to '" + name[len(name)-1] + "'")
	}
	result := &variable{}
	var inputs []operand
	for i, parameter := range chosen.Parameters {
		if parameter.Direction == "IN" {
			inputs = append(inputs, actuals[i])
		} else {
			result = actuals[i].target
			result.assigned = true
		}
	}
	return func() {
		if object.Broken {
			refuse(4063,
				`package body "`+object.Owner+"."+object.Name+"\" has errors\nORA-06508: PL/SQL: could not find program unit being called")
		}
		values := make([]string, len(inputs))
		for i, input := range inputs {
			values[i] = input.get()
		}
		answer, err := chosen.Run(c.call, values)
		if raised, ok := errors.AsType[*tns.Error](err); ok {
			panic(raised)
		}
		mustNotFail(err)
		result.set(answer)
	}
}

// match pairs arguments with parameters, by position and then by name.
func match(parameters []Parameter, arguments []argument) (actuals []operand, fits bool) {
	actuals = make([]operand, len(parameters))
	for position, given := range arguments {
		if given.name != "" {
			position = slices.IndexFunc(parameters, func(p Parameter) bool { return p.Name == given.name })
		}
		if position < 0 || position >= len(parameters) || actuals[position].get != nil {
			return nil, false
		}
		actuals[position] = given.operand
	}
	for i, parameter := range parameters {
		if actuals[i].get == nil && parameter.Defaulted {
			actuals[i] = constant(parameter.Type, "")
		}
		if actuals[i].get == nil || !compatible(actuals[i].dataType, parameter.Type) ||
			parameter.Direction != "IN" && actuals[i].target == nil {
			return nil, false
		}
	}
	return actuals, true
}
