package secret

import (
	"encoding/json"
	"html"
	"net/url"
	"regexp"
	"strings"
)

// span is a range of bytes, without its end.
type span struct{ start, end int }

// escaping is one way to write characters. Encoders differ in which they escape and how, so text is decoded to be searched.
type escaping struct {
	// sign is what text must hold to be worth decoding this way.
	sign    string
	pattern *regexp.Regexp
	decode  func(escape string) (string, error)
}

var escapings = []escaping{
	{"%", regexp.MustCompile(`%[[:xdigit:]]{2}`), url.PathUnescape},
	{"+", regexp.MustCompile(`%[[:xdigit:]]{2}|\+`), url.QueryUnescape},
	{"&", regexp.MustCompile(`&#?\w+;`), func(escape string) (string, error) { return html.UnescapeString(escape), nil }},
	{`\`, regexp.MustCompile(`\\u[dD][89abAB]\w\w\\u\w{4}|\\u\w{4}|\\["\\/bfnrt]`), func(escape string) (plain string, err error) {
		err = json.Unmarshal([]byte(`"`+escape+`"`), &plain)
		return plain, err
	}},
}

// undo decodes s, and tells for each byte of the result where it came from. Without a sign in s, it returns nothing.
func (e escaping) undo(s string) (string, []span) {
	if !strings.Contains(s, e.sign) {
		return "", nil
	}
	var plain strings.Builder
	origins, done := make([]span, 0, len(s)), 0
	copyUpTo := func(end int) {
		plain.WriteString(s[done:end])
		for ; done < end; done++ {
			origins = append(origins, span{done, done + 1})
		}
	}
	for _, at := range e.pattern.FindAllStringIndex(s, -1) {
		decoded, err := e.decode(s[at[0]:at[1]])
		if err != nil {
			continue
		}
		copyUpTo(at[0])
		plain.WriteString(decoded)
		for range len(decoded) {
			origins = append(origins, span{at[0], at[1]})
		}
		done = at[1]
	}
	copyUpTo(len(s))
	return plain.String(), origins
}
