package engine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// translator turns one Oracle query into SQLite's dialect, checking names and types on the way.
type translator struct {
	*scanner
	db     *Database
	user   string
	values []tns.Value
	scopes []*scope
	tables int
}

type source struct {
	name, alias string
	columns     []tns.Column
}

type scope struct {
	sources []source
	limit   string
}

// query is a translated query, whose columns are c0, c1 and so on.
type query struct {
	sql     string
	columns []tns.Column
}

func (t *translator) statement() query {
	whole := t.query()
	switch {
	case t.sees(";"):
		refuse(911, "invalid character")
	case t.peek(0).kind != endToken:
		refuse(933, "SQL command not properly ended")
	}
	return whole
}

func (t *translator) query() query {
	whole := t.block()
	for t.accept("UNION ALL") {
		next := t.block()
		if len(next.columns) != len(whole.columns) {
			refuse(1789, "query block has incorrect number of result columns")
		}
		for i, column := range next.columns {
			if !compatible(column.Type, whole.columns[i].Type) {
				refuse(1790, "expression must have same datatype as corresponding expression")
			}
			whole.columns[i].Type = cmp.Or(whole.columns[i].Type, column.Type)
		}
		whole.sql = "SELECT * FROM (" + whole.sql + ") UNION ALL SELECT * FROM (" + next.sql + ")"
	}
	return whole
}

// block translates one SELECT. Its FROM is read first, since the select list refers to it.
func (t *translator) block() query {
	t.expect("SELECT")
	sql := "SELECT " + choose(t.accept("DISTINCT"), "DISTINCT ", "")
	selectList := t.at
	t.skipToFrom()
	current := &scope{}
	from := strings.Join(list(t.scanner, func() string { return t.source(current) }), ", ")
	t.scopes = append(t.scopes, current)
	defer func() { t.scopes = t.scopes[:len(t.scopes)-1] }()

	afterFrom := t.at
	t.at = selectList
	items := t.selectList(current)
	if !t.sees("FROM") {
		refuse(923, "FROM keyword not found where expected")
	}
	t.at = afterFrom

	var result query
	values := make([]string, len(items))
	for i, item := range items {
		values[i] = fmt.Sprintf("%s AS c%d", item.sql, i)
		result.columns = append(result.columns,
			tns.Column{Name: cmp.Or(item.name, fmt.Sprint("EXPR", i)), Type: item.dataType, Length: cmp.Or(item.length, 64)})
	}
	result.sql = sql + strings.Join(values, ", ") + " FROM " + from + t.clauses(current, items, sql != "SELECT ")
	return result
}

func (t *translator) skipToFrom() {
	for depth := 0; depth > 0 || !t.accept("FROM"); t.at++ {
		switch {
		case t.peek(0).kind == endToken:
			refuse(923, "FROM keyword not found where expected")
		case t.sees("("):
			depth++
		case t.sees(")"):
			depth--
		}
	}
}

func (t *translator) source(into *scope) string {
	t.tables++
	added := source{alias: fmt.Sprint("t", t.tables)}
	var sql string
	if t.accept("(") {
		inner := t.query()
		t.expect(")")
		sql, added.columns = "("+inner.sql+")", inner.columns
	} else {
		name := append([]string{""}, t.dottedName()...)
		added.name = name[len(name)-1]
		object := t.db.resolve(name[len(name)-2], added.name)
		switch {
		case object == nil || object.Columns == nil || len(name) > 3:
			refuse(942, "table or view does not exist")
		case object.Broken:
			refuse(4063, fmt.Sprintf("view %q has errors", object.Owner+"."+object.Name))
		}
		sql = object.source()
		for _, column := range object.Columns {
			added.columns = append(added.columns, tns.Column{Name: column.Name, Type: column.Type, Length: column.Length})
		}
	}
	if t.seesName() {
		added.name = t.name()
	}
	into.sources = append(into.sources, added)
	return sql + " " + added.alias
}

func (t *translator) selectList(current *scope) (items []expression) {
	if t.accept("*") {
		for _, from := range current.sources {
			for i := range from.columns {
				items = append(items, from.column(i))
			}
		}
		return items
	}
	return list(t.scanner, func() expression {
		item := t.value()
		if t.accept("AS") || t.seesName() {
			item.name = t.name()
		}
		return item
	})
}

func (t *translator) clauses(current *scope, items []expression, distinct bool) (sql string) {
	if t.accept("WHERE") {
		filter := t.condition()
		if filter.aggregated {
			refuse(934, "group function is not allowed here")
		}
		sql = " WHERE " + filter.sql
	}
	var groups []expression
	if t.accept("GROUP BY") {
		groups = list(t.scanner, t.value)
		sql += " GROUP BY " + joined(groups)
	}
	if t.accept("HAVING") {
		filter := t.condition()
		items, sql = append(slices.Clip(items), filter), sql+" HAVING "+filter.sql
	}
	all := combine("", 0, items...)
	ungrouped := joined(items)
	for _, group := range groups { // a column may also stand inside an expression that is grouped by
		if len(group.bare) > 1 {
			ungrouped = strings.ReplaceAll(ungrouped, group.sql, "")
		}
	}
	for _, column := range all.bare {
		isGrouped := slices.ContainsFunc(groups, func(group expression) bool { return group.sql == column }) ||
			!strings.Contains(ungrouped, column)
		if (groups != nil || all.aggregated) && !isGrouped {
			refuse(979, "not a GROUP BY expression")
		}
	}
	// Oracle counts ROWNUM before it groups or sorts, and SQLite applies LIMIT afterwards.
	if current.limit != "" && (distinct || groups != nil || all.aggregated || all.windowed || t.sees("ORDER BY")) {
		notUnderstood("ROWNUM beside grouping or sorting")
	}
	if t.accept("ORDER BY") {
		sql += " ORDER BY " + joined(list(t.scanner, t.value))
	}
	return sql + current.limit
}

func (s source) column(i int) expression {
	sql := fmt.Sprintf("%s.c%d", s.alias, i)
	return expression{sql: sql, dataType: s.columns[i].Type, name: s.columns[i].Name, length: s.columns[i].Length, bare: []string{sql}}
}

func (t *translator) column() expression {
	name := append([]string{""}, t.dottedName()...)
	table, column := name[len(name)-2], name[len(name)-1]
	for depth, current := range slices.Backward(t.scopes) {
		var found []expression
		for _, from := range current.sources {
			for i, candidate := range from.columns {
				if candidate.Name == column && (table == "" || table == from.name) {
					found = append(found, from.column(i))
				}
			}
		}
		if len(found) > 1 {
			refuse(918, "column ambiguously defined")
		}
		if len(found) == 1 {
			if depth < len(t.scopes)-1 {
				found[0].bare = nil // a constant, as far as the subquery goes
			}
			return found[0]
		}
	}
	refuse(904, fmt.Sprintf("%q: invalid identifier", column))
	return expression{}
}
