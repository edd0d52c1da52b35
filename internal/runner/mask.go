package runner

import (
	"slices"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// MaskSecrets keeps a configuration's passwords, and those that are added later, out of foreign text until stop is called.
func MaskSecrets(c *config.Config) (secrets *secret.Redactor, stop func()) {
	secrets = new(secret.Redactor)
	secrets.Add(c.Secrets...)
	return secrets, text.MaskForeign(func(foreign string) string {
		if masked := secrets.Redact(foreign); masked != foreign && !isOurName(foreign) {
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
