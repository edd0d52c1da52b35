//go:build linux

package main

import (
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/reports"
)

const plainLogin = `<title>Mzdy</title><form method="post" action="%s"><input name="user"><input name="pass" type="password">` +
	`<button>Login</button></form>`

func site(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// browsersUnder lists the processes whose command line names a run's own temporary folder.
func browsersUnder(tmp string) (pids []int) {
	lines, _ := filepath.Glob("/proc/[0-9]*/cmdline")
	for _, path := range lines {
		if line, _ := os.ReadFile(path); strings.Contains(string(line), tmp) {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			pids = append(pids, pid)
		}
	}
	return pids
}

func TestLoginWritesAProfileAndSubmitsNothing(t *testing.T) {
	t.Parallel()
	g, dir, tmp := NewWithT(t), t.TempDir(), shortTempDir(t)
	var posts, withCookie, english atomic.Int64
	address := site(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/favicon.ico" {
			return
		}
		posts.Add(int64(strings.Count(r.Method, "POST")))
		withCookie.Add(int64(len(r.Cookies())))
		english.Add(int64(strings.Count(r.Header.Get("Accept-Language"), "en-US")))
		http.SetCookie(w, &http.Cookie{Name: "seen", Value: "1"})
		fmt.Fprintf(w, plainLogin+`<script>if (%t && (localStorage.seen || sessionStorage.seen)) document.title = "stale"
			localStorage.seen = sessionStorage.seen = 1</script>`, "", len(r.Cookies()) == 0)
	})
	launch(t, dir, []string{"TMPDIR=" + tmp}, "idmcheck", "login", address).wait().exits(exitReady)
	var profile map[string]any
	g.Expect(json.Unmarshal([]byte(read(t, filepath.Join(dir, defaultOut, "esso-profile.json"))), &profile)).To(Succeed())
	g.Expect(profile).To(And(HaveKeyWithValue("url", address+"/"), HaveKeyWithValue("title", "Mzdy"), HaveKey("submit"),
		HaveKeyWithValue("user", HaveKeyWithValue("name", "user")), HaveKeyWithValue("password", HaveKeyWithValue("id", ""))))
	g.Expect(read(t, filepath.Join(dir, defaultOut, "evidence", "esso-login.png"))).To(HavePrefix("\x89PNG"))
	g.Expect([]int64{posts.Load(), withCookie.Load(), english.Load()}).To(Equal([]int64{0, 1, 1}))
	g.Eventually(browsersUnder).WithArguments(tmp).Should(BeEmpty())
	g.Expect(os.ReadDir(tmp)).To(BeEmpty())
}

func TestAPageThatGivesNoAnswerGetsAReasonAndLeavesNoBrowser(t *testing.T) {
	t.Parallel()
	for reason, handler := range map[string]http.HandlerFunc{
		"did not finish loading within 3s": func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"the setting timeout": func(w http.ResponseWriter, _ *http.Request) {
			fmt.Fprint(w, "<html><script>for (;;);</script>")
		},
		"HTTP 503": func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "Odstávka", http.StatusServiceUnavailable)
		},
		"ERR_EMPTY_RESPONSE": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"browser's own prompt": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("WWW-Authenticate", `Basic realm="x, y", charset="UTF-8"`)
			w.WriteHeader(http.StatusUnauthorized)
		},
	} {
		t.Run(reason, func(t *testing.T) {
			t.Parallel()
			g, tmp := NewWithT(t), shortTempDir(t)
			timeout := "timeout=60s"
			if hangs := strings.Contains(reason, "3s") || strings.Contains(reason, "timeout"); hangs {
				timeout = "timeout=3s"
			}
			run := launch(t, t.TempDir(), []string{"TMPDIR=" + tmp}, "idmcheck", "login", site(t, handler), "--set", timeout).wait().
				exits(exitIncomplete)
			g.Expect(run.unwrapped()).To(ContainSubstring(reason))
			g.Eventually(browsersUnder).WithArguments(tmp).Should(BeEmpty())
		})
	}
}

func TestACrashedOrMissingBrowserBlamesNobody(t *testing.T) {
	t.Parallel()
	g, tmp := NewWithT(t), shortTempDir(t)
	address := site(t, func(http.ResponseWriter, *http.Request) {
		for _, pid := range browsersUnder(tmp) {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	})
	g.Expect(launch(t, t.TempDir(), []string{"TMPDIR=" + tmp}, "idmcheck", "login", address).wait().exits(exitIncomplete).unwrapped()).
		To(ContainSubstring("browser crashed"))
	for _, path := range []string{"/nowhere/chrome", "/bin/false"} {
		run := idmcheck(t, t.TempDir(), "login", address, "--set", "browser.path="+path).exits(exitIncomplete)
		g.Expect(run.report().Check("esso.page.loads")).
			To(And(HaveField("Cause", reports.NoBrowser), HaveField("Reason", ContainSubstring("Chromium"))))
	}
}

// A setting of the browser can make it crash on this challenge while the light one survives.
func TestAKerberosChallengeInTheWholeBrowser(t *testing.T) {
	t.Parallel()
	run := idmcheck(t, t.TempDir(), "demo", "--style", "login-kerberos", "--only", "esso.page").exits(exitReady)
	NewWithT(t).Expect(run.report().Handover.ESSO.Challenge).To(Equal("Negotiate"))
}

func TestACompanysOwnAuthority(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintf(w, plainLogin, "") }))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	write(t, filepath.Join(dir, "ca.pem"), string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})))
	NewWithT(t).Expect(idmcheck(t, dir, "login", server.URL).exits(exitIncomplete).unwrapped()).To(ContainSubstring("browser.ca_file"))
	idmcheck(t, dir, "login", server.URL, "--set", "browser.ca_file=ca.pem").exits(exitReady)
}

func TestCredentialsGoOnlyToTheConfiguredOrigins(t *testing.T) {
	t.Parallel()
	var posts atomic.Int64
	elsewhere := strings.Replace(site(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			posts.Add(1)
		}
		fmt.Fprintf(w, plainLogin, "")
	}), "127.0.0.1", "localhost", 1)
	for _, page := range []string{fmt.Sprintf(plainLogin, elsewhere), `<title>Mzdy</title><iframe src="` + elsewhere + `"></iframe>`} {
		g := NewWithT(t)
		address := site(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, page) })
		run := idmcheck(t, t.TempDir(), "demo", "--store", "adb", "--only", "esso.account.login,esso.dialog.fields",
			"--set", "esso.url="+address).exits(exitIncomplete)
		g.Expect(run.report().Check("esso.dialog.fields").Status).To(Equal(reports.Passed))
		g.Expect(run.unwrapped()).To(ContainSubstring("would go to " + elsewhere))
		g.Expect(posts.Load()).To(BeZero())
	}
}

func TestARequiredBoxIsTickedAndAWrongLoggedInTextBlamesNobody(t *testing.T) {
	t.Parallel()
	address := site(t, func(w http.ResponseWriter, r *http.Request) {
		if r.PostFormValue("terms") == "on" && r.PostFormValue("user") == store.TestLogin {
			fmt.Fprint(w, `<title>Mzdy</title><p>Payroll</p><a href="/logout">Log out</a>`)
			return
		}
		fmt.Fprintf(w, strings.Replace(plainLogin, "<button>", `<input type="checkbox" name="terms" required><button>`, 1), "")
	})
	login := []string{
		"demo", "--store", "adb", "--only", "esso.account.login", "--set", "esso.url=" + address,
		"--set", `esso.extra_fields=[{selector: "[name=terms]"}]`,
	}
	idmcheck(t, t.TempDir(), login...).exits(exitReady)
	misread := idmcheck(t, t.TempDir(), append(login, "--set", "esso.logged_in_text=Nowhere")...).exits(exitIncomplete)
	NewWithT(t).Expect(misread.unwrapped()).To(ContainSubstring("set esso.logged_in_text"))
}

func TestLoginsThatNeedARicherTemplateStillWorkFromEndToEnd(t *testing.T) {
	t.Parallel()
	for _, traits := range [][]string{
		{"login-two-step", "login-key-events"},
		{"login-frame", "login-random-names"},
		{"login-shadow-root", "login-third-field"},
	} {
		t.Run(traits[0], func(t *testing.T) {
			t.Parallel()
			run := serve(t, mocks.Options{Traits: traits}).run("--only", "esso.account.login,esso.dialog").exits(exitReady)
			NewWithT(t).Expect(run.failed()).To(ConsistOf("esso.dialog.plain-template"))
		})
	}
}
