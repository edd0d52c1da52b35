// Package config is idmcheck.yaml: its keys, their defaults, and what makes a file invalid.
// The doc tags feed the JSON Schema and docs/configuration.md.
package config

import (
	"slices"
	"time"

	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// Format is the version of the configuration file.
const Format = 1

// DefaultFile is the configuration that commands read without -c.
const DefaultFile = "idmcheck.yaml"

// Path is a file or folder; a relative one counts from the configuration's folder.
type Path string

// Duration is a time span such as 30s or 5m; a bare number is seconds.
type Duration struct{ time.Duration }

// UnmarshalText reads a time span.
func (d *Duration) UnmarshalText(value []byte) error {
	for _, unit := range []string{"", "s"} {
		if span, err := time.ParseDuration(string(value) + unit); err == nil && span >= 0 {
			d.Duration = span
			return nil
		}
	}
	return text.Errorf("%q is not a time span such as 30s or 5m", "%q není doba ve tvaru 30s nebo 5m", value)
}

// Environment is the kind of system under test.
type Environment string

// Production is the environment in which idmcheck only reads.
const Production Environment = "production"

// Environments lists the kinds.
var Environments = []Environment{"development", "test", Production}

// Config describes one application in one environment. A nil section is not configured.
type Config struct {
	Format       int            `json:"format" doc:"Version of this file's format: 1."`
	Application  Application    `json:"application" doc:"The application under test."`
	Store        standard.Store `json:"store" enum:"own adb" doc:"Where users are kept: own (§2.1.2) or adb (§2.1.1)."`
	Environment  Environment    `json:"environment" enum:"development test production" doc:"In production no procedure is called without --allow-writes."`
	Timeout      Duration       `json:"timeout,omitzero" doc:"Limit for one logon, call, query, page or probe answer. Default 30s."`
	Deadline     Duration       `json:"deadline,omitzero" doc:"Limit for all the checks of a run. Default 30m."`
	Seed         int            `json:"seed,omitempty" doc:"Seed of the random calls and the generated fixture. Default: a new one each run, stated in the report."`
	Journal      Path           `json:"journal,omitempty" doc:"Folder that records test accounts. Default .idmcheck-journal."`
	Waivers      Path           `json:"waivers,omitempty" doc:"Waivers file. Ignored under --acceptance."`
	Attestations Path           `json:"attestations,omitempty" doc:"Attestations file. Default attestations.yaml."`
	Database     *Database      `json:"database,omitempty" doc:"The Oracle connection, as OIM would make it."`
	Container    *Container     `json:"container,omitempty" doc:"A throwaway Oracle in Docker, in place of database."`
	API          *API           `json:"api,omitempty" doc:"The PL/SQL API (§4)."`
	Views        *Views         `json:"views,omitempty" doc:"The reconciliation views (§2.1.2)."`
	GMUsers      GMUsers        `json:"gmusers,omitzero" doc:"The GMUSERS catalog (§2.7)."`
	ADB          *ADB           `json:"adb,omitempty" doc:"The application's use of ADB (§2.3)."`
	ESSO         *ESSO          `json:"esso,omitempty" doc:"The login dialog (§2.5)."`
	RAP          *RAP           `json:"rap,omitempty" doc:"The entry in the application launcher (§2.6.1)."`
	Browser      Browser        `json:"browser,omitzero" doc:"The browser for the login checks and --pdf."`
	Roles        Roles          `json:"roles,omitzero" doc:"The role lists (§2.4), as XLSX, ODS, CSV or a spool. Name a sheet as file.xlsx#Sheet."`

	// Dir is the folder of the configuration file.
	Dir string `json:"-"`
	// Secrets holds every password that the configuration mentions.
	Secrets []secret.Value `json:"-"`
	// Files lists every path that it mentions.
	Files []string `json:"-"`
}

// Application identifies what is tested.
type Application struct {
	Code     string `json:"code" doc:"Its code in IDM, such as FIN."`
	Name     string `json:"name,omitempty" doc:"Its name."`
	Supplier string `json:"supplier,omitempty" doc:"Its supplier."`
	Version  string `json:"version,omitempty" doc:"Its version. --prior needs one."`
}

// Sites lists every web address that the browser is sent to.
func (c *Config) Sites() (sites []string) {
	if c.ESSO != nil {
		sites = slices.Concat([]string{c.ESSO.URL, c.ESSO.LogoutURL}, c.ESSO.Origins, c.ESSO.OtherPages)
	}
	if c.RAP != nil {
		sites = slices.Concat(sites, []string{c.RAP.URL}, c.RAP.Servers)
	}
	return sites
}

// HasDatabase reports whether there is an Oracle to connect to.
func (c *Config) HasDatabase() bool { return c.Database != nil || c.Container != nil }
