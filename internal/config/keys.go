package config

import (
	"reflect"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

// Keys lists every dotted key, those of sections included.
func Keys() []string { return keysOf("", reflect.TypeFor[Config]()) }

func keysOf(path string, section reflect.Type) (keys []string) {
	for section.Kind() == reflect.Pointer {
		section = section.Elem()
	}
	if section.Kind() != reflect.Struct || section == reflect.TypeFor[Duration]() {
		return nil
	}
	for field := range section.Fields() {
		if key, _ := yamlfile.Key(field); key != "" {
			keys = append(append(keys, yamlfile.Join(path, key)), keysOf(yamlfile.Join(path, key), field.Type)...)
		}
	}
	return keys
}

// HasKey reports whether there is a setting or a section of that name.
func HasKey(key string) bool { return slices.Contains(Keys(), strings.ToLower(key)) }

// hasSectionOf reports whether a file has each optional section on the way to a key.
func hasSectionOf(root *yamlfile.Node, key string) bool {
	section, path := reflect.TypeFor[Config](), ""
	parts := strings.Split(key, ".")
	for _, part := range parts[:len(parts)-1] {
		for field := range section.Fields() {
			if name, _ := yamlfile.Key(field); name == part {
				section, path = field.Type, yamlfile.Join(path, part)
				break
			}
		}
		if section.Kind() == reflect.Pointer {
			section = section.Elem()
			if !root.HasValue(path) {
				return false
			}
		}
	}
	return true
}
