// Package signon answers a Kerberos or NTLM challenge, as a browser on a domain workstation would (§2.5).
package signon

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net/http"
	"net/http/cookiejar"
	"slices"
	"strings"
	"time"

	"github.com/Azure/go-ntlmssp"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/internal/text"
)

// maxPage bounds how much of the page is read.
const maxPage = files.MB

// Client opens esso.url with esso.account or a keytab.
type Client struct {
	Settings *config.ESSO
	CAFile   config.Path
	Timeout  time.Duration
}

// Answer is the page that a sign-on ended on.
type Answer struct {
	// Method is Kerberos or NTLM, or empty if nothing asked for either.
	Method string
	// Service is the principal that a ticket was for, and TicketRejected reports a server that could not use it.
	Service        string
	TicketRejected bool
	// Fallback says why NTLM was used although Kerberos was offered.
	Fallback text.Text

	URL, MediaType string
	Status         int
	Body           []byte
}

// Open follows redirects and answers each challenge once, so that a wrong password cannot lock the account.
func (c Client) Open(ctx context.Context) (Answer, error) {
	transport, err := c.transport()
	if err != nil {
		return Answer{}, err
	}
	defer transport.CloseIdleConnections()
	answerer := &answerer{settings: c.Settings, next: transport}
	jar, _ := cookiejar.New(nil) // it fails only on options
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.Settings.URL, nil)
	if err != nil {
		return Answer{}, err
	}
	// Servers offer the challenge only to what looks like a browser on Windows.
	request.Header.Set("User-Agent", "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/140.0 Safari/537.36 idmcheck")
	request.Header.Set("Accept", "text/html,*/*")
	request.Header.Set("Accept-Language", "cs-CZ,cs")
	response, err := (&http.Client{Transport: answerer, Jar: jar, Timeout: c.Timeout}).Do(request)
	if answerer.failure != nil {
		return Answer{}, answerer.failure
	} else if err != nil {
		return Answer{}, text.Errorf("The sign-on got no answer: %s", "Přihlášení zůstalo bez odpovědi: %s", err)
	}
	defer response.Body.Close()
	answer := answerer.answer
	answer.URL, answer.MediaType, answer.Status = response.Request.URL.String(), response.Header.Get("Content-Type"), response.StatusCode
	answer.Body, err = io.ReadAll(io.LimitReader(response.Body, maxPage))
	return answer, err
}

// transport keeps to HTTP/1.1, since it is a connection that NTLM authenticates.
func (c Client) transport() (*http.Transport, error) {
	settings := &tls.Config{MinVersion: tls.VersionTLS12}
	if c.CAFile != "" {
		roots, err := files.ReadCertificates(string(c.CAFile))
		if err != nil {
			return nil, text.Errorf("browser.ca_file: %s", "browser.ca_file: %s", err)
		}
		settings.RootCAs = roots
	}
	return &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: settings}, nil
}

type answerer struct {
	settings *config.ESSO
	next     http.RoundTripper
	answer   Answer
	// failure is kept apart, since the HTTP client would wrap it in an English sentence.
	failure error
}

func (a *answerer) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := a.next.RoundTrip(request)
	if err != nil || response.StatusCode != http.StatusUnauthorized {
		return response, err
	}
	kerberos, ntlm := offers(response, "Negotiate") || offers(response, "Kerberos"), offers(response, "NTLM")
	if !kerberos && !ntlm {
		return response, nil
	}
	_, _ = io.Copy(io.Discard, io.LimitReader(response.Body, maxPage)) // so that the connection is used again
	_ = response.Body.Close()
	request = request.Clone(request.Context())
	a.failure = a.authorize(request, kerberos, ntlm)
	if a.failure != nil {
		return nil, a.failure
	}
	if a.answer.Method == NTLM {
		return ntlmssp.Negotiator{RoundTripper: a.next}.RoundTrip(request)
	}
	response, err = a.next.RoundTrip(request)
	a.answer.TicketRejected = err == nil && response.StatusCode == http.StatusUnauthorized && !acceptsTicket(response)
	return response, err
}

// The methods.
const (
	Kerberos = "Kerberos"
	NTLM     = "NTLM"
)

// authorize prefers Kerberos. Like a browser, it falls back on NTLM where no ticket can be had.
func (a *answerer) authorize(request *http.Request, kerberos, ntlm bool) error {
	if err := login.MayReceiveCredentials(a.settings, request.URL.String()); err != nil {
		return err
	}
	account := a.settings.Account
	if kerberos {
		service, err := presentTicket(request, a.settings)
		if err == nil || !ntlm || account == nil || errors.Is(err, errCredentials) {
			a.answer = Answer{Method: Kerberos, Service: service}
			return err
		}
		a.answer.Fallback = text.Of(err)
	}
	if account == nil {
		return text.Wrap(login.ErrSettings, text.T("The application offers only NTLM, which needs the password in esso.account.",
			"Aplikace nabízí jen NTLM, které vyžaduje heslo v esso.account."))
	}
	a.answer.Method = NTLM
	request.SetBasicAuth(account.User, string(account.Password)) // the library's way to be given them; it never sends them so
	return nil
}

func offers(response *http.Response, scheme string) bool {
	challenges := strings.Split(strings.Join(response.Header.Values("WWW-Authenticate"), ","), ",")
	return slices.ContainsFunc(challenges, func(challenge string) bool {
		name, _, _ := strings.Cut(strings.TrimSpace(challenge), " ")
		return strings.EqualFold(name, scheme)
	})
}
