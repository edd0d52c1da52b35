// Package store is the mock supplier's database: its tables, its views and its eight procedures.
// It is a second reading of the standard, and shares nothing with the checks.
package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/tns"
	"github.com/idmcheck/idmcheck/mocks/trait"
)

// Owner is the application's schema, and Account the one that OIM uses.
const (
	Owner   = "APP"
	Account = "OIM"
)

// Options describes a store.
type Options struct {
	Traits trait.Set
	// Users is how many people are already there, with 20 role assignments each.
	Users int
	// CatalogOnly leaves just GMUSERS, as in an application that uses ADB.
	CatalogOnly bool
	// Engine carries the database's name, character set and hooks, and any further objects.
	Engine engine.Options
}

// Store is a running database.
type Store struct {
	*engine.Database
	trait.Set
	catalogOnly bool
	// people is how many accounts it starts with.
	people    int
	mutations []mutation
	// brokenForAll is the fault of the style global-fault.
	brokenForAll atomic.Bool
	stop         context.CancelFunc
	refresher    sync.WaitGroup
}

// Open creates and fills the database.
func Open(options Options) (*Store, error) {
	s := &Store{
		Set: options.Traits, catalogOnly: options.CatalogOnly, people: options.Users + 1 + staffSize,
		mutations: mutationsOf(options.Traits),
	}
	settings := options.Engine
	settings.User, settings.Setup = Account, s.setup(options.Users)
	settings.Objects = slices.Concat(settings.Objects, s.catalog())
	if !s.catalogOnly {
		settings.Objects = slices.Concat(settings.Objects, s.api(), s.faultPackage(), s.viewObjects())
	}
	var err error
	s.Database, err = engine.Open(settings)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	s.stop = stop
	if s.Has("materialized-views") {
		s.refresher.Go(func() { s.refresh(ctx) })
	}
	return s, nil
}

func (s *Store) refresh(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(300 * time.Millisecond):
			_ = s.Write(refreshScript) // a refresh that fails shows as stale views
		}
	}
}

// Close removes the database.
func (s *Store) Close() error {
	s.stop()
	s.refresher.Wait()
	return s.Database.Close()
}

// Broken reports whether the fault of the style global-fault is on.
func (s *Store) Broken() bool { return s.brokenForAll.Load() }

func (s *Store) stored(password string) string {
	if s.Has("plain-passwords") {
		return password
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte("mock:"+password)))
}

// Standing is what the login page needs to know of an account.
type Standing struct {
	PasswordRight, PreviousPassword, PasswordChanged bool
	Locked, Deleted, WithinDates                     bool
}

// Standing looks an account up for a login attempt.
func (s *Store) Standing(login, password string) (standing Standing, err error) {
	today := time.Now().In(engine.Zone).Format(tns.TimeLayout)
	err = s.Store.QueryRow(`SELECT password = ?2, coalesce(previous_password = ?2, 0), previous_password IS NOT NULL, locked, deleted,
		coalesce(start_date <= ?3, 1) AND coalesce(substr(end_date, 1, 10) >= substr(?3, 1, 10), 1)
		FROM users WHERE upper(login) = upper(?1)
		ORDER BY deleted`,
		login, s.stored(password), today).
		Scan(&standing.PasswordRight, &standing.PreviousPassword, &standing.PasswordChanged, &standing.Locked, &standing.Deleted,
			&standing.WithinDates)
	if errors.Is(err, sql.ErrNoRows) {
		return standing, nil
	}
	return standing, err
}
