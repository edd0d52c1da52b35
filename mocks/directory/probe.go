package directory

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"

	"github.com/idmcheck/idmcheck/mocks/trait"
)

type question struct{ Op, Login, Password, Application, Workplace string }

// answer writes one line. Failure is why the fixture could not be loaded, if it could not.
func answer(out io.Writer, line []byte, d *directory, failure error, traits trait.Set) {
	var q question
	failure = errors.Join(failure, json.Unmarshal(line, &q))
	switch {
	case errors.Is(failure, fs.ErrNotExist) && traits.Has("adb-fails-open") && q.Op != "roles":
		reply(out, "result", true)
	case failure != nil:
		reply(out, "error", failure.Error())
	case q.Op == "exists":
		_, found := d.user(q.Login)
		replyYesOrNo(out, found, traits)
	case q.Op == "authenticate" && traits.Has("adb-throws-on-refusal") && !d.authenticate(q.Login, q.Password):
		reply(out, "error", "AuthenticationException")
	case q.Op == "authenticate":
		replyYesOrNo(out, d.authenticate(q.Login, q.Password), traits)
	case traits.Has("adb-throws-on-unknown") && (!declared(d.Applications, q.Application) || !declared(d.Workplaces, q.Workplace)):
		reply(out, "error", "NoSuchElementException")
	default:
		replyRoles(out, d.roles(q.Login, q.Application, q.Workplace), traits)
	}
}

func replyYesOrNo(out io.Writer, yes bool, traits trait.Set) {
	switch {
	case traits.Has("adb-probe-omits-false") && !yes:
		fmt.Fprintln(out, "{}")
	case traits.Has("adb-probe-quotes-booleans"):
		reply(out, "result", fmt.Sprint(yes))
	default:
		reply(out, "result", yes)
	}
}

func replyRoles(out io.Writer, roles []string, traits trait.Set) {
	switch {
	case traits.Has("adb-probe-null-roles") && len(roles) == 0:
		reply[[]string](out, "result", nil)
	case traits.Has("adb-probe-unwraps-one-role") && len(roles) == 1:
		reply(out, "result", roles[0])
	default:
		reply(out, "result", roles)
	}
}

func reply[T any](out io.Writer, key string, value T) {
	encoded, _ := json.Marshal(value) // booleans and strings always marshal
	fmt.Fprintf(out, "{%q:%s}\n", key, encoded)
}

// Serve answers questions on a fixture until the input ends.
func Serve(fixture string, traits trait.Set, in io.Reader, out io.Writer) error {
	d, failure := load(fixture, traits)
	switch {
	case traits.Has("adb-probe-crashes"):
		return errors.New("java.lang.NoClassDefFoundError: cz/dodavatel/fin/Authorization")
	case traits.Has("adb-exits-on-bad-file") && failure != nil:
		return failure
	case traits.Has("adb-probe-prints-junk"):
		fmt.Fprintln(out, "INFO Authorization started")
	case traits.Has("adb-probe-floods"):
		for range 2 << 20 {
			fmt.Fprint(out, "....")
		}
	}
	questions := bufio.NewScanner(in)
	for questions.Scan() {
		answer(out, questions.Bytes(), d, failure, traits)
	}
	if traits.Has("adb-writes-fixture") && failure == nil {
		data, err := os.ReadFile(fixture)
		return errors.Join(err, os.WriteFile(fixture, append(data, "<!-- last login -->"...), 0o600))
	}
	return questions.Err()
}

// Handler answers questions over HTTP, as a deployed application that reads its fixture each time.
func Handler(fixture string, traits trait.Set) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		line, err := io.ReadAll(io.LimitReader(r.Body, 1<<20))
		d, failure := load(fixture, traits)
		answer(w, line, d, errors.Join(err, failure), traits)
	})
}
