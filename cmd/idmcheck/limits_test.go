//go:build unix

package main

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

// limited runs idmcheck under the given options of ulimit.
func limited(t *testing.T, dir, limits string, args ...string) result {
	t.Helper()
	script := "ulimit " + strings.ReplaceAll(limits, " -", "; ulimit -") + `; exec idmcheck "$@"`
	return launch(t, dir, nil, "sh", append([]string{"-c", script, "sh"}, args...)...).wait()
}

func zipBomb(t *testing.T) string {
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	_, err := writer.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40})
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	NewWithT(t).Expect(writer.Close()).To(Succeed())
	return archive.String()
}

func TestInputPastEachLimitIsRefusedWithinCapsOnMemoryAndTime(t *testing.T) {
	t.Parallel()
	const header, huge = "BR;TR\n", ""
	list, config, report := "roles --business input", "run -c input", "render input"
	fixture := "demo --store adb --only adb.fixture.own --set adb.fixtures=DIR/input"
	for _, c := range []struct{ command, content, message string }{
		{list, huge, "limit of 64 MB"},
		{"roles --business /dev/zero", "x", "limit of 64 MB"},
		{list, header + strings.Repeat("a;b\n", 1<<20), "limit of 1048576 rows"},
		{list, header + strings.Repeat(";", 1<<20), "limit of 64 KB"},
		{list, header + "a;" + strings.Repeat("b", 5000), "limit of 4000 bytes"},
		{list, zipBomb(t), "limit of 256 MB"},
		{config, huge, "limit of 1 MB"},
		{config, "a: " + strings.Repeat("[", 200_000), "limit of 32 levels"},
		{config, strings.Repeat("- ", 200_000) + "a", "limit of 32 levels"},
		{config, "a: &a [x, x]\nb: [*a, *a]", "anchors"},
		{report, huge, "limit of 32 MB"},
		{report, strings.Repeat("[", 1<<20), "not valid JSON"},
		{fixture, huge, "limit of 4 MB"},
		{fixture, `<adb format="1">` + strings.Repeat(`<user login="a">`, 100_000), "not allowed here"},
		{fixture, `<!DOCTYPE adb [<!ENTITY x SYSTEM "idmcheck.yaml">]><adb format="1"><user login="&x;"/></adb>`, "DOCTYPE"},
		{
			fixture, `<adb format="1"><application code="FIN"><typeRole code="T">` + strings.Repeat(`<applicationRole code="A"/>`, 6000),
			"5000 roles",
		},
	} {
		g, dir := NewWithT(t), t.TempDir()
		write(t, filepath.Join(dir, "input"), c.content)
		if c.content == huge {
			g.Expect(os.Truncate(filepath.Join(dir, "input"), 8<<30)).To(Succeed())
		}
		run := limited(t, dir, "-d 1048576 -t 20", strings.Fields(strings.ReplaceAll(c.command, "DIR", dir))...)
		g.Expect(run.unwrapped()).To(ContainSubstring(c.message))
		g.Expect(run.exit).To(BeElementOf(exitBadInput, exitIncomplete))
	}
}
