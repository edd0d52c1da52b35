// Package engine gives Oracle's meaning to the statements that idmcheck sends, on top of SQLite.
// It is a test double, not a database: it refuses what Oracle would, and what it does not understand.
package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// Kind is an OBJECT_TYPE of the dictionary.
type Kind string

// The kinds of object.
const (
	Table      Kind = "TABLE"
	View       Kind = "VIEW"
	Package    Kind = "PACKAGE"
	Standalone Kind = "PROCEDURE"
	Synonym    Kind = "SYNONYM"
)

// Public is the owner of public synonyms.
const Public = "PUBLIC"

// Object is something that a statement can name.
type Object struct {
	Owner, Name string
	Kind        Kind
	// Ungranted hides the object from the account, exactly as if it were missing.
	Ungranted bool
	// Broken marks a view with errors, a package whose body has them, or an uncompiled procedure.
	Broken bool

	Columns []Column
	// From is the SQLite source of a table or view.
	From         string
	Materialized bool

	Procedures []Procedure

	TargetOwner, TargetName, Link string

	// Errors are the compiler's messages, which the dictionary shows for this owner.
	Errors []string
}

// Column is a column of a table or view.
type Column struct {
	Name    string
	Type    tns.Type
	Length  int
	NotNull bool
	// Value is the SQLite expression behind it.
	Value string
}

// Procedure is a subprogram, written in Go.
type Procedure struct {
	Name       string
	Parameters []Parameter
	// Run receives the IN values in order and returns the value of the OUT parameter.
	Run func(call *Call, in []string) (string, error)
}

// Parameter is a formal parameter.
type Parameter struct {
	Name string
	Type tns.Type
	// Direction is IN, OUT or IN/OUT.
	Direction string
	Defaulted bool
}

// Raw is the type of a column whose Value is hexadecimal, and which only RAWTOHEX can read.
const Raw tns.Type = 23

func typeName(t tns.Type) string {
	return map[tns.Type]string{tns.Varchar: "VARCHAR2", tns.Char: "CHAR", tns.Number: "NUMBER", tns.Date: "DATE", Raw: "RAW",
		tns.Timestamp: "TIMESTAMP(6)", tns.TimestampTZ: "TIMESTAMP(6) WITH TIME ZONE"}[t]
}

// source is the object as a SQLite subquery, whose columns are c0, c1 and so on.
func (o *Object) source() string {
	values := make([]string, len(o.Columns))
	for i, column := range o.Columns {
		values[i] = fmt.Sprintf("%s AS c%d", column.Value, i)
	}
	return "(SELECT " + strings.Join(values, ", ") + " FROM " + o.From + ")"
}

func (db *Database) lookup(owner, name string) *Object {
	index := slices.IndexFunc(db.objects, func(o Object) bool { return o.Owner == owner && o.Name == name })
	if index < 0 {
		return nil
	}
	return &db.objects[index]
}

// resolve finds an object as Oracle does: the account's schema, then public synonyms, then on
// through synonyms. An empty owner means an unqualified name.
func (db *Database) resolve(owner, name string) *Object {
	object := db.lookup(owner, name)
	if owner == "" {
		object = db.lookup(db.options.User, name)
		if object == nil {
			object = db.lookup(Public, name)
		}
	}
	for hops := 0; object != nil && object.Kind == Synonym; hops++ {
		if hops > len(db.objects) {
			refuse(1775, "looping chain of synonyms")
		}
		object = db.lookup(object.TargetOwner, object.TargetName)
	}
	if object == nil || object.Ungranted {
		return nil
	}
	return object
}

// refuse ends the statement with an ORA- error; Session.Execute recovers it.
func refuse(code int, message string) { panic(&tns.Error{Code: code, Message: message}) }

func notUnderstood(what string) {
	refuse(3001, "unimplemented feature (the mock does not understand "+what+")")
}
