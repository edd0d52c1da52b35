package oracle

import (
	"context"
	"strings"

	"github.com/idmcheck/idmcheck/internal/standard"
)

func (c *Client) objects(ctx context.Context, q *statement) ([]Object, error) {
	rows, err := c.query(ctx, q)
	objects := make([]Object, len(rows))
	for i, row := range rows {
		objects[i] = Object{Owner: row[0], Name: row[1], Type: ObjectType(row[2])}
	}
	return objects, err
}

// Named lists the tables and views of one name that the account can see, in any schema.
func (c *Client) Named(ctx context.Context, name string) ([]Object, error) {
	q := new(statement)
	return c.objects(ctx, q.is("SELECT owner, object_name, object_type FROM all_objects WHERE object_name = ", q.bind(name),
		" AND object_type IN ('TABLE', 'VIEW') ORDER BY owner"))
}

// oracleOwned leaves out the schemas that come with the database. ALL_USERS marks them only from 12c.
const oracleOwned = "owner NOT IN ('SYS', 'SYSTEM', 'PUBLIC', 'XDB', 'MDSYS', 'CTXSYS', 'ORDSYS', 'ORDDATA', 'WMSYS', " +
	"'OLAPSYS', 'EXFSYS', 'LBACSYS', 'DVSYS', 'DBSNMP', 'OUTLN', 'AUDSYS', 'OJVMSYS', 'GSMADMIN_INTERNAL') " +
	"AND owner NOT LIKE 'APEX%' AND owner NOT LIKE 'FLOWS%'"

// MaterializedViews lists those that the account can see.
func (c *Client) MaterializedViews(ctx context.Context) ([]Object, error) {
	return c.objects(ctx, new(statement).is("SELECT owner, mview_name, 'TABLE' FROM all_mviews WHERE ", oracleOwned))
}

// APIHome is a package, or a schema of standalone procedures.
type APIHome struct {
	Owner, Package string
	// Procedures is how many of the eight it has.
	Procedures int
}

// FindAPI returns the place that has the most of the eight procedures.
func (c *Client) FindAPI(ctx context.Context) (best APIHome, err error) {
	q := new(statement)
	var names []string
	for _, procedure := range standard.Procedures {
		names = append(names, q.bind(strings.ToUpper(string(procedure))))
	}
	rows, err := c.query(ctx,
		q.is("SELECT owner, package_name, COUNT(*) FROM (SELECT DISTINCT owner, package_name, object_name FROM all_arguments\n",
			"WHERE object_name IN (", strings.Join(names, ", "), ") AND ", oracleOwned,
			") GROUP BY owner, package_name ORDER BY owner, package_name"))
	for _, row := range rows {
		if count(row[2]) > best.Procedures {
			best = APIHome{Owner: row[0], Package: row[1], Procedures: count(row[2])}
		}
	}
	return best, err
}

// Described is a table or view with its columns.
type Described struct {
	Object
	Columns []Column
}

// ApplicationTables describes the tables and views that the account can see, up to a limit of columns.
func (c *Client) ApplicationTables(ctx context.Context) (tables []Described, err error) {
	rows, err := c.query(ctx,
		new(statement).is("SELECT * FROM (SELECT owner, table_name, column_name, data_type, char_length, nullable FROM all_tab_columns\n",
			"WHERE ", oracleOwned, " AND table_name NOT LIKE 'BIN$%' ORDER BY owner, table_name, column_id) WHERE ROWNUM <= ",
			itoa(maxRows)))
	for i, row := range rows {
		if i == 0 || row[0] != rows[i-1][0] || row[1] != rows[i-1][1] {
			tables = append(tables, Described{Object: Object{Owner: row[0], Name: row[1]}})
		}
		table := &tables[len(tables)-1]
		table.Columns = append(table.Columns, columnOf(row[2:]))
	}
	return tables, err
}
