//go:build interop

package interop

import (
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/reports"
)

func TestTheJavaProbe(t *testing.T) {
	g, dir := NewWithT(t), t.TempDir()
	run(t, dir, binary, "scaffold", "--store", "adb", ".")
	run(t, dir, "javac", "--release", "8", "-Xlint:all,-options", "-Werror", "-encoding", "UTF-8", "-d", "classes", "probe/Probe.java",
		"probe/ApplicationProbe.java", "probe/XmlProbe.java")

	output, report := idmcheck(t, dir, 1, "run", "--only", "adb")
	g.Expect(output).To(ContainSubstring("ApplicationProbe.exists"), "the empty probe must say what to fill in")
	g.Expect(report.Where(reports.Check.IsFailure)).To(HaveLen(1))

	for _, encoding := range []string{"utf-8", "utf-16", "windows-1250", "iso-8859-2"} {
		_, report = idmcheck(t, dir, 0, "run", "--only",
			"adb.probe,adb.user,adb.password,adb.roles,adb.application,adb.workplace,adb.text,adb.fixture,roles",
			"--set", `adb.probe.command=[java, -Dfile.encoding=windows-1250, -cp, classes, XmlProbe, "{fixture}"]`,
			"--set", "adb.encoding="+encoding)
		asked := report.Where(func(c reports.Check) bool { return c.ID.Suite() == "adb" && c.Asked() })
		g.Expect(asked).To(HaveEach(HaveField("Status", reports.Passed)))
		g.Expect(len(asked)).To(BeNumerically(">=", 35))
	}
}

func TestTheShippedFixturesMatchTheirSchema(t *testing.T) {
	fixtures, _ := filepath.Glob("../fixtures/adb/*.xml")
	NewWithT(t).Expect(fixtures).To(HaveLen(2))
	run(t, ".", "xmllint", append([]string{"--noout", "--nonet", "--schema", "../fixtures/adb/fixture.xsd"}, fixtures...)...)
}
