package runner

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/reports"
)

// conclude adds what was tested, where and with which settings, and computes the gates.
func (r *runner) conclude() *reports.Report {
	report, c, learned := r.report, r.Config, r.supplier.Learned()
	report.Finished = now()
	report.Application = reports.Application{Code: c.Application.Code, Name: c.Application.Name, Supplier: c.Application.Supplier,
		Version: c.Application.Version, Store: c.Store}
	report.Versions = reports.Versions{
		Idmcheck: r.Version, Standard: standard.Version, Database: r.clean(learned.Server.Version), Browser: r.supplier.Browser.Version(),
	}
	report.Target = reports.Target{
		Environment: string(c.Environment), User: r.clean(learned.Server.User), Charset: r.clean(learned.Server.Charset),
	}
	if learned.Server.User != "" {
		locale := r.supplier.Database.Locale()
		report.Target.Locale = locale.Language + "_" + locale.Territory + ", " + locale.TimeZone
	}
	if c.Database != nil {
		report.Target.Database = r.clean(oracle.Address(*c.Database))
	} else if c.Container != nil {
		report.Target.Database = "container " + c.Container.Image
	}
	if c.ESSO != nil {
		report.Target.LoginURL = r.clean(c.ESSO.URL)
	}
	for _, setting := range c.Settings() {
		report.Settings = append(report.Settings, reports.Setting{Key: setting.Key, Value: r.clean(setting.Value)})
	}
	report.Handover, report.Plan = learned.Handover, learned.Plan
	for i, fact := range report.Handover.Learned {
		report.Handover.Learned[i].Value = fact.Value.Map(fit)
	}
	for i, limit := range report.Handover.Limits {
		report.Handover.Limits[i].Text = limit.Text.Map(fit)
	}
	for i, value := range report.Handover.Success {
		report.Handover.Success[i] = r.clean(value)
	}
	if profile := report.Handover.ESSO; profile != nil {
		profile.URL, profile.FrameURL, profile.Title = r.clean(profile.URL), r.clean(profile.FrameURL), r.clean(profile.Title)
		for i, address := range profile.OtherURLs {
			profile.OtherURLs[i] = r.clean(address)
		}
	}
	slices.SortStableFunc(report.Handover.Views, func(a, b reports.View) int {
		return slices.Index(config.ViewKinds, config.ViewKind(a.Kind)) - slices.Index(config.ViewKinds, config.ViewKind(b.Kind))
	})
	report.Conclude()
	return report
}
