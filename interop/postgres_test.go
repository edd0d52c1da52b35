//go:build interop

package interop

import (
	"crypto/pbkdf2"
	"crypto/sha1"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/sqlname"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
)

type postgres struct {
	// connection is the arguments with which psql reaches it.
	connection []string
	run        func(script string) string
}

// startPostgres starts a cluster of its own, on a socket in its own folder.
func startPostgres(t *testing.T) postgres {
	g := NewWithT(t)
	programs, _ := filepath.Glob("/usr/lib/postgresql/*/bin")
	g.Expect(programs).NotTo(BeEmpty(), "PostgreSQL is not installed")
	dir, err := os.MkdirTemp("", "idmcheck-pg-")
	g.Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	attributes := &syscall.SysProcAttr{}
	if os.Geteuid() == 0 { // PostgreSQL refuses to run as root
		account, err := user.Lookup("postgres")
		g.Expect(err).NotTo(HaveOccurred())
		uid, _ := strconv.Atoi(account.Uid)
		g.Expect(os.Chown(dir, uid, -1)).To(Succeed())
		attributes.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(uid)}
	}
	control := func(program string, args ...string) {
		cmd := exec.Command(filepath.Join(programs[len(programs)-1], program), append([]string{"-D", dir + "/data"}, args...)...)
		cmd.Dir, cmd.SysProcAttr = dir, attributes
		output, err := cmd.CombinedOutput()
		g.Expect(err).NotTo(HaveOccurred(), string(output))
	}
	control("initdb", "-U", "app", "-A", "trust", "-E", "UTF8", "--no-sync")
	control("pg_ctl", "-w", "-l", dir+"/log", "-o", "-c listen_addresses= -c fsync=off -k "+dir, "start")
	t.Cleanup(func() { control("pg_ctl", "-w", "-m", "immediate", "stop") })
	connection := []string{"-h", dir, "-U", "app", "postgres"}
	return postgres{connection, func(script string) string {
		path := filepath.Join(t.TempDir(), "script.sql")
		write(t, path, "SET client_min_messages = error;\n"+script)
		return strings.TrimSpace(run(t, dir, "psql", append([]string{"-XqAt", "-v", "ON_ERROR_STOP=1", "-f", path}, connection...)...))
	}}
}

// loadReference converts what "idmcheck scaffold" writes, and loads it.
func loadReference(t *testing.T, into postgres) func(string) string {
	psql, dir := into.run, t.TempDir()
	run(t, dir, binary, "scaffold", ".")
	write(t, filepath.Join(dir, "ora2pg.conf"),
		"PACKAGE_AS_SCHEMA 1\nPLSQL_PGSQL 1\nPG_VERSION 15\nCOMMENT_SAVEPOINT 1\nCOMMENT_COMMIT_ROLLBACK 1\n")
	psql(read(t, "testdata/oracle_builtins.sql"))
	for _, script := range [][2]string{{"TABLE", "1_tables"}, {"VIEW", "2_views"}, {"PACKAGE", "3_password"}, {"PACKAGE", "4_api"}} {
		run(t, dir, "ora2pg", "-c", "ora2pg.conf", "-q", "-t", script[0], "-i", "sql/"+script[1]+".sql", "-o", script[1]+".pg")
		psql(read(t, filepath.Join(dir, script[1]+".pg")))
	}
	psql(strings.ReplaceAll(read(t, filepath.Join(dir, "sql/6_sample_data.sql")), "SYSTIMESTAMP", "now()"))
	// The twin of 7_test_only.sql, whose package state PostgreSQL does not have.
	psql(`CREATE FUNCTION fault() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
		IF current_setting('idm.broken', true) = 'true' THEN RAISE EXCEPTION 'broken'; END IF; RETURN NULL; END $$;
		CREATE TRIGGER fault BEFORE INSERT OR UPDATE ON idm_account EXECUTE FUNCTION fault();`)
	return psql
}

type step struct {
	oracle.Call
	broken bool
}

// randomSteps draws calls with at most one fault in their arguments, some while the store is broken.
func randomSteps(seed uint64, count int) (steps []step) {
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	for range count {
		procedures := append([]standard.Procedure{standard.CreateUser, standard.AddRole}, standard.Procedures...)
		call := oracle.Call{Procedure: procedures[random.IntN(len(procedures))], Values: map[standard.Parameter]string{
			standard.UserID: fmt.Sprint("S", seed, pick("A", "B", "C")), standard.FirstName: pick("Jan", "Žofie"),
			standard.LastName: pick("Novák", "O'Šťastná"),
			standard.Email:    pick("", "a@example.com"), standard.Telephone: "222333444", standard.UserLocked: pick("Y", "N"),
			standard.StartDate:    pick("", "2020-03-04"),
			standard.UserPassword: pick("Heslo-číslo-1", "Heslo-číslo-2"), standard.Role: pick("FIN_TR34", "FIN_TR35"),
			standard.Workplace: pick("0100", "7200")}}
		if faults := []standard.Parameter{
			standard.FirstName, standard.LastName, standard.Telephone, standard.UserPassword,
		}; random.IntN(3) == 0 {
			switch call.Procedure {
			case standard.CreateUser:
				call = call.With(faults[random.IntN(len(faults))], "")
			case standard.ChangePassword:
				call = call.With(standard.UserPassword, "")
			default:
				call = call.With(standard.Parameter(pick("Role", "Workplace")), "8473")
			}
		}
		steps = append(steps, step{Call: call, broken: random.IntN(6) == 0})
	}
	return steps
}

func onPostgres(psql func(string) string, steps []step) []string {
	var script strings.Builder
	for _, s := range steps {
		var arguments []string
		for _, parameter := range s.Procedure.Parameters() {
			arguments = append(arguments, engine.Literal(s.Values[parameter]))
		}
		fmt.Fprintf(&script, "SET idm.broken = %t; CALL idm_api.%s(%s);\n", s.broken, s.Procedure, strings.Join(arguments, ", "))
	}
	return strings.Split(psql(script.String()), "\n")
}

func onMock(t *testing.T, supplier *mocks.Supplier, steps []step) (answers []string) {
	g := NewWithT(t)
	client := oracle.New(config.Database{
		Host: "127.0.0.1", Port: supplier.Address.Port, Service: "FIN", User: "OIM", Password: secret.Value(supplier.Oracle.Password),
	}, time.Minute, nil)
	defer client.Close()
	g.Expect(client.WithCaller(t.Context(), func(caller oracle.Caller) error {
		for _, s := range steps {
			routine := oracle.Routine{Name: sqlname.MustParse("APP.IDM_API")}
			routine.Name = append(routine.Name, strings.ToUpper(string(s.Procedure)))
			for _, parameter := range s.Procedure.Parameters() {
				routine.Formals = append(routine.Formals, strings.ToUpper(string(parameter)))
			}
			g.Expect(caller.Run(t.Context(), "exec app.idm_test."+map[bool]string{true: "break_store", false: "restore_store"}[s.broken])).
				To(Succeed())
			answer, err := caller.Call(t.Context(), routine, s.Call)
			g.Expect(err).NotTo(HaveOccurred())
			answers = append(answers, answer)
		}
		return nil
	})).To(Succeed())
	return answers
}

func TestTheReferencePLSQLAnswersAsTheMockDoes(t *testing.T) {
	g, psql, supplier := NewWithT(t), loadReference(t, startPostgres(t)), serve(t, mocks.Options{})
	seen := map[string]bool{}
	for seed := range uint64(4) {
		steps := randomSteps(seed, 400)
		reference, mock := onPostgres(psql, steps), onMock(t, supplier, steps)
		g.Expect(reference).To(HaveLen(len(steps)))
		for i, s := range steps {
			g.Expect(reference[i]).To(Equal(mock[i]), "seed %d, call %d: %s, broken: %t", seed, i, s.Call, s.broken)
			seen[string(s.Procedure)+" "+reference[i]] = true
		}
	}
	for _, procedure := range standard.Procedures {
		for _, code := range append(procedure.Codes(), "OK") {
			g.Expect(seen).To(HaveKey(string(procedure) + " " + string(code)))
		}
	}
	g.Expect(seen).To(HaveLen(26 + 8))

	var users, roles string
	g.Expect(supplier.Store.Store.QueryRow(`SELECT
		(SELECT group_concat(login || first_name || last_name || coalesce(email, '') || locked || deleted, ' ' ORDER BY login)
			FROM users WHERE login GLOB 'S*'),
		(SELECT group_concat(login || role || workplace || deleted, ' ' ORDER BY login, role, workplace)
			FROM user_roles WHERE login GLOB 'S*')`).Scan(&users, &roles)).To(Succeed())
	g.Expect(psql(
		`SELECT string_agg(concat(login, first_name, last_name, email, translate(locked || deleted, 'YN', '10')), ' ' ORDER BY login)
			FROM idm_users;
		SELECT string_agg(concat(login, role, workplace, translate(deleted, 'YN', '10')), ' ' ORDER BY login, role, workplace)
			FROM idm_user_roles;`)).To(Equal(users + "\n" + roles))

	t.Run("passwords are PBKDF2", func(t *testing.T) {
		g := NewWithT(t)
		lines := strings.Split(
			psql(`CALL idm_api.createuser('P', 'A', 'B', NULL, NULL, NULL, NULL, '1', 'N', NULL, NULL, 'Příliš-tajné', NULL);
			SELECT password_hash, idm_password.may_log_in('P', 'Příliš-tajné'), idm_password.may_log_in('P', 'příliš-tajné')
			FROM idm_account WHERE login = 'P';`), "\n")
		salt, _ := hex.DecodeString(lines[1][:32])
		key, err := pbkdf2.Key(sha1.New, "Příliš-tajné", salt, 4096, 20)
		g.Expect(lines, err).To(Equal([]string{"OK", fmt.Sprintf("%X:%X|t|f", salt, key)}))
	})
}
