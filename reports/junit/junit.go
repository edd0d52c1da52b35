// Package junit renders a report for GitLab and Jenkins. It is red exactly when the exit code is not 0.
package junit

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

type counts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type document struct {
	XMLName xml.Name `xml:"testsuites"`
	counts
	Time   string  `xml:"time,attr"`
	Suites []suite `xml:"testsuite"`
}

type suite struct {
	counts
	// Skipped is not among the counts, since Jenkins' schema does not allow it on testsuites.
	Skipped   int        `xml:"skipped,attr"`
	Timestamp string     `xml:"timestamp,attr"`
	Cases     []testCase `xml:"testcase"`
}

type testCase struct {
	Class   string   `xml:"classname,attr"`
	Name    string   `xml:"name,attr"`
	Time    string   `xml:"time,attr"`
	Failure *message `xml:"failure"`
	Error   *message `xml:"error"`
	Skipped *message `xml:"skipped"`
	Output  string   `xml:"system-out,omitempty"`
}

type message struct {
	Summary string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

func (c *counts) add(test testCase) {
	c.Tests++
	for count, outcome := range map[*int]*message{&c.Failures: test.Failure, &c.Errors: test.Error} {
		if outcome != nil {
			*count++
		}
	}
}

func seconds(millis int64) string { return fmt.Sprintf("%.3f", float64(millis)/1000) }

// Render writes junit.xml. A missing answer is an error, never a skip.
func Render(r *reports.Report, lang text.Lang) ([]byte, error) {
	doc := document{
		counts: counts{Name: text.Printable("idmcheck " + r.Application.Heading())},
		Time:   seconds(r.Finished.Sub(r.Started).Milliseconds()),
	}
	add := func(name string, test testCase) {
		test.Class = text.Printable(r.Application.Code) + "." + name
		index := slices.IndexFunc(doc.Suites, func(s suite) bool { return s.Name == name })
		if index < 0 {
			index, doc.Suites = len(doc.Suites), append(doc.Suites,
				suite{counts: counts{Name: name}, Timestamp: r.Started.UTC().Format("2006-01-02T15:04:05")})
		}
		doc.add(test)
		doc.Suites[index].add(test)
		if test.Skipped != nil {
			doc.Suites[index].Skipped++
		}
		doc.Suites[index].Cases = append(doc.Suites[index].Cases, test)
	}
	gate, answer := testCase{Name: string(r.Phase), Time: seconds(0)}, &message{
		Summary: text.Printable(r.Answer().In(lang)), Details: text.Printable(r.Gate(r.Phase).Reason.In(lang)),
	}
	if verdict := r.Verdict(); verdict == reports.NotReady {
		gate.Failure = answer
	} else if verdict == reports.Incomplete {
		gate.Error = answer
	}
	for _, proviso := range r.Provisos() {
		gate.Output += text.Printable(text.Join("\n- ", append([]text.Text{proviso.Title}, proviso.Lines...)...).In(lang)) + "\n"
	}
	add("gate", gate)
	for _, c := range r.Where(reports.Check.Asked) {
		add(c.ID.Suite(), caseOf(c, r.Acceptance, lang))
	}
	body, err := xml.MarshalIndent(doc, "", "  ")
	return slices.Concat([]byte(xml.Header), body, []byte("\n")), err
}

func caseOf(c reports.Check, acceptance bool, lang text.Lang) testCase {
	wording, test := c.In(lang), testCase{Name: string(c.ID), Time: seconds(c.Millis)}
	lines := []string{wording.Title + " (§" + c.Clause + ")"}
	for _, field := range c.Fields() {
		lines = append(lines, field.Name.In(lang)+": "+field.Value.In(lang))
	}
	told := &message{
		Summary: c.Label().Text.In(lang) + ": " + wording.Title,
		Details: text.Printable(strings.TrimSpace(strings.Join(append(lines, c.Reproduce, c.Rerun), "\n"))),
	}
	switch {
	case c.IsFailure():
		test.Failure = told
	case c.Missing() && (acceptance || !c.Manual):
		test.Error = told
	case c.Status != reports.Passed && c.Status != reports.Attested:
		test.Skipped = told
	}
	return test
}
