package main

import (
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

const bundleHeading = "idmcheck doctor: a bundle for a bug report\n"

var (
	boundValue = regexp.MustCompile(`(?m)^-- :\d+ = .*\n`)
	// errorText is an Oracle error with its text, which may quote a row, and whatever follows.
	errorText = regexp.MustCompile(`(?s)ORA-\d{5}:.*`)
	errorCode = regexp.MustCompile(`(?:ORA|PLS)-\d{5}`)
)

// checkBundlePath keeps a slip such as --bundle idmcheck.yaml from costing a file.
func checkBundlePath(path string) error {
	if path == "" || !files.Exists(path) {
		return nil
	}
	existing, _ := files.Read(path, 64*files.MB) // what cannot be read is no bundle
	if !strings.HasPrefix(string(existing), bundleHeading) {
		return text.Errorf("--bundle: %s exists and is not a bundle; name another file",
			"--bundle: %s již existuje a není to balíček; zadejte jiný soubor", path)
	}
	return nil
}

// bundle is in English, since it is written for those who maintain idmcheck.
func (v *visit) bundle(report *reports.Report) string {
	var out strings.Builder
	out.WriteString(bundleHeading + "It holds no password and no row of data. It does name hosts, accounts and database objects.\n")
	fmt.Fprintf(&out, "\n== Versions\nidmcheck: %s (%s, %s/%s)\ngo-ora: %s\ndatabase: %s\ncharacter set: %s\nbrowser: %s\n",
		currentVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH, driverVersion(),
		report.Versions.Database, report.Target.Charset, report.Versions.Browser)
	fmt.Fprintf(&out, "\n== Settings\naddress: %s\n", report.Target.Database)
	for _, setting := range report.Settings {
		fmt.Fprintf(&out, "%s: %s\n", setting.Key, setting.Value)
	}
	out.WriteString("\n== Findings\n")
	for _, f := range v.findings {
		fmt.Fprintf(&out, "%s: %s\n", f.subject.EN, f.withoutData())
	}
	out.WriteString("\n== Statements, without their values\n" + boundValue.ReplaceAllString(v.statements.String(), ""))
	return text.Printable(out.String())
}

func (f finding) withoutData() string {
	quotesData := func(e examination) bool { return e.subject == f.subject }
	if !f.sound && (quotesData(probeExamination) || slices.ContainsFunc(otherExaminations, quotesData)) {
		return "not in order (the reason is left out, since it may quote a list or a page)"
	}
	return errorText.ReplaceAllStringFunc(f.message.EN, func(rest string) string {
		return strings.Join(errorCode.FindAllString(rest, -1), ", ") + " …"
	})
}

func driverVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if strings.Contains(module.Path, "go-ora") {
				return module.Version
			}
		}
	}
	return "unknown"
}
