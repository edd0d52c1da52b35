// Package bridge serves a supplier that lives in PostgreSQL through the mock's Oracle, so that idmcheck can judge real
// procedural code. Each call goes to PostgreSQL, and the rows of its views are then copied to where the mock reads them.
package bridge

import (
	"bufio"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
)

// Owner is the schema under which the supplier appears. Its package is IDM_API.
const Owner = "PG"

// Bridge is one session of psql.
type Bridge struct {
	// Objects are the views of the schema public, and the procedures of the schema idm_api.
	Objects []engine.Object

	mu      sync.Mutex
	psql    *exec.Cmd
	input   io.WriteCloser
	output  *bufio.Reader
	tables  []string
	copying []string
}

// Open starts psql with arguments that name the database.
func Open(arguments ...string) (*Bridge, error) {
	b := &Bridge{psql: exec.Command("psql", append([]string{"-XqAt", "-v", "VERBOSITY=sqlstate"}, arguments...)...)}
	output, err := b.psql.StdoutPipe()
	if err != nil {
		return nil, err
	}
	b.psql.Stderr, b.output = b.psql.Stdout, bufio.NewReader(output)
	b.input, err = b.psql.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := b.psql.Start(); err != nil {
		return nil, err
	}
	b.ask("SET client_min_messages = error; SET timezone = 'Etc/GMT-1'") // the mock's clock
	b.findViews()
	b.findProcedures()
	return b, nil
}

// Close ends psql.
func (b *Bridge) Close() error {
	_ = b.input.Close()
	return b.psql.Wait()
}

func (b *Bridge) ask(sql string) (lines []string) {
	const end = "-- end --"
	fmt.Fprintf(b.input, "%s;\n\\echo %s\n", sql, end)
	for {
		line, err := b.output.ReadString('\n')
		line = strings.TrimSuffix(line, "\n")
		if err != nil || line == end {
			return lines
		}
		lines = append(lines, line)
	}
}

func oracleType(name, column string) (tns.Type, string) {
	const mask = "'YYYY-MM-DD HH24:MI:SS.US'"
	switch {
	case name == "timestamp with time zone":
		return tns.TimestampTZ, "to_char(" + column + " AT TIME ZONE 'UTC', " + mask + ")"
	case strings.HasPrefix(name, "timestamp") || name == "date":
		return tns.Date, "to_char(date_trunc('second', " + column + "), " + mask + ")"
	case strings.Contains(name, "int") || name == "numeric":
		return tns.Number, column
	}
	return tns.Varchar, "nullif(" + column + "::text, '')"
}

func (b *Bridge) findViews() {
	for _, name := range b.ask("SELECT viewname FROM pg_views WHERE schemaname = 'public' ORDER BY 1") {
		view := engine.Object{Owner: Owner, Name: strings.ToUpper(name), Kind: engine.View, From: "copy_of_" + name}
		var columns, values []string
		for i, row := range b.ask(
			"SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'public' AND table_name = " +
				engine.Literal(name) + " ORDER BY ordinal_position") {
			column, typeName, _ := strings.Cut(row, "|")
			dataType, value := oracleType(typeName, `"`+column+`"`)
			columns, values = append(columns, fmt.Sprint("v", i)), append(values, "quote_nullable("+value+")")
			view.Columns = append(view.Columns,
				engine.Column{Name: strings.ToUpper(column), Type: dataType, Length: 200, Value: columns[i]})
		}
		b.Objects = append(b.Objects, view)
		b.tables = append(b.tables, "CREATE TABLE "+view.From+" ("+strings.Join(columns, ", ")+");")
		b.copying = append(b.copying, fmt.Sprintf(
			"SELECT 'DELETE FROM %[1]s;' || coalesce('INSERT INTO %[1]s VALUES ' || string_agg('(' || concat_ws(',', "+
				"%s) || ')', ',') || ';', '') FROM %s",
			view.From, strings.Join(values, ", "), name))
	}
}

// Setup is the SQLite script that makes the copies of the views.
func (b *Bridge) Setup() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return strings.Join(b.tables, "\n") + b.copy() + "SELECT 1"
}

func (b *Bridge) copy() string { return strings.Join(b.ask(strings.Join(b.copying, ";\n")), "\n") }

func (b *Bridge) findProcedures() {
	api := engine.Object{Owner: Owner, Name: "IDM_API", Kind: engine.Package}
	for _, row := range b.ask("SELECT upper(proname), upper(array_to_string(proargnames, ' ')) FROM pg_proc " +
		"WHERE pronamespace = 'idm_api'::regnamespace AND prokind = 'p'") {
		name, parameters, _ := strings.Cut(row, "|")
		procedure := engine.Procedure{Name: name, Run: func(call *engine.Call, in []string) (string, error) {
			return b.call(call, name, in)
		}}
		for parameter := range strings.FieldsSeq(parameters) {
			declared := engine.Parameter{Name: parameter, Type: tns.Varchar, Direction: "IN"}
			if strings.HasSuffix(parameter, "DATE") {
				declared.Type = tns.Date
			} else if parameter == "RESULT" {
				declared.Direction = "OUT"
			}
			procedure.Parameters = append(procedure.Parameters, declared)
		}
		api.Procedures = append(api.Procedures, procedure)
	}
	b.Objects = append(b.Objects, api)
}

func (b *Bridge) call(call *engine.Call, name string, in []string) (string, error) {
	begin := "BEGIN READ ONLY"
	if !call.ReadOnly() {
		begin = "BEGIN"
		call.Lock()
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	arguments := make([]string, len(in))
	for i, value := range in {
		arguments[i] = engine.Literal(value)
	}
	answer := strings.Join(b.ask(fmt.Sprintf("%s; CALL idm_api.%s(%s, NULL); COMMIT", begin, name, strings.Join(arguments, ", "))), "\n")
	if _, state, raised := strings.Cut(answer, "ERROR:"); raised {
		return "", &tns.Error{Code: 20000, Message: "SQLSTATE " + strings.TrimSpace(state)}
	}
	if !call.ReadOnly() {
		rows := b.copy()
		if _, state, raised := strings.Cut(rows, "ERROR:"); raised {
			return "", &tns.Error{Code: 20001, Message: "a view raises SQLSTATE " + strings.TrimSpace(state)}
		}
		call.Exec(rows)
	}
	return answer, nil
}
