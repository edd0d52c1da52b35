package config

import (
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"unicode"

	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

var (
	variable   = regexp.MustCompile(`\$?\$\{([A-Za-z_][A-Za-z0-9_]*)\}`)
	secretName = regexp.MustCompile(`(?i)pass|pwd|hesl|secret|token`)
)

// Load reads a configuration, applies KEY=VALUE overrides and fills in the defaults.
func Load(path string, overrides []string) (*Config, error) {
	return load(path, overrides, false)
}

// LoadPinned is Load with settings that outrank the file and the overrides. One for a section that the application
// does not have is left out, since it would make that section.
func LoadPinned(path string, overrides []string, pins []yamlfile.Entry) (*Config, error) {
	return load(path, overrides, false, pins...)
}

// LoadWithoutVariables is Load for commands that connect to nothing: an unset variable is no error.
func LoadWithoutVariables(path string) (*Config, error) { return load(path, nil, true) }

func load(path string, overrides []string, lenient bool, pins ...yamlfile.Entry) (*Config, error) {
	root, err := yamlfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, text.Errorf("%s; name the configuration with -c, or create one with \"idmcheck init\"",
			"%s; zadejte konfiguraci přepínačem -c, nebo ji vytvořte příkazem „idmcheck init“", err)
	} else if err != nil {
		return nil, err
	}
	return decode(root, filepath.Dir(path), overrides, lenient, pins...)
}

// ForLogin is the configuration of "idmcheck login", which knows only an address.
func ForLogin(address *url.URL, overrides []string) (*Config, error) {
	return forDialog(address.Hostname(), "esso.url", address.String(), overrides)
}

// ForProgram is ForLogin for a Windows program.
func ForProgram(path string, overrides []string) (*Config, error) {
	return forDialog(filepath.Base(path), "esso.program", path, overrides)
}

func forDialog(code, key, value string, overrides []string) (*Config, error) {
	const command = "idmcheck login"
	root, err := yamlfile.Parse(command, "{format: 1, store: own, environment: production}")
	if err != nil {
		return nil, err
	}
	literally := strings.NewReplacer("${", "$${").Replace
	root.Put(command, "application.code", literally(code))
	root.Put(command, key, literally(value))
	config, err := decode(root, ".", overrides, false)
	if err == nil {
		config.Environment, config.Attestations = "", "" // not known, and not wanted
	}
	return config, err
}

func decode(root *yamlfile.Node, folder string, overrides []string, lenient bool, pins ...yamlfile.Entry) (*Config, error) {
	if err := root.RefuseStrayBackslashes(); err != nil {
		return nil, err
	}
	for _, override := range overrides {
		if err := root.Set(override); err != nil {
			return nil, err
		}
	}
	for _, pin := range pins {
		if hasSectionOf(root, pin.Key) {
			root.Pin(pin)
		}
	}
	if err := root.RequireFormat(Format); err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	values := &expander{dir: dir, lenient: lenient}
	config, err := yamlfile.Decode[Config](root, values.expand)
	if err != nil {
		return nil, err
	}
	config.Dir, config.Secrets = dir, append(values.secrets, config.API.typedPasswords()...)
	config.ApplyDefaults()
	config.Files = append(values.paths, string(config.Attestations))
	for key, problem := range config.problems {
		return nil, text.Errorf("%s: %s: %s", "%s: %s: %s", root.Place(key), key, problem)
	}
	return config, nil
}

// MentionsSecret reports whether a KEY=VALUE override may carry a password.
func MentionsSecret(override string) bool { return secretName.MatchString(override) }

// Unset is the cause of an error about an environment variable that the configuration needs.
type Unset struct {
	Name   string
	Secret bool
}

func (u Unset) Error() string { return u.Name + " is not set" }

type expander struct {
	dir     string
	lenient bool
	secrets []secret.Value
	paths   []string
}

func (e *expander) expand(value string, into reflect.Type) (string, error) {
	if into == reflect.TypeFor[secret.Value]() && !e.lenient {
		if err := mistypedPassword(value); err != nil {
			return "", err
		}
	}
	var err error
	value = variable.ReplaceAllStringFunc(value, func(reference string) string {
		if strings.HasPrefix(reference, "$$") {
			return reference[1:]
		}
		name := reference[2 : len(reference)-1]
		content, set := os.LookupEnv(name)
		switch {
		case !set && e.lenient:
			return "1" // valid as text, number and time span
		case !set:
			err = text.Wrap(Unset{Name: name, Secret: into == reflect.TypeFor[secret.Value]()},
				text.F("the environment variable %s is not set", "proměnná prostředí %s není nastavena", name))
		case secretName.MatchString(name):
			e.secrets = append(e.secrets, secret.Value(content))
		}
		return content
	})
	switch {
	case into == reflect.TypeFor[secret.Value]():
		e.secrets = append(e.secrets, secret.Value(value))
	case into == reflect.TypeFor[Path]() && strings.ContainsFunc(value, unicode.IsControl):
		return "", text.Errorf(`the path holds a control character, as "C:\new" does; put it in single quotes`,
			`cesta obsahuje řídicí znak, jako např. "C:\new"; dejte ji do jednoduchých uvozovek`)
	case into == reflect.TypeFor[Path]() && value != "":
		// A configuration written on Windows must also work on a Linux CI runner.
		value = filepath.FromSlash(strings.ReplaceAll(value, `\`, "/"))
		if !filepath.IsAbs(value) {
			value = filepath.Join(e.dir, value)
		}
		file, _, _ := strings.Cut(value, "#") // a list may name its sheet
		e.paths = append(e.paths, value, file)
	}
	return value, err
}
