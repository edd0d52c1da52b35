package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

// Setting is one value in force, fit to be shown.
type Setting struct{ Key, Value string }

// Settings lists every value in force, defaults included and passwords masked.
func (c *Config) Settings() []Setting { return c.flatten("", reflect.ValueOf(c).Elem()) }

func (c *Config) flatten(key string, value reflect.Value) (settings []Setting) {
	_, printsItself := value.Interface().(fmt.Stringer)
	switch {
	case value.IsZero():
		return nil
	case value.Kind() == reflect.Struct && !printsItself:
		for field, inner := range value.Fields() {
			if name, _ := yamlfile.Key(field); name != "" {
				settings = append(settings, c.flatten(yamlfile.Join(key, name), inner)...)
			}
		}
		return settings
	case value.Kind() == reflect.Pointer && value.Elem().Kind() == reflect.Struct:
		return c.flatten(key, value.Elem())
	case value.Kind() == reflect.Slice && value.Type().Elem().Kind() == reflect.Struct:
		for i := range value.Len() {
			settings = append(settings, c.flatten(fmt.Sprintf("%s[%d]", key, i), value.Index(i))...)
		}
		return settings
	}
	return []Setting{{Key: key, Value: c.show(key, reflect.Indirect(value))}}
}

func (c *Config) show(key string, value reflect.Value) string {
	switch shown := value.Interface().(type) {
	case Path:
		// A report changes hands, and the tester's folders are nobody's business.
		if relative, err := filepath.Rel(c.Dir, string(shown)); err == nil && filepath.IsLocal(relative) {
			return filepath.ToSlash(relative)
		}
		return filepath.Base(string(shown))
	case []string:
		if strings.HasSuffix(key, "probe.command") || strings.HasSuffix(key, ".reload") {
			return filepath.Base(cmp.Or(shown...)) + " …" // arguments may hold credentials
		}
	}
	if value.Kind() == reflect.Slice {
		var items []string
		for i := range value.Len() {
			items = append(items, c.show(key, value.Index(i)))
		}
		return strings.Join(items, ", ")
	}
	if value.Kind() == reflect.String && value.Len() == 0 {
		return "NULL"
	}
	return fmt.Sprint(value.Interface())
}
