package engine

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/idmcheck/idmcheck/mocks/tns"
)

// Options describes a database.
type Options struct {
	Name, User, Charset string
	// Setup is the SQLite script that creates and fills the tables.
	Setup   string
	Objects []Object
	// Observe, if set, sees each statement first, and may delay or refuse it.
	Observe func(ctx context.Context, sql string) error
	// Print, if set, receives the lines of DBMS_OUTPUT.
	Print func(line string)
}

// Database is a set of objects over a temporary SQLite file.
type Database struct {
	// Store is the SQLite behind the objects.
	Store   *sql.DB
	options Options
	objects []Object
	dir     string
	// writer admits one transaction at a time, which spares SQLite's polling for its lock.
	writer chan struct{}
}

// Open creates a database.
func Open(options Options) (*Database, error) {
	if err := registerFunctions(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "idmcheck-mock-")
	if err != nil {
		return nil, err
	}
	db := &Database{options: options, dir: dir, writer: make(chan struct{}, 1),
		objects: slices.Concat(options.Objects, dbmsOutput(options.Print), dictionary(options.Objects, options.Charset))}
	db.Store, err = sql.Open("sqlite", filepath.Join(dir, "store.db")+
		"?_pragma=busy_timeout(30000)&_pragma=journal_mode(WAL)&_pragma=synchronous(off)&_pragma=case_sensitive_like(1)")
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	if _, err := db.Store.Exec(options.Setup); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// Close removes the database.
func (db *Database) Close() error { return errors.Join(db.Store.Close(), os.RemoveAll(db.dir)) }

// Write runs a SQLite script as one transaction, as another user of the database would.
func (db *Database) Write(script string) error {
	db.writer <- struct{}{}
	defer func() { <-db.writer }()
	_, err := db.Store.Exec("BEGIN IMMEDIATE; " + script + "; COMMIT")
	return err
}

// Connect starts a session. Whoever the user is, names resolve as for Options.User.
func (db *Database) Connect(user string) (tns.Session, error) {
	conn, err := db.Store.Conn(context.Background())
	if err != nil {
		return nil, err
	}
	return &session{db: db, conn: conn, user: user, scanned: map[statementText]scanner{}}, nil
}
