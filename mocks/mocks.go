// Package mocks is the mock supplier: an application that conforms to the standard, in several
// styles, until it is given named defects. It is reached over the same protocols as a real one.
package mocks

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/mocks/directory"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/mocks/internal/dialog"
	"github.com/idmcheck/idmcheck/mocks/lists"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/tns"
	"github.com/idmcheck/idmcheck/mocks/trait"
	"github.com/idmcheck/idmcheck/mocks/web"
)

// MaxUsers bounds --users.
const MaxUsers = 500_000

// Options describes a mock supplier. Only Dir is required.
type Options struct {
	// Dir receives the configuration and the files that it names.
	Dir string
	// Store is own or adb. Default: what the traits need, or own.
	Store string
	// Traits are names of defects and styles.
	Traits  []string
	Users   int
	Charset string
	// Executable is the idmcheck binary, which serves as the ADB probe and the Windows program.
	Executable string

	// The rest lets tests shape the database.
	Address, Service, Password, OwnerPassword string
	TLS                                       *tls.Config
	Refusal                                   *tns.Error
	Setup                                     tns.Setup
	Engine                                    engine.Options
}

// Supplier is a running mock.
type Supplier struct {
	// Config is the path of a complete configuration for it.
	Config string
	Oracle *tns.Server
	// Address is where Oracle listens.
	Address *net.TCPAddr
	Store   *store.Store
	Site    *web.Site

	options Options
	traits  trait.Set
	stop    context.CancelFunc
	servers sync.WaitGroup
}

// Start serves a supplier on loopback, and writes its configuration once it is ready.
func Start(options Options) (*Supplier, error) {
	traits, kind, err := resolve(options.Traits, options.Store)
	if err != nil {
		return nil, err
	}
	if options.Users < 0 || options.Users > MaxUsers {
		return nil, text.Errorf("--users must be from 0 to %d", "--users musí být od 0 do %d", MaxUsers)
	}
	options.Store = cmp.Or(kind, "own")
	ctx, stop := context.WithCancel(context.Background())
	s := &Supplier{Config: filepath.Join(options.Dir, "idmcheck.yaml"), options: options, traits: traits, stop: stop}
	settings := fmt.Sprintf(header, options.Store)
	for _, start := range []func(context.Context) (string, error){s.startDatabase, s.startDirectory, s.startSite, s.writeLists} {
		section, err := start(ctx)
		if err != nil {
			return nil, errors.Join(err, s.Close())
		}
		settings += section
	}
	if err := files.WritePrivate(s.Config, []byte(settings)); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Marker is the first line of every configuration that the mock writes.
const Marker = "# Written by \"idmcheck mock\". Its passwords are throwaway ones.\n"

const header = Marker + `format: 1
application: {code: FIN, name: Finanční agenda, supplier: Dodavatel s.r.o., version: 4.2.0}
store: %s
environment: test
seed: 1
`

func (s *Supplier) startDatabase(ctx context.Context) (settings string, err error) {
	wanted := cmp.Or(strings.ToUpper(s.options.Charset), tns.Charsets[0].Name)
	charset := slices.IndexFunc(tns.Charsets, func(c tns.Charset) bool { return c.Name == wanted })
	if charset < 0 {
		return "", text.Errorf(
			"--charset must be AL32UTF8, EE8ISO8859P2 or EE8MSWIN1250",
			"--charset musí být AL32UTF8, EE8ISO8859P2 nebo EE8MSWIN1250")
	}
	database := s.options.Engine
	database.Name, database.Charset = cmp.Or(database.Name, "FIN"), wanted
	s.Store, err = store.Open(store.Options{
		Traits: s.traits, Users: s.options.Users, CatalogOnly: s.options.Store == "adb", Engine: database,
	})
	if err != nil {
		return "", err
	}
	listener, err := net.Listen("tcp", cmp.Or(s.options.Address, "127.0.0.1:0"))
	if err != nil {
		return "", err
	}
	s.Address = listener.Addr().(*net.TCPAddr)
	if s.options.TLS != nil {
		listener = tls.NewListener(listener, s.options.TLS)
	}
	s.Oracle = &tns.Server{
		Service: cmp.Or(s.options.Service, "FIN"), SID: "FINSID", User: store.Account,
		Password: cmp.Or(s.options.Password, "Mock-"+rand.Text()[:12]),
		Charset:  tns.Charsets[charset], Refusal: s.options.Refusal, Setup: s.options.Setup, Open: s.Store.Connect,
	}
	if s.options.OwnerPassword != "" {
		s.Oracle.Owner, s.Oracle.OwnerPassword = store.Owner, s.options.OwnerPassword
	}
	s.servers.Go(func() { s.Oracle.Serve(ctx, listener) })
	return fmt.Sprintf("database:\n  host: 127.0.0.1\n  port: %d\n  service: %s\n  user: %s\n  password: %q\n",
		s.Address.Port, s.Oracle.Service, s.Oracle.User, s.Oracle.Password) + s.Store.Settings(), nil
}

func (s *Supplier) startDirectory(ctx context.Context) (string, error) {
	if s.options.Store != "adb" {
		return "", nil
	}
	address, err := s.serveHTTP(ctx, directory.Handler(filepath.Join(s.options.Dir, directory.DeployedFixture), s.traits))
	if err != nil {
		return "", err
	}
	return directory.Settings(s.options.Dir, s.options.Executable, address, s.traits)
}

func (s *Supplier) writeLists(context.Context) (string, error) {
	return lists.Settings(s.options.Dir, s.traits)
}

func (s *Supplier) startSite(ctx context.Context) (string, error) {
	s.Site = &web.Site{Set: s.traits, Accounts: s.Store}
	first, err := s.serveHTTP(ctx, s.Site)
	if err != nil {
		return "", err
	}
	if dialog.Wanted(s.traits) {
		return dialog.Settings(s.options.Executable, first, s.traits), nil
	}
	second, err := s.serveHTTP(ctx, s.Site)
	if err != nil {
		return "", err
	}
	return s.Site.Settings(s.options.Dir, first, second)
}

func (s *Supplier) serveHTTP(ctx context.Context, handler http.Handler) (address string, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	server := &http.Server{Handler: handler, ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	s.servers.Go(func() { _ = server.Serve(listener) }) // it ends only by being closed
	return "http://" + listener.Addr().String(), nil
}

// Close stops every server and removes the database.
func (s *Supplier) Close() error {
	s.stop()
	s.servers.Wait()
	if s.Store == nil {
		return nil
	}
	return s.Store.Close()
}
