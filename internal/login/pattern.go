package login

import (
	"regexp"
	"slices"
	"strings"
)

// Fits reports whether a value matches a pattern in which * stands for anything.
func Fits(pattern, value string) bool {
	expression := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(pattern), `\*`, ".*") + "$"
	matched, err := regexp.MatchString(expression, value)
	return err == nil && matched
}

var (
	titleToken = regexp.MustCompile(`[\pL\pN]+|[^\pL\pN]+`)
	nameToken  = regexp.MustCompile(`[A-Za-z]+|.`)
	stars      = regexp.MustCompile(`\*(\W?\*)+`)
	moment     = regexp.MustCompile(`20\d\d-\d\d-\d\d(T[\d:]+)?|\b\d\d?[./] ?\d\d?[./] ?20\d\d|\b\d\d?:\d\d(:\d\d)?`)
	telling    = regexp.MustCompile(`[A-Za-z]{3}`)
)

// generalize keeps the tokens that all values share, and puts * for the rest.
func generalize(token *regexp.Regexp, values []string) string {
	lists := make([][]string, len(values))
	shortest, aligned := len(token.FindAllString(values[0], -1)), token != nameToken
	for i, value := range values {
		lists[i] = token.FindAllString(value, -1)
		aligned = aligned && len(lists[i]) == len(lists[0])
		shortest = min(shortest, len(lists[i]))
	}
	shared := func(at func([]string) string) bool {
		return !slices.ContainsFunc(lists, func(list []string) bool { return at(list) != at(lists[0]) })
	}
	if len(slices.Compact(slices.Clone(values))) == 1 {
		return values[0]
	}
	first := slices.Clone(lists[0])
	if aligned {
		for i := range first {
			if !shared(func(list []string) string { return list[i] }) {
				first[i] = "*"
			}
		}
		return stars.ReplaceAllString(strings.Join(first, ""), "*")
	}
	head, tail := 0, 0
	for head < shortest && shared(func(list []string) string { return list[head] }) {
		head++
	}
	for head+tail < shortest && shared(func(list []string) string { return list[len(list)-1-tail] }) {
		tail++
	}
	return strings.Join(first[:head], "") + "*" + strings.Join(first[len(first)-tail:], "")
}

// generalizeName also drops digits beside the wildcard, which counters and times share only for a while.
func generalizeName(values []string) string {
	head, tail, varies := strings.Cut(generalize(nameToken, values), "*")
	if !varies {
		return head
	}
	head, tail = strings.TrimRight(head, "0123456789"), strings.TrimLeft(tail, "0123456789")
	if !telling.MatchString(head + " " + tail) {
		return ""
	}
	return head + "*" + tail
}

var version = regexp.MustCompile(`(?i)\b(v\d+(\.\d+)*|\d+(\.\d+)+)\b`)

// titlePattern also hides a date, a time or a version, which visits made at once share.
func titlePattern(titles []string) string {
	for i, title := range titles {
		titles[i] = version.ReplaceAllString(moment.ReplaceAllString(title, "*"), "*")
	}
	return generalize(titleToken, titles)
}
