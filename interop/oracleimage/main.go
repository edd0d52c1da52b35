// Command oracleimage is the entry point of a test image: the mock, behind the conventions of gvenzl's
// Oracle images. It reads the init scripts as far as it takes to hold idmcheck to those conventions.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
)

var (
	createUser = regexp.MustCompile(
		`ALTER SESSION SET CONTAINER=FREEPDB1;\nCREATE USER OIM IDENTIFIED BY "(\w+)";\nGRANT CREATE SESSION TO OIM;`)
	include = regexp.MustCompile(`(?m)^@"(.+)"$`)
	// A supplier's script can say how this database is to behave.
	directive = regexp.MustCompile(`(?m)^-- mock (\S+)$`)
)

func main() {
	if err := serve(); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	select {}
}

func serve() error {
	options := mocks.Options{Dir: "/tmp/mock", Address: ":1521", Service: "FREEPDB1", OwnerPassword: os.Getenv("APP_USER_PASSWORD")}
	if os.Getenv("ORACLE_PASSWORD") == "" || os.Getenv("APP_USER") != "APP" {
		return errors.New("ORACLE_PASSWORD or APP_USER is not set")
	}
	directives, err := runScripts(&options)
	if err != nil {
		return err
	}
	var delay time.Duration
	for _, name := range directives {
		switch name {
		case "dies":
			return errors.New("ERROR at line 1:\nORA-00955: name is already used by an existing object")
		case "slow":
			delay = 5 * time.Second
		case "stalls":
			options.Engine = engine.Options{Observe: stallOnLock}
		default:
			options.Traits = append(options.Traits, name)
		}
	}
	// As in the real image, the listener opens before the database is ready.
	if _, err := mocks.Start(options); err != nil {
		return err
	}
	time.Sleep(delay)
	fmt.Println("DATABASE IS READY TO USE!")
	return nil
}

func stallOnLock(ctx context.Context, sql string) error {
	if strings.Contains(sql, "LOCKUSER") {
		fmt.Println("STALLED")
		<-ctx.Done()
	}
	return ctx.Err()
}

func runScripts(options *mocks.Options) (directives []string, err error) {
	scripts, _ := filepath.Glob("/container-entrypoint-initdb.d/*.sql") // the pattern is valid
	for _, script := range scripts {
		fmt.Println("CONTAINER: running", script, "...")
		wrapper, err := os.ReadFile(script)
		if err != nil {
			return nil, err
		}
		if created := createUser.FindSubmatch(wrapper); created != nil {
			options.Password = string(created[1])
			continue
		}
		included := include.FindSubmatch(wrapper)
		if included == nil || options.Password == "" ||
			!strings.Contains(string(wrapper), `CONNECT APP/"`+options.OwnerPassword+`"@//localhost:1521/FREEPDB1`) {
			return nil, errors.New("ORA-01017: the script does not run as the owner, after the accounts are created")
		}
		content, err := os.ReadFile(string(included[1]))
		if err != nil {
			return nil, err
		}
		for _, found := range directive.FindAllSubmatch(content, -1) {
			directives = append(directives, string(found[1]))
		}
	}
	return directives, nil
}
