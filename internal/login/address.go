package login

import (
	"math"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	urlToken    = regexp.MustCompile(`[^/?&=:;#]+|.`)
	sessionPart = regexp.MustCompile(`(?i);\w*(sessionid|sessid)=[^/;?#]*`)
	date        = regexp.MustCompile(`20\d\d([-/.]\d\d?[-/.]\d\d?|[01]\d[0-3]\d)|\b\d\d?[./-] ?\d\d?[./-] ?20\d\d|` +
		`\d\d? \pL{3} 20\d\d|\pL{3} \d\d?,? 20\d\d`)
	clock = regexp.MustCompile(`^[0-2]?\d:[0-5]\d(:[0-5]\d)?$`)
	// flowStep is the counter of Spring Web Flow, which CAS and Shibboleth use.
	flowStep  = regexp.MustCompile(`^e\d+s\d+$`)
	timestamp = regexp.MustCompile(`20\d\d-\d\d-\d\dT[\d:.]+Z?`)
	number    = regexp.MustCompile(`\d{5,}`)
	segment   = regexp.MustCompile(`[^/:;]+`)
)

// AddressPattern returns a pattern that fits the addresses, and what they will be on another day.
func AddressPattern(addresses ...string) string {
	var paths, queries, fragments []string
	for _, address := range addresses {
		rest, fragment := cutBefore(address, "#")
		path, query := cutBefore(rest, "?")
		paths = append(paths, withoutMoment(sessionPart.ReplaceAllString(path, "")))
		queries, fragments = append(queries, query), append(fragments, fragment)
	}
	pattern := generalize(urlToken, paths)
	if slices.ContainsFunc(addresses, sessionPart.MatchString) { // only a visitor without a cookie gets it
		pattern += "*"
	}
	var routes, parameters []string
	for _, fragment := range fragments {
		route, query := cutBefore(fragment, "?")
		routes, parameters = append(routes, withoutMoment(route)), append(parameters, query)
	}
	pattern = repeatedStars.ReplaceAllString(pattern+queryPattern(queries)+generalize(urlToken, routes)+queryPattern(parameters), "*")
	if slices.ContainsFunc(addresses, func(address string) bool { return !Fits(pattern, address) }) {
		return generalize(urlToken, addresses) // addresses so odd that their parts do not line up
	}
	return pattern
}

var repeatedStars = regexp.MustCompile(`\*+`)

func cutBefore(s, separator string) (before, rest string) {
	before, _, _ = strings.Cut(s, separator)
	return before, s[len(before):]
}

func withoutQuery(address string) string {
	return address[:strings.IndexAny(address+"?", "?;#")]
}

// queryPattern keeps the parameters that every visit had, since they may be all that names the application.
func queryPattern(queries []string) string {
	if slices.Max(queries) == "" {
		return ""
	}
	var names [][]string
	values := map[string][]string{}
	for _, query := range queries {
		var own []string
		for parameter := range strings.SplitSeq(strings.TrimPrefix(query, "?"), "&") {
			name, value := cutBefore(parameter, "=")
			if value == "" { // a bare value, as in Wicket's page counter
				name, value = "", parameter
			} else {
				name, value = name+"=", value[1:]
			}
			own, values[name] = append(own, name), append(values[name], valueWithoutMoment(value))
		}
		names = append(names, own)
	}
	var shared []string
	for _, name := range names[0] {
		shared = append(shared, name+generalize(urlToken, values[name]))
	}
	differs := func(own []string) bool { return !slices.Equal(own, names[0]) }
	if !slices.ContainsFunc(names, differs) && !slices.Contains(queries, "") {
		return "?" + strings.Join(shared, "&")
	}
	pattern := "*"
	for _, parameter := range shared {
		longer := pattern + parameter + "*"
		if !slices.ContainsFunc(queries, func(query string) bool { return !Fits(longer, query) }) {
			pattern = longer
		}
	}
	return pattern
}

// valueWithoutMoment hides a value that visits share only because they were made at once.
func valueWithoutMoment(value string) string {
	plain := value
	for range 2 { // an address to return to is encoded once more
		if decoded, err := url.QueryUnescape(plain); err == nil {
			plain = decoded
		}
	}
	if date.MatchString(plain) || clock.MatchString(plain) || flowStep.MatchString(plain) {
		return "*"
	}
	return withoutMoment(value)
}

func withoutMoment(s string) string {
	return segment.ReplaceAllStringFunc(timestamp.ReplaceAllString(s, "*"), func(part string) string {
		if slices.ContainsFunc(number.FindAllString(strings.ReplaceAll(part, "-", ""), -1), isNow) {
			return "*"
		}
		return part
	})
}

// isNow reports a count of milliseconds, seconds, minutes or hours since 1970 that means about now, or today's date.
func isNow(digits string) bool {
	count, _ := strconv.ParseFloat(digits, 64)
	now := time.Now()
	near := func(unit time.Duration) bool {
		return math.Abs(count*unit.Seconds()-float64(now.Unix())) < (48 * time.Hour).Seconds()
	}
	today := func(day time.Time) bool { return strings.HasPrefix(digits, day.Format("20060102")) }
	return slices.ContainsFunc([]time.Duration{time.Millisecond, time.Second, time.Minute, time.Hour}, near) || today(now) ||
		today(now.UTC())
}

// Origin is an address's scheme, host and port, or nothing if it has none.
func Origin(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" {
		return ""
	}
	usual := ":80"
	if parsed.Scheme == "https" {
		usual = ":443"
	}
	return parsed.Scheme + "://" + strings.TrimSuffix(strings.ToLower(parsed.Host), usual)
}

// Stable reports whether addresses share something to tell the page by: their host, and some of their path if they have one.
func Stable(addresses ...string) bool {
	places := make([]string, len(addresses))
	for i, address := range addresses {
		places[i] = withoutQuery(address)
	}
	_, rest, _ := strings.Cut(AddressPattern(places...), "://")
	host, path, _ := strings.Cut(rest, "/")
	return host != "" && !strings.Contains(host, "*") && (!strings.Contains(path, "*") || strings.Trim(path, "*/") != "")
}
