// Package folder writes a report's folder: report.json, its evidence, and every format rendered from it.
package folder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/junit"
	"github.com/idmcheck/idmcheck/reports/markdown"
	"github.com/idmcheck/idmcheck/reports/pages"
	"github.com/idmcheck/idmcheck/reports/signature"
)

// The rendered files.
const (
	HTML     = "report.html"
	PDF      = "report.pdf"
	JUnit    = "junit.xml"
	Summary  = "summary.md"
	Handover = "handover.html"
)

// RefuseSigned keeps a signed report from being overwritten.
func RefuseSigned(dir string) error {
	if files.Exists(filepath.Join(dir, signature.File)) {
		return text.Errorf(
			"%s holds a signed report, which this would spoil; choose another --out",
			"%s obsahuje podepsaný protokol, který by se tím znehodnotil; zvolte jiné --out", dir)
	}
	return nil
}

// Prepare proves that the folder can be written, and removes an earlier run's files, so that a run
// that is killed cannot leave an old verdict standing. Other files stay.
func Prepare(dir string) error {
	if err := RefuseSigned(dir); err != nil {
		return err
	}
	if err := files.Write(filepath.Join(dir, reports.File), nil); err != nil {
		return text.Errorf("%s; choose another --out", "%s; zvolte jiné --out", err)
	}
	for _, path := range Files(dir) {
		if err := files.Remove(path); err != nil {
			return err
		}
	}
	return nil
}

// Files lists the paths in a folder that belong to a run's report.
func Files(dir string) (paths []string) {
	screenshots, _ := fs.Glob(os.DirFS(dir), "evidence/esso-*.png") // the pattern is valid
	blocks, _ := fs.Glob(os.DirFS(dir), reports.BlockFolder+"/*.*.sql")
	for _, name := range slices.Concat(screenshots, blocks,
		[]string{reports.File, reports.ProfileFile, HTML, PDF, JUnit, Summary, Handover}) {
		paths = append(paths, filepath.Join(dir, name))
	}
	return paths
}

// Write stores a report with its evidence, and renders it.
func Write(dir string, report *reports.Report, evidence []reports.Attachment, lang text.Lang) error {
	record, err := reports.Encode(report)
	if err != nil {
		return err
	}
	if err := writeAll(dir, append([]reports.Attachment{{Name: reports.File, Data: record}}, evidence...)); err != nil {
		return err
	}
	return Render(dir, report, evidence, lang)
}

// Render writes every format but report.json itself.
func Render(dir string, report *reports.Report, evidence []reports.Attachment, lang text.Lang) error {
	page, pageErr := pages.Report(report, evidence, lang)
	sheet, sheetErr := pages.Handover(report, lang)
	cases, casesErr := junit.Render(report, lang)
	profile, profileErr := reports.Encode(report.Handover.ESSO)
	if err := errors.Join(pageErr, sheetErr, casesErr, profileErr); err != nil {
		return err
	}
	rendered := []reports.Attachment{
		{Name: HTML, Data: page},
		{Name: Handover, Data: sheet},
		{Name: JUnit, Data: cases},
		{Name: Summary, Data: markdown.Render(report, lang)},
	}
	if report.Handover.ESSO != nil {
		rendered = append(rendered, reports.Attachment{Name: reports.ProfileFile, Data: profile})
	}
	for _, c := range report.Where(func(c reports.Check) bool { return c.BlockFile() != "" }) {
		rendered = append(rendered, reports.Attachment{Name: c.BlockFile(), Data: []byte(c.Reproduce + "\n")})
	}
	return writeAll(dir, rendered)
}

func writeAll(dir string, all []reports.Attachment) error {
	for _, file := range all {
		if err := files.Write(filepath.Join(dir, file.Name), file.Data); err != nil {
			return err
		}
	}
	return nil
}

// Evidence reads the screenshots that a report names. One that is gone, or is a link, is left out.
func Evidence(dir string, report *reports.Report) (evidence []reports.Attachment) {
	for _, c := range report.Checks {
		for _, name := range c.Screenshots {
			info, err := os.Lstat(filepath.Join(dir, name))
			if err != nil || !info.Mode().IsRegular() ||
				slices.ContainsFunc(evidence, func(a reports.Attachment) bool { return a.Name == name }) {
				continue
			}
			if data, err := files.Read(filepath.Join(dir, name), 16*files.MB); err == nil {
				evidence = append(evidence, reports.Attachment{Name: name, Data: data})
			}
		}
	}
	return evidence
}
