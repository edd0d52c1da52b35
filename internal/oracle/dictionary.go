package oracle

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Server describes the database.
type Server struct{ Name, User, Version, Charset string }

// Server logs on and asks the database what it is. Version and charset stay empty where they are hidden.
func (c *Client) Server(ctx context.Context) (Server, error) {
	const identity = "SELECT SYS_CONTEXT('USERENV', 'DB_UNIQUE_NAME'), USER, "
	rows, err := c.query(ctx, new(statement).is(identity,
		"(SELECT MAX(version) FROM product_component_version WHERE product LIKE 'Oracle%'), ",
		"(SELECT MAX(value) FROM nls_database_parameters WHERE parameter = 'NLS_CHARACTERSET') FROM dual"))
	_, refused := errors.AsType[*Refusal](err)
	if _, rejected := errors.AsType[*Rejection](err); refused || rejected {
		rows, err = c.query(ctx, new(statement).is(identity, "NULL, NULL FROM dual"))
	}
	row, err := only(rows, err)
	if err != nil {
		return Server{}, err
	}
	return Server{Name: row[0], User: row[1], Version: row[2], Charset: row[3]}, nil
}

// only returns the row of a query that always has one.
func only(rows [][]string, err error) ([]string, error) {
	if err == nil && len(rows) != 1 {
		err = text.Errorf("The database answered with %d rows in place of one.", "Databáze místo jednoho řádku vrátila %d.", len(rows))
	}
	if err != nil {
		return nil, err
	}
	return rows[0], nil
}

// ObjectType is an OBJECT_TYPE of the dictionary.
type ObjectType string

// The types that idmcheck tells apart.
const (
	Package ObjectType = "PACKAGE"
	Table   ObjectType = "TABLE"
	View    ObjectType = "VIEW"
	synonym ObjectType = "SYNONYM"
)

// Object is what a name leads to.
type Object struct {
	Owner, Name string
	Type        ObjectType
	Invalid     bool
}

// FullName is the object's name with its owner.
func (o Object) FullName() sqlname.Name { return sqlname.Name{o.Owner, o.Name} }

// ErrInvisible means that an object is missing or not granted; the dictionary cannot tell which.
var ErrInvisible = errors.New("missing or not granted")

// Resolve follows a name as Oracle would: the account's schema before PUBLIC, then through synonyms.
func (c *Client) Resolve(ctx context.Context, name sqlname.Name) (Object, error) {
	const maxHops = 10
	for range maxHops {
		rows, err := c.query(ctx, candidates(name))
		if err != nil {
			return Object{}, err
		}
		if len(rows) == 0 {
			break
		}
		found := rows[max(0, slices.IndexFunc(rows, func(row []string) bool { return row[0] != "PUBLIC" }))]
		switch {
		case ObjectType(found[1]) != synonym:
			return Object{Owner: found[0], Name: name[len(name)-1], Type: ObjectType(found[1]), Invalid: found[2] != "VALID"}, nil
		case found[5] != "":
			return Object{}, text.Errorf(
				"%s leads over the database link %s, where the dictionary cannot be read; connect to that database.",
				"%s vede přes databázový link %s, kde nelze číst slovník; připojte se přímo k té databázi.", name, found[5])
		}
		name = sqlname.Name{found[3], found[4]}
	}
	return Object{}, ErrInvisible
}

func candidates(name sqlname.Name) *statement {
	q := new(statement)
	owner := func() string {
		if len(name) == 1 {
			return " AND owner IN (SYS_CONTEXT('USERENV', 'CURRENT_SCHEMA'), 'PUBLIC')"
		}
		return " AND owner = " + q.bind(name[0])
	}
	return q.is("SELECT owner, object_type, status, NULL, NULL, NULL FROM all_objects WHERE object_name = ", q.bind(name[len(name)-1]),
		owner(),
		" AND object_type IN ('PACKAGE', 'PROCEDURE', 'FUNCTION', 'TABLE', 'VIEW')\nUNION ALL\n",
		"SELECT owner, 'SYNONYM', NULL, table_owner, table_name, db_link FROM all_synonyms WHERE synonym_name = ",
		q.bind(name[len(name)-1]), owner())
}

// Argument is a formal parameter.
type Argument struct {
	Name, Type, Direction string
	Defaulted             bool
}

// Subprogram is a procedure or function; each overload is one.
type Subprogram struct {
	Name       string
	IsFunction bool
	Arguments  []Argument
}

// Subprograms describes a package's members, or a standalone procedure.
func (c *Client) Subprograms(ctx context.Context, object Object) ([]Subprogram, error) {
	q, within := new(statement), " AND package_name IS NULL AND object_name = "
	if object.Type == Package {
		within = " AND package_name = "
	}
	rows, err := c.query(ctx,
		q.is("SELECT subprogram_id, object_name, position, argument_name, data_type, in_out, defaulted FROM all_arguments\n",
			"WHERE data_level = 0 AND owner = ", q.bind(object.Owner), within, q.bind(object.Name), " ORDER BY subprogram_id, position"))
	var subprograms []Subprogram
	for i, row := range rows {
		if i == 0 || row[0] != rows[i-1][0] {
			subprograms = append(subprograms, Subprogram{Name: row[1]})
		}
		switch current := &subprograms[len(subprograms)-1]; {
		case row[2] == "0":
			current.IsFunction = true
		case row[3] != "": // before 12.1.0.2, a procedure without arguments has one nameless row
			dataType := row[4]
			if dataType == "VARCHAR" {
				dataType = "VARCHAR2"
			}
			current.Arguments = append(current.Arguments,
				Argument{Name: row[3], Type: dataType, Direction: strings.ReplaceAll(row[5], "/", " "), Defaulted: row[6] == "Y"})
		}
	}
	return subprograms, err
}

// Column is a column of a table or view.
type Column struct {
	Name, Type string
	// Length is in characters.
	Length   int
	Nullable bool
	Part     Part
}

// IsText reports a character type that can be compared.
func (c Column) IsText() bool {
	return slices.Contains([]string{"VARCHAR2", "NVARCHAR2", "CHAR", "NCHAR"}, c.Type)
}

// IsNumber reports NUMBER.
func (c Column) IsNumber() bool { return c.Type == "NUMBER" }

// IsTime reports DATE or any TIMESTAMP.
func (c Column) IsTime() bool { return c.Type == "DATE" || strings.HasPrefix(c.Type, "TIMESTAMP") }

// IsZoned reports a TIMESTAMP with a time zone, local or not.
func (c Column) IsZoned() bool { return strings.HasSuffix(c.Type, "TIME ZONE") }

// Columns describes a table or view.
func (c *Client) Columns(ctx context.Context, object Object) ([]Column, error) {
	q := new(statement)
	rows, err := c.query(ctx,
		q.is("SELECT column_name, data_type, char_length, nullable FROM all_tab_columns WHERE owner = ", q.bind(object.Owner),
			" AND table_name = ", q.bind(object.Name), " ORDER BY column_id"))
	columns := make([]Column, len(rows))
	for i, row := range rows {
		columns[i] = columnOf(row)
	}
	return columns, err
}

func columnOf(row []string) Column {
	return Column{Name: row[0], Type: row[1], Length: count(row[2]), Nullable: row[3] == "Y"}
}

// count reads a NUMBER, which the driver hands over as text; NULL is zero.
func count(number string) int {
	value, _ := strconv.Atoi(number)
	return value
}
