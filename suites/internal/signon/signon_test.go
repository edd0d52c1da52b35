package signon

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/mocks/store"
	"github.com/idmcheck/idmcheck/mocks/trait"
	"github.com/idmcheck/idmcheck/mocks/web"
)

func serve(t *testing.T, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func clientFor(address string, password secret.Value) Client {
	return Client{Timeout: time.Minute,
		Settings: &config.ESSO{URL: address, Account: &config.Account{User: store.TestLogin, Password: password}}}
}

func TestNTLMTriesAPasswordOnce(t *testing.T) {
	g, site := NewWithT(t), &web.Site{Set: trait.Set{"login-ntlm"}}
	address := serve(t, site)
	g.Expect(clientFor(address, store.TestPassword).Open(t.Context())).To(And(HaveField("Method", NTLM),
		HaveField("Status", http.StatusOK)))
	g.Expect(clientFor(address, "Spatne").Open(t.Context())).To(HaveField("Status", http.StatusUnauthorized))
	g.Expect(site.WrongPasswords.Load()).To(BeEquivalentTo(1))
}

func TestAChallengeFromAnotherOriginGetsNoAnswer(t *testing.T) {
	var answers atomic.Int64
	elsewhere := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		answers.Add(int64(len(r.Header.Values("Authorization"))))
		w.Header().Set("WWW-Authenticate", "NTLM")
		w.WriteHeader(http.StatusUnauthorized)
	}))
	g := NewWithT(t)
	_, err := clientFor(serve(t, http.RedirectHandler(elsewhere, http.StatusFound)), "Heslo").Open(t.Context())
	g.Expect(err).To(And(MatchError(login.ErrSettings), MatchError(ContainSubstring(elsewhere))))
	g.Expect(answers.Load()).To(BeZero())
}

func TestKerberosNamesTheSettingThatItLacks(t *testing.T) {
	g, client := NewWithT(t), clientFor(serve(t, &web.Site{Set: trait.Set{"login-kerberos"}}), "Heslo")
	problem := func() error {
		_, err := client.Open(t.Context())
		g.Expect(err).To(MatchError(login.ErrSettings))
		return err
	}
	g.Expect(problem()).To(MatchError(ContainSubstring("esso.kerberos.service")))
	client.Settings.Kerberos.Service = "HTTP/fin"
	g.Expect(problem()).To(MatchError(ContainSubstring("esso.kerberos.realm")))
	path := filepath.Join(t.TempDir(), "keytab")
	client.Settings.Kerberos.Keytab = config.Path(path)
	for _, content := range []string{"", "\x05\x02", "\x05\x02\x00\x00\x00\x40SECRET", "\x05\x02\x00\x00\x00\x06\x00\x01\xff\xffab"} {
		g.Expect(os.WriteFile(path, []byte(content), 0o600)).To(Succeed())
		g.Expect(problem()).To(MatchError(And(ContainSubstring("esso.kerberos.keytab"), Not(ContainSubstring("SECRET")))))
	}
}
