package oracle

import (
	"context"
	"fmt"
	"strings"

	"github.com/idmcheck/idmcheck/internal/secret"
)

// Provisioning is what the SQL*Plus scripts of a throwaway database need. The names have been
// validated as plain identifiers, and the passwords are generated letters and digits.
type Provisioning struct {
	Service, Owner, User        string
	OwnerPassword, UserPassword secret.Value
}

const strictSQLPlus = "WHENEVER SQLERROR EXIT FAILURE\nWHENEVER OSERROR EXIT FAILURE\nSET DEFINE OFF\nSET SQLBLANKLINES ON\n"

// AccountsScript, run as SYS, creates the account for the checks with no right but to log on.
func (p Provisioning) AccountsScript() string {
	container := "ALTER SESSION SET CONTAINER=" + p.Service + ";\n"
	if strings.EqualFold(p.Service, "XE") { // 11.2 has no pluggable databases
		container = ""
	}
	return strictSQLPlus + container + fmt.Sprintf("CREATE USER %[1]s IDENTIFIED BY \"%[2]s\";\nGRANT CREATE SESSION TO %[1]s;\n"+
		"GRANT EXECUTE ON SYS.DBMS_CRYPTO TO %[3]s;\nGRANT CREATE PUBLIC SYNONYM, CREATE ROLE TO %[3]s;\nEXIT\n",
		p.User, string(p.UserPassword), p.Owner)
}

// RecompileScript compiles what the order of the supplier's scripts left invalid, so that only real errors remain.
const RecompileScript = "EXEC DBMS_UTILITY.COMPILE_SCHEMA(USER, FALSE)"

// OwnerScript runs one of the supplier's scripts as the owner. Each gets a session of its own, so one may end with EXIT.
func (p Provisioning) OwnerScript(path string) string {
	return strictSQLPlus +
		fmt.Sprintf("CONNECT %s/\"%s\"@//localhost:1521/%s\n@\"%s\"\nEXIT\n", p.Owner, string(p.OwnerPassword), p.Service, path)
}

// CompileErrors lists the errors in the account's own code, which SQL*Plus does not count as failures.
func (c *Client) CompileErrors(ctx context.Context) (errors []string, err error) {
	rows, err := c.query(ctx, new(statement).is("SELECT * FROM (SELECT type, name, line, text FROM all_errors\n",
		"WHERE owner = USER AND attribute = 'ERROR' ORDER BY name, type, sequence) WHERE ROWNUM <= 20"))
	for _, row := range rows {
		errors = append(errors, fmt.Sprintf("%s %s:%s: %s", row[0], row[1], row[2], strings.Join(strings.Fields(row[3]), " ")))
	}
	return errors, err
}
