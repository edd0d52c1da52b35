package probe

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"time"

	"github.com/idmcheck/idmcheck/internal/text"
)

type endpoint struct {
	address string
	client  *http.Client
}

// Dial returns a probe that posts each question to an address.
func Dial(address string, timeout time.Duration) Probe {
	return &endpoint{address: address, client: &http.Client{Timeout: timeout, Transport: http.DefaultTransport.(*http.Transport).Clone(),
		// A redirect would carry passwords to a place that nobody configured.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}}
}

func (e *endpoint) Ask(ctx context.Context, question Question) (Answer, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, e.address, bytes.NewReader(question.line()))
	if err != nil {
		return Answer{}, err
	}
	request.Header.Set("Content-Type", "application/json; charset=utf-8")
	response, err := e.client.Do(request)
	var body []byte
	if err == nil {
		defer response.Body.Close()
		body, err = io.ReadAll(io.LimitReader(response.Body, maxAnswer+1))
	}
	if failure, ok := errors.AsType[*url.Error](err); ok {
		err = failure.Err
	}
	switch {
	case err != nil:
		return Answer{}, text.Errorf("The probe at %s did not answer (%s).", "Sonda na %s neodpověděla (%s).", e.address, err)
	case len(body) > maxAnswer:
		return Answer{}, errFlood
	}
	answer, err := ParseAnswer(question.Op, body)
	switch status := response.StatusCode; {
	case err == nil && (status == http.StatusOK || answer.Error != ""), status == http.StatusOK:
		return answer, err
	case status == http.StatusInternalServerError:
		return Answer{}, &Misbehaviour{Kind: Ended, What: text.T("The probe answered HTTP 500.", "Sonda vrátila HTTP 500.")}
	default:
		return Answer{}, text.Errorf("%s answers HTTP %d; check the probe's url under adb.",
			"%s vrací HTTP %d; zkontrolujte url sondy v sekci adb.", e.address, status)
	}
}

func (e *endpoint) Close() error {
	e.client.CloseIdleConnections()
	return nil
}

func (e *endpoint) Stderr() []string { return nil }
