package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/details"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/reports/folder"
)

// outputs are the files that a run writes besides its report.
type outputs struct {
	trace       *os.File
	detailsPath string

	mu     sync.Mutex
	sheets []details.Sheet
}

// openOutputs proves that every output can be written before it empties any, so that bad input loses nothing.
func openOutputs(flags runFlags, settings *config.Config) (*outputs, error) {
	o := &outputs{detailsPath: flags.details}
	if err := checkOutputs(flags, settings); err != nil {
		return nil, err
	}
	if err := folder.Prepare(flags.out); err != nil || flags.trace == "" {
		return o, err
	}
	var err error
	o.trace, err = os.Create(flags.trace)
	return o, err
}

func checkOutputs(flags runFlags, settings *config.Config) error {
	if flags.details != "" {
		if !strings.EqualFold(filepath.Ext(flags.details), ".xlsx") {
			return text.Errorf("--details %s: the name must end in .xlsx", "--details %s: název musí končit na .xlsx", flags.details)
		}
		if isWithin(flags.out, flags.details) {
			return text.Errorf(
				"--details %s: it names people, so it must be outside the report's folder",
				"--details %s: soubor jmenuje osoby, musí proto být mimo složku protokolu", flags.details)
		}
	}
	taken := slices.Concat(settings.Files, folder.Files(flags.out), []string{flags.path, flags.waivers, flags.attestations, flags.policy})
	if flags.prior != "" {
		taken = append(taken, reports.Locate(flags.prior))
	}
	for _, output := range [][2]string{{"--trace", flags.trace}, {"--details", flags.details}} {
		flag, path := output[0], output[1]
		if path == "" {
			continue
		}
		if slices.ContainsFunc(taken, func(other string) bool { return sameFile(path, other) || absolute(path) == absolute(other) }) {
			return text.Errorf("%s %s: this run uses that file for something else", "%s %s: tento soubor běh používá k něčemu jinému",
				flag, path)
		}
		isInNewFolder := absolute(filepath.Dir(path)) == absolute(flags.out) && !files.Exists(flags.out)
		if err := proveWritable(path); err != nil && !isInNewFolder {
			return text.Errorf("%s: %s", "%s: %s", flag, err)
		}
		taken = append(taken, path)
	}
	return nil
}

func proveWritable(path string) error {
	existed := files.Exists(path)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil || existed {
		return errors.Join(err, closeIfOpen(file))
	}
	return errors.Join(file.Close(), os.Remove(path))
}

func closeIfOpen(file *os.File) error {
	if file == nil {
		return nil
	}
	return file.Close()
}

// absolute follows the links in as much of a path as exists.
func absolute(path string) string {
	path, _ = filepath.Abs(path) // without a working folder, nothing can be opened either
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	} else if parent := filepath.Dir(path); parent != path {
		return filepath.Join(absolute(parent), filepath.Base(path))
	}
	return path
}

func isWithin(dir, path string) bool {
	relative, err := filepath.Rel(absolute(dir), absolute(path))
	return err == nil && filepath.IsLocal(relative)
}

func (o *outputs) connect(options *runner.Options) {
	if o.trace != nil {
		options.Trace = o.trace
	}
	if o.detailsPath != "" {
		options.Details = func(sheet details.Sheet) {
			o.mu.Lock()
			defer o.mu.Unlock()
			o.sheets = append(o.sheets, sheet)
		}
	}
}

func (o *outputs) writeDetails(lang text.Lang) error {
	if o.detailsPath == "" {
		return nil
	}
	return details.Write(o.detailsPath, o.sheets, lang)
}

func (o *outputs) close() { _ = closeIfOpen(o.trace) }
