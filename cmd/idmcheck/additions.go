package main

import (
	"cmp"
	"os"
	"path/filepath"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// additions are what people add to a run's results: waivers, attestations and a prior report.
type additions struct {
	waivers      []reports.Waiver
	waivedBy     reports.Waivers
	attestations reports.Attestations
	prior        *reports.Report
	priorDigest  string
	notices      []text.Text
}

func readAdditions(settings *config.Config, flags runFlags) (a additions, err error) {
	waivers := cmp.Or(flags.waivers, string(settings.Waivers))
	if flags.acceptance && waivers != flags.waivers { // a supplier must not waive itself
		waivers = ""
		a.notices = append(a.notices,
			text.T("The waivers named in the configuration were ignored: under --acceptance only --waivers counts.",
				"Výjimky uvedené v konfiguraci se nebraly v úvahu: při --acceptance platí jen --waivers."))
	}
	if waivers != "" {
		a.waivedBy = reports.OwnWaivers
		if waivers == flags.waivers {
			a.waivedBy = reports.GivenWaivers
		}
		a.waivers, err = reports.LoadWaivers(waivers)
		if err != nil {
			return a, err
		}
	}
	if _, err := os.Stat(flags.attestations); err != nil && flags.attestations != "" {
		return a, err
	}
	a.attestations, err = reports.LoadAttestations(cmp.Or(flags.attestations, string(settings.Attestations)))
	if err != nil || flags.prior == "" {
		return a, err
	}
	path := reports.Locate(flags.prior)
	switch {
	case flags.phase != standard.Produkce && settings.Environment != config.Production:
		return a, text.Errorf("--prior is for --phase produkce", "--prior patří k --phase produkce")
	case sameFile(path, filepath.Join(flags.out, reports.File)):
		return a, text.Errorf(
			"this run would overwrite the report given by --prior; choose another --out",
			"tento běh by přepsal protokol zadaný v --prior; zvolte jiné --out")
	}
	a.prior, err = reports.Load(path)
	if err == nil {
		a.priorDigest, err = files.SHA256(path)
	}
	return a, err
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

func (a additions) apply(report *reports.Report, now time.Time) {
	report.Notices = append(report.Notices, a.notices...)
	if a.prior != nil {
		report.CarryOver(a.prior, a.priorDigest)
	}
	report.WaivedBy = a.waivedBy
	report.Waive(a.waivers, now)
	report.Attest(a.attestations, now)
	report.Conclude()
}
