package engine

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// dictionaryView is a dictionary view under construction.
type dictionaryView struct {
	name string
	// columns are separated by spaces; a trailing # marks a number.
	columns string
	rows    [][]string
}

func (v *dictionaryView) add(row ...string) { v.rows = append(v.rows, row) }

// dictionary builds the views as an account with only EXECUTE and SELECT sees them.
func dictionary(objects []Object, charset string) []Object {
	allObjects := &dictionaryView{name: "ALL_OBJECTS", columns: "OWNER OBJECT_NAME OBJECT_TYPE STATUS"}
	synonyms := &dictionaryView{name: "ALL_SYNONYMS", columns: "OWNER SYNONYM_NAME TABLE_OWNER TABLE_NAME DB_LINK"}
	columns := &dictionaryView{name: "ALL_TAB_COLUMNS", columns: "OWNER TABLE_NAME COLUMN_NAME DATA_TYPE CHAR_LENGTH# NULLABLE COLUMN_ID#"}
	arguments := &dictionaryView{name: "ALL_ARGUMENTS",
		columns: "OWNER PACKAGE_NAME OBJECT_NAME SUBPROGRAM_ID# ARGUMENT_NAME POSITION# DATA_LEVEL# DATA_TYPE DEFAULTED IN_OUT"}
	errors := &dictionaryView{name: "ALL_ERRORS", columns: "OWNER NAME TYPE SEQUENCE# LINE# TEXT ATTRIBUTE"}
	copies := &dictionaryView{name: "ALL_MVIEWS", columns: "OWNER MVIEW_NAME"}
	for _, o := range objects {
		for i, message := range o.Errors {
			errors.add(o.Owner, o.Name, string(o.Kind), strconv.Itoa(i+1), "1", message, "ERROR")
		}
		if o.Ungranted {
			continue
		}
		// A package's specification stays VALID whatever the state of its body.
		invalid := o.Broken && o.Kind != Package
		allObjects.add(o.Owner, o.Name, string(o.Kind), choose(invalid, "INVALID", "VALID"))
		if o.Materialized {
			copies.add(o.Owner, o.Name)
		}
		if o.Kind == Synonym {
			synonyms.add(o.Owner, o.Name, o.TargetOwner, o.TargetName, o.Link)
		}
		for i, c := range o.Columns {
			columns.add(o.Owner, o.Name, c.Name, typeName(c.Type), strconv.Itoa(c.Length), choose(c.NotNull, "N", "Y"), strconv.Itoa(i+1))
		}
		for id, procedure := range o.Procedures {
			for i, p := range procedure.Parameters {
				if !invalid {
					arguments.add(o.Owner, choose(o.Kind == Package, o.Name, ""), procedure.Name, strconv.Itoa(id+1), p.Name,
						strconv.Itoa(i+1), "0", strings.Replace(typeName(p.Type), "(6)", "", 1), choose(p.Defaulted, "Y", "N"), p.Direction)
				}
			}
		}
	}
	var built []Object
	for _, view := range []*dictionaryView{allObjects, synonyms, columns, arguments, errors, copies,
		{name: "DUAL", columns: "DUMMY", rows: [][]string{{"X"}}},
		{
			name: "NLS_DATABASE_PARAMETERS", columns: "PARAMETER VALUE",
			rows: [][]string{{"NLS_CHARACTERSET", charset}, {"NLS_LANGUAGE", "AMERICAN"}},
		},
		{
			name: "PRODUCT_COMPONENT_VERSION", columns: "PRODUCT VERSION",
			rows: [][]string{{"Oracle-compatible mock of idmcheck", "12.1.0.2.0 (mock)"}},
		},
	} {
		built = append(built, view.object(),
			Object{Owner: Public, Name: view.name, Kind: Synonym, TargetOwner: "SYS", TargetName: view.name})
	}
	return built
}

func (v *dictionaryView) object() Object {
	object := Object{Owner: "SYS", Name: v.name, Kind: View}
	for i, name := range strings.Fields(v.columns) {
		column := Column{Name: name, Type: tns.Varchar, Length: 128, Value: fmt.Sprintf("column%d", i+1)}
		if number, found := strings.CutSuffix(name, "#"); found {
			column.Name, column.Type, column.Value = number, tns.Number, "CAST("+column.Value+" AS INTEGER)"
		}
		object.Columns = append(object.Columns, column)
	}
	// The row of NULLs keeps VALUES valid for a view without rows.
	rows := []string{"(" + strings.Repeat("NULL, ", len(object.Columns)-1) + "NULL)"}
	for _, row := range v.rows {
		literals := slices.Clone(row)
		for i, value := range row {
			literals[i] = Literal(value)
		}
		rows = append(rows, "("+strings.Join(literals, ", ")+")")
	}
	object.From = "(VALUES " + strings.Join(rows, ", ") + ") WHERE column1 IS NOT NULL"
	return object
}

// Literal quotes text for SQLite; the empty string is NULL.
func Literal(s string) string {
	return choose(s == "", "NULL", "'"+strings.ReplaceAll(s, "'", "''")+"'")
}

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
