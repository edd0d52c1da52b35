// Package text holds product text in both languages, so that one run can be reported in either.
package text

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
)

// Lang is a language of the product.
type Lang string

// The two languages.
const (
	English Lang = "en"
	Czech   Lang = "cs"
)

// Text is one message in both languages.
type Text struct {
	EN string `json:"en"`
	CS string `json:"cs"`
}

// T pairs a fixed English message with its Czech one.
func T(en, cs string) Text { return Text{EN: en, CS: cs} }

// Raw is foreign text that is the same in both languages, such as a supplier's answer.
func Raw(s string) Text {
	s = Masked(s)
	return Text{EN: s, CS: s}
}

// F formats both messages. An argument that is a Text or an error appears in the matching language.
// A plain string is foreign text, and a value of a named type is our own.
func F(en, cs string, args ...any) Text {
	return Text{EN: fmt.Sprintf(en, localized(args, English)...), CS: fmt.Sprintf(cs, localized(args, Czech)...)}
}

func localized(args []any, lang Lang) []any {
	out := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case Text:
			out[i] = arg.In(lang)
		case error:
			out[i] = Of(arg).In(lang)
		case string:
			out[i] = Masked(arg)
		default:
			out[i] = arg
		}
	}
	return out
}

// In returns the message in one language.
func (t Text) In(lang Lang) string {
	if lang == Czech {
		return t.CS
	}
	return t.EN
}

// IsZero reports whether there is no message.
func (t Text) IsZero() bool { return t == Text{} }

// Map applies change to both messages.
func (t Text) Map(change func(string) string) Text {
	return Text{EN: change(t.EN), CS: change(t.CS)}
}

// Join concatenates the parts that are not empty.
func Join(separator string, parts ...Text) Text {
	var en, cs []string
	for _, part := range parts {
		if !part.IsZero() {
			en, cs = append(en, part.EN), append(cs, part.CS)
		}
	}
	return Text{EN: strings.Join(en, separator), CS: strings.Join(cs, separator)}
}

// Localized is an error that can be told in both languages.
type Localized interface {
	error
	Message() Text
}

type localizedError struct {
	message Text
	causes  []error
}

func (e *localizedError) Error() string   { return e.message.EN }
func (e *localizedError) Message() Text   { return e.message }
func (e *localizedError) Unwrap() []error { return e.causes }

// Errorf is F for errors. It wraps every argument that is an error.
func Errorf(en, cs string, args ...any) error {
	err := &localizedError{message: F(en, cs, args...)}
	for _, arg := range args {
		if cause, ok := arg.(error); ok {
			err.causes = append(err.causes, cause)
		}
	}
	return err
}

// Wrap replaces an error's message and keeps it as the cause.
func Wrap(cause error, message Text) error {
	return &localizedError{message: message, causes: []error{cause}}
}

// Of returns an error's message in both languages, as far as it has them.
func Of(err error) Text {
	if known, ok := errors.AsType[Localized](err); ok {
		return known.Message()
	}
	pathErr, ok := errors.AsType[*fs.PathError](err)
	switch {
	case ok && errors.Is(err, fs.ErrNotExist):
		return F("%s: no such file or folder", "%s: soubor nebo složka neexistuje", pathErr.Path)
	case ok && errors.Is(err, fs.ErrPermission):
		return F("%s: access denied", "%s: přístup byl odepřen", pathErr.Path)
	case ok:
		return Raw(pathErr.Path + ": " + pathErr.Err.Error())
	}
	return Raw(err.Error())
}
