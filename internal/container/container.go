// Package container starts a throwaway Oracle in Docker, by the conventions of gvenzl's images.
package container

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/moby/moby/api/types/container"
	"github.com/moby/moby/api/types/network"
	"github.com/testcontainers/testcontainers-go"
	"github.com/testcontainers/testcontainers-go/wait"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
)

const (
	listenerPort = "1521/tcp"
	loopback     = "127.0.0.1"
	// readyLine is logged after the scripts have run; the listener opens earlier.
	readyLine    = "DATABASE IS READY TO USE!"
	initFolder   = "/container-entrypoint-initdb.d/"
	scriptFolder = "/tmp/"
	// MaxScript bounds one of the supplier's scripts.
	MaxScript = 64 * files.MB
	// Label marks our containers, so that one left by a killed run can be found.
	Label = "idmcheck"
)

// Oracle is a throwaway database.
type Oracle struct {
	// Checker is the connection for the checks, and Owner the one in which the scripts ran.
	Checker, Owner config.Database
	container      testcontainers.Container
}

func newPassword(secrets *secret.Redactor) secret.Value {
	password := secret.Value("Pw" + rand.Text()[:20])
	secrets.Add(password)
	return password
}

// Start starts the database and runs the scripts. Whatever it returns, Stop must be called.
func Start(ctx context.Context, settings config.Container, secrets *secret.Redactor, tell func(text.Text)) (*Oracle, error) {
	o := &Oracle{}
	plan := oracle.Provisioning{
		Service: settings.Service, Owner: settings.Owner, User: settings.User, OwnerPassword: newPassword(secrets),
		UserPassword: newPassword(secrets),
	}
	scripts, err := scriptFiles(plan, settings.Scripts)
	if err != nil {
		return o, err
	}
	if _, err := Engine(ctx); err != nil {
		return o, err
	}
	defer keepTelling(tell, settings.Image)()
	starting, cancel := context.WithTimeout(context.WithoutCancel(ctx), settings.StartTimeout.Duration)
	defer cancel()
	started, err := testcontainers.Run(starting, settings.Image, cancelExceptInCreate(ctx, cancel),
		testcontainers.WithLabels(map[string]string{Label: "true"}), testcontainers.WithExposedPorts(listenerPort),
		testcontainers.WithEnv(map[string]string{
			"TZ":                "Europe/Prague",
			"ORACLE_PASSWORD":   string(newPassword(secrets)),
			"APP_USER":          plan.Owner,
			"APP_USER_PASSWORD": string(plan.OwnerPassword),
		}),
		testcontainers.WithFiles(scripts...), testcontainers.WithHostConfigModifier(loopbackOnly),
		testcontainers.WithWaitStrategyAndDeadline(settings.StartTimeout.Duration+time.Minute,
			wait.ForLog(readyLine).WithStartupTimeout(settings.StartTimeout.Duration+time.Minute)))
	if started != nil {
		o.container = started
	}
	if err != nil {
		return o, o.explain(ctx, err, starting.Err() != nil, settings)
	}
	host := loopback
	if !staysLocal() {
		host, err = started.Host(ctx)
	}
	port, portErr := started.MappedPort(ctx, listenerPort)
	o.Checker = config.Database{Host: host, Port: int(port.Num()), Service: plan.Service, User: plan.User, Password: plan.UserPassword}
	o.Owner = o.Checker
	o.Owner.User, o.Owner.Password = plan.Owner, plan.OwnerPassword
	return o, errors.Join(err, portErr)
}

// cancelExceptInCreate passes on the end of ctx, but not while the engine creates the container:
// it would finish, and we would never learn the id to remove.
func cancelExceptInCreate(ctx context.Context, cancel func()) testcontainers.CustomizeRequestOption {
	disarm := context.AfterFunc(ctx, cancel)
	return testcontainers.WithAdditionalLifecycleHooks(testcontainers.ContainerLifecycleHooks{
		PreCreates: []testcontainers.ContainerRequestHook{func(context.Context, testcontainers.ContainerRequest) error {
			disarm()
			return ctx.Err()
		}},
		PostCreates: []testcontainers.ContainerHook{func(context.Context, testcontainers.Container) error {
			context.AfterFunc(ctx, cancel)
			return nil
		}},
	})
}

// staysLocal reports that the database can be kept off the network: the engine is on this machine,
// and nobody has named another way to reach its ports.
func staysLocal() bool {
	engine := os.Getenv("DOCKER_HOST")
	return os.Getenv("TESTCONTAINERS_HOST_OVERRIDE") == "" &&
		(engine == "" || strings.HasPrefix(engine, "unix:") || strings.HasPrefix(engine, "npipe:"))
}

func loopbackOnly(host *container.HostConfig) {
	if staysLocal() {
		host.PortBindings = network.PortMap{network.MustParsePort(listenerPort): {{HostIP: netip.MustParseAddr(loopback), HostPort: "0"}}}
	}
}

var unsafeInName = regexp.MustCompile(`[^\w.-]`)

// scriptFiles converts the scripts to UTF-8 with line feeds, which the image's SQL*Plus expects.
func scriptFiles(plan oracle.Provisioning, paths []config.Path) ([]testcontainers.ContainerFile, error) {
	file := func(path, content string) testcontainers.ContainerFile {
		return testcontainers.ContainerFile{ContainerFilePath: path, Reader: strings.NewReader(content), FileMode: 0o644}
	}
	all := []testcontainers.ContainerFile{file(initFolder+"000_accounts.sql", plan.AccountsScript())}
	add := func(number int, name, content string) {
		name = fmt.Sprintf("%03d_%s.sql", number, unsafeInName.ReplaceAllString(name, "_"))
		all = append(all, file(scriptFolder+name, content+"\n"), file(initFolder+name, plan.OwnerScript(scriptFolder+name)))
	}
	for i, path := range paths {
		content, err := files.ReadText(string(path), MaxScript)
		if err != nil {
			return nil, text.Errorf("container.scripts: %s", "container.scripts: %s", err)
		}
		add(i+1, strings.TrimSuffix(filepath.Base(string(path)), ".sql"), content)
	}
	add(len(paths)+1, "recompile", oracle.RecompileScript)
	return all, nil
}

func keepTelling(tell func(text.Text), image string) (stop func()) {
	tell(text.F(
		"Starting %s. The first time it is also downloaded, which takes minutes.",
		"Spouští se %s. Napoprvé se také stahuje, což trvá několik minut.", image))
	done, stopped, began := make(chan struct{}), make(chan struct{}), time.Now()
	go func() {
		defer close(stopped)
		for pause := 2 * time.Second; ; pause = min(2*pause, 30*time.Second) {
			select {
			case <-done:
				return
			case <-time.After(pause):
				tell(text.F("Still starting, after %s.", "Stále se spouští, již %s.", time.Since(began).Round(time.Second)))
			}
		}
	}()
	return func() {
		close(done)
		<-stopped
	}
}

func (o *Oracle) explain(ctx context.Context, err error, timedOut bool, settings config.Container) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case timedOut:
		return text.Wrap(context.DeadlineExceeded, text.F("The database was not ready within %s (container.start_timeout).%s",
			"Databáze nebyla připravena do %s (container.start_timeout).%s", settings.StartTimeout, o.logTail(ctx)))
	case o.container == nil:
		return text.Errorf(
			"The image %s (container.image) could not be pulled or run: %s",
			"Obraz %s (container.image) nelze stáhnout nebo spustit: %s", settings.Image, text.Clip(err.Error(), 300))
	}
	return text.Errorf(
		"The database stopped while starting, as it does when a script fails.%s",
		"Databáze se během startu zastavila, což se stává při chybě ve skriptu.%s", o.logTail(ctx))
}

func (o *Oracle) logTail(ctx context.Context) text.Text {
	if o.container == nil {
		return text.Text{}
	}
	logs, err := o.container.Logs(ctx)
	if err != nil {
		return text.Text{}
	}
	defer logs.Close()
	content, _ := io.ReadAll(io.LimitReader(logs, 64*files.MB)) // part of a log is better than none
	lines := slices.DeleteFunc(strings.Split(string(content), "\n"), func(line string) bool { return strings.TrimSpace(line) == "" })
	return text.F(" Its log ends:\n%s", " Její log končí takto:\n%s", strings.Join(lines[max(0, len(lines)-10):], "\n"))
}

// Stop removes the container and its data.
func (o *Oracle) Stop() error {
	if o.container == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	if err := o.container.Terminate(ctx, testcontainers.StopTimeout(0)); err != nil {
		return text.Errorf(
			"The container could not be removed (%s); run docker rm -f %s.",
			"Kontejner se nepodařilo odstranit (%s); spusťte docker rm -f %s.", err, o.container.GetContainerID()[:12])
	}
	return nil
}
