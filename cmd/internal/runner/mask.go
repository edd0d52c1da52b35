package runner

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// MaskSecrets keeps a configuration's passwords, and those that are added later, out of foreign text until stop is called.
func MaskSecrets(c *config.Config) (secrets *secret.Redactor, stop func()) {
	secrets = new(secret.Redactor)
	secrets.Add(c.Secrets...)
	names := databaseNames(c)
	return secrets, text.MaskForeign(func(foreign string) string {
		if masked := secrets.Redact(foreign); masked != foreign && !isOurName(foreign) && !slices.Contains(names, foreign) {
			return masked
		}
		return foreign
	})
}

// isOurName reports a setting, a code, a procedure or a parameter, which messages take as plain strings.
func isOurName(word string) bool {
	return config.HasKey(word) || standard.IsCode(word) || slices.ContainsFunc(standard.Procedures, func(p standard.Procedure) bool {
		return string(p) == word || slices.Contains(p.Parameters(), standard.Parameter(word))
	})
}

// databaseNames lists the settings that only name things. A mask within one would spoil it, and give the password away.
func databaseNames(c *config.Config) (names []string) {
	for _, setting := range c.Settings() {
		section, _, _ := strings.Cut(setting.Key, ".")
		if section == "views" || section == "gmusers" || slices.Contains([]string{"api.package", "api.schema", "api.role"}, setting.Key) {
			names = append(names, setting.Value)
		}
	}
	return names
}
