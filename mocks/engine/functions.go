package engine

import (
	"database/sql/driver"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"modernc.org/sqlite"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// Zone is the database's clock. It is not UTC, so that a stamp in the wrong zone can be told.
var Zone = time.FixedZone("CET", 3600)

const (
	toLocal   = "'+1 hour'"
	toUTC     = "'-1 hour'"
	utcNowSQL = "(strftime('%Y-%m-%d %H:%M:%f', 'now') || '000')"
	// TooManyRowsSQL raises ORA-01427, but like a view's column only when it is evaluated.
	TooManyRowsSQL = "too_many_rows()"
	// SysdateSQL is SYSDATE in SQLite.
	SysdateSQL = "(datetime('now', " + toLocal + ") || '.000000')"
)

// UTCSQL converts a time on the database's clock to UTC, in SQLite.
func UTCSQL(local string) string { return shifted(local, toUTC) }

func shifted(sql, by string) string {
	return fmt.Sprintf("(datetime(substr(%[1]s, 1, 19), %[2]s) || substr(%[1]s, 20))", sql, by)
}

// maskLength maps the supported date masks to how much of tns.TimeLayout they show.
func maskLength(mask string, dataType tns.Type) int {
	switch mask {
	case "YYYY-MM-DD":
		return 10
	case "YYYY-MM-DD HH24:MI:SS":
		return 19
	case "YYYY-MM-DD HH24:MI:SS.FF6":
		if dataType == tns.Date {
			refuse(1821, "date format not recognized")
		}
		return 26
	}
	notUnderstood("the date mask " + mask)
	return 0
}

const midnight = "0000-00-00 00:00:00.000000"

// function translates a call whose name and opening parenthesis have been read.
func (t *translator) function(name string) expression {
	if name == "CAST" {
		return t.cast()
	}
	args := []expression{{sql: "*"}}
	if name != "COUNT" || !t.accept("*") {
		args = list(t.scanner, t.value)
	}
	t.expect(")")
	if slices.Contains([]string{"COUNT", "SUM", "MIN", "MAX"}, name) && len(args) == 1 {
		return t.aggregate(name, args[0])
	}
	first, last := args[0], args[len(args)-1]
	result := func(dataType tns.Type, sql string) expression { return combine(sql, dataType, args...) }
	switch signature := fmt.Sprint(name, len(args)); {
	case signature == "UPPER1" && first.dataType.IsText():
		return result(tns.Varchar, "upper("+first.sql+")")
	case signature == "LENGTH1" && first.dataType.IsText():
		return result(tns.Number, "length("+first.sql+")")
	case (signature == "SUBSTR2" || signature == "SUBSTR3") && first.dataType.IsText():
		return result(tns.Varchar, "nullif(substr("+joined(args)+"), '')")
	case signature == "INSTR3" && len(args[1].literal) == 1 && last.sql == "-1":
		// Trimming every other character from the right leaves the text up to the last match.
		return result(tns.Number, fmt.Sprintf("length(rtrim(%[1]s, replace(%[1]s, %[2]s, '')))", first.sql, args[1].sql))
	case signature == "RAWTOHEX1" && first.dataType == Raw:
		return result(tns.Varchar, "upper("+first.sql+")")
	case first.dataType == Raw:
		refuse(932, "inconsistent datatypes: expected CHAR got BINARY")
	case signature == "REGEXP_LIKE2" && first.dataType.IsText():
		return result(boolean, "regexp_like("+joined(args)+")")
	case signature == "TO_CHAR1" && !first.dataType.IsTime():
		return result(tns.Varchar, choose(first.dataType == tns.Number, "CAST("+first.sql+" AS TEXT)", first.sql))
	case signature == "TO_CHAR2" && first.dataType.IsTime():
		return result(tns.Varchar, fmt.Sprintf("substr(%s, 1, %d)", wallClock(first), maskLength(last.literal, first.dataType)))
	case signature == "TO_TIMESTAMP2" && first.dataType.IsText():
		return result(tns.Timestamp, "("+first.sql+" || '"+midnight[maskLength(last.literal, tns.Timestamp):]+"')")
	case signature == "TRUNC1" && first.dataType.IsTime():
		return result(tns.Date, "(substr("+wallClock(first)+", 1, 10) || '"+midnight[10:]+"')")
	case signature == "SYS_EXTRACT_UTC1" && first.dataType == tns.TimestampTZ:
		return result(tns.Timestamp, first.sql)
	case signature == "SYS_CONTEXT2" && first.literal == "USERENV" && last.literal == "DB_UNIQUE_NAME":
		return result(tns.Varchar, Literal(t.db.options.Name))
	case signature == "SYS_CONTEXT2" && first.literal == "USERENV" && last.literal == "CURRENT_SCHEMA":
		return result(tns.Varchar, Literal(t.user))
	}
	refuse(904, fmt.Sprintf("%q: invalid identifier", name))
	return expression{}
}

func (t *translator) aggregate(name string, arg expression) expression {
	call := expression{sql: name + "(" + arg.sql + ")", dataType: arg.dataType, length: arg.length, aggregated: true}
	if name == "COUNT" {
		call.dataType = tns.Number
	}
	if t.accept("OVER ( )") {
		call = combine(call.sql+" OVER ()", call.dataType, arg)
		call.windowed = true
	}
	return call
}

func (t *translator) cast() expression {
	value := t.value()
	switch {
	case value.dataType.IsTime() && t.accept("AS TIMESTAMP )"):
		return combine(wallClock(value), tns.Timestamp, value)
	case value.dataType.IsTime() && t.accept("AS DATE )"):
		return combine("(substr("+wallClock(value)+", 1, 19) || '"+midnight[19:]+"')", tns.Date, value)
	}
	notUnderstood("this CAST")
	return expression{}
}

func wallClock(value expression) string {
	if value.dataType == tns.TimestampTZ {
		return shifted(value.sql, toLocal)
	}
	return value.sql
}

var errTooManyRows = &tns.Error{Code: 1427, Message: "single-row subquery returns more than one row"}

// recoverRefusal finds our own error again in SQLite's, which keeps only its text.
func recoverRefusal(err error) error {
	if err != nil && strings.Contains(err.Error(), errTooManyRows.Message) {
		return errTooManyRows
	}
	return err
}

var registerFunctions = sync.OnceValue(func() error {
	if err := sqlite.RegisterScalarFunction("too_many_rows", 0, func(*sqlite.FunctionContext, []driver.Value) (driver.Value, error) {
		return nil, errTooManyRows
	}); err != nil {
		return err
	}
	var patterns sync.Map
	return sqlite.RegisterDeterministicScalarFunction("regexp_like", 2,
		func(_ *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
			value, isText := args[0].(string)
			if !isText {
				return nil, nil
			}
			cached, found := patterns.Load(args[1])
			if !found {
				compiled, err := regexp.CompilePOSIX(fmt.Sprint(args[1]))
				if err != nil {
					return nil, err
				}
				cached, _ = patterns.LoadOrStore(args[1], compiled)
			}
			return cached.(*regexp.Regexp).MatchString(value), nil
		})
})
