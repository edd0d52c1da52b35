package config

import (
	"cmp"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"time"
)

// ApplyDefaults fills in what the file left out.
func (c *Config) ApplyDefaults() {
	c.Timeout.Duration = cmp.Or(c.Timeout.Duration, 30*time.Second)
	c.Deadline.Duration = cmp.Or(c.Deadline.Duration, 30*time.Minute)
	c.Seed = cmp.Or(c.Seed, 1+rand.IntN(999_999))
	c.Journal = cmp.Or(c.Journal, Path(filepath.Join(c.Dir, ".idmcheck-journal")))
	c.Attestations = cmp.Or(c.Attestations, Path(filepath.Join(c.Dir, "attestations.yaml")))
	if c.Database != nil {
		c.Database.applyDefaults()
	}
	if box := c.Container; box != nil {
		box.Image = cmp.Or(box.Image, "gvenzl/oracle-free:23-slim-faststart")
		box.Service, box.Owner, box.User = cmp.Or(box.Service, "FREEPDB1"), cmp.Or(box.Owner, "APP"), cmp.Or(box.User, "OIM")
		box.StartTimeout.Duration = cmp.Or(box.StartTimeout.Duration, 10*time.Minute)
	}
	if c.API != nil {
		c.API.Prefix = strings.ToUpper(c.API.Prefix)
	}
	if c.Views != nil {
		c.Views.Incremental = cmp.Or(c.Views.Incremental, new(true))
		c.Views.Reader = cmp.Or(c.Views.Reader, SeparateReader)
	}
	if c.ADB != nil {
		c.ADB.Inheritance, c.ADB.Encoding = cmp.Or(c.ADB.Inheritance, new(true)), cmp.Or(c.ADB.Encoding, "utf-8")
	}
	if c.ESSO != nil && c.ESSO.Program != "" {
		c.ESSO.Kind = cmp.Or(c.ESSO.Kind, WindowsDialog)
	}
	if c.ESSO != nil {
		c.ESSO.Kind = cmp.Or(c.ESSO.Kind, WebDialog)
	}
}
