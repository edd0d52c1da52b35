package oracle

import (
	"context"
	"time"
)

// Locale is what a session's implicit conversions of dates and numbers depend on.
type Locale struct {
	Language, Territory string
	// TimeZone is an offset such as +01:00.
	TimeZone string
}

// Locale is what each session asks for as it logs on. The driver sends this machine's present offset.
func (c *Client) Locale() Locale {
	language, territory := c.db.Locale()
	return Locale{Language: language, Territory: territory, TimeZone: time.Now().Format("-07:00")}
}

// InLocale runs work with the session in another language and territory. A session that cannot be put back is dropped.
func (c Caller) InLocale(ctx context.Context, language, territory string, work func() error) error {
	s := c.session
	if err := s.setLocale(ctx, language, territory); err != nil {
		return err
	}
	defer func() {
		usual := s.client.Locale()
		if err := s.setLocale(ctx, usual.Language, usual.Territory); err != nil {
			s.drop(err)
		}
	}()
	return work()
}

func (s *session) setLocale(ctx context.Context, language, territory string) error {
	q := new(statement).is("ALTER SESSION SET NLS_LANGUAGE = ", literal(language), " NLS_TERRITORY = ", literal(territory))
	_, err := s.execute(ctx, q, 0)
	return err
}
