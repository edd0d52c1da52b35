// Package policy reads the file in which VZP overrules idmcheck's readings: the checks' levels, and settings that a supplier
// may not choose.
package policy

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/files"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
)

const format = 1

// Level is must or should.
type Level string

var levels = []Level{"must", "should"}

type checkID = string

// Policy is a policy file.
type Policy struct {
	Name, SHA256 string
	// Pins outrank the supplier's settings.
	Pins   []yamlfile.Entry
	levels map[checkID]Level
}

// Load reads a policy, and refuses one that names a check or a setting that does not exist.
func Load(file string, checks []string) (*Policy, error) {
	root, err := yamlfile.Read(file)
	if err != nil {
		return nil, err
	}
	p := &Policy{Name: filepath.Base(file), levels: map[checkID]Level{}}
	levelled, err := take(root, "levels")
	if err == nil {
		p.Pins, err = take(root, "settings")
	}
	if err == nil {
		err = root.RequireFormat(format)
	}
	if err == nil { // whatever else is left is an unknown key
		_, err = yamlfile.Decode[struct {
			Format   int      `json:"format"`
			Levels   struct{} `json:"levels,omitzero"`
			Settings struct{} `json:"settings,omitzero"`
		}](root, nil)
	}
	if err == nil {
		err = p.setLevels(levelled, checks)
	}
	if err == nil {
		err = checkPins(p.Pins)
	}
	if err == nil {
		p.SHA256, err = files.SHA256(file)
	}
	return p, err
}

func take(root *yamlfile.Node, section string) ([]yamlfile.Entry, error) {
	place := root.Place(section)
	entries, isMapping := root.Take(section)
	if !isMapping {
		return nil, text.Errorf("%s: %s needs keys with values (key: value)", "%s: %s očekává klíče s hodnotami (klíč: hodnota)",
			place, section)
	}
	return entries, nil
}

// setLevels lets a later line outrank an earlier one, so that a family of checks can have an exception.
func (p *Policy) setLevels(entries []yamlfile.Entry, checks []string) error {
	for _, entry := range entries {
		value, _ := entry.Scalar()
		level := Level(strings.ToLower(value))
		if !slices.Contains(levels, level) {
			return text.Errorf("%s: the level of %s must be must or should", "%s: úroveň kontroly %s musí být must nebo should",
				entry.Place(), entry.Key)
		}
		matched := slices.DeleteFunc(slices.Clone(checks), func(id string) bool { return !Matches(entry.Key, id) })
		if len(matched) == 0 {
			return text.Errorf(
				"%s: there is no check %s%s; \"idmcheck checks\" lists them",
				"%s: kontrola %s neexistuje%s; jejich seznam vypíše „idmcheck checks“",
				entry.Place(), entry.Key, text.DidYouMean(entry.Key, checks))
		}
		for _, id := range matched {
			p.levels[id] = level
		}
	}
	return nil
}

func checkPins(pins []yamlfile.Entry) error {
	for _, pin := range pins {
		if !config.HasKey(pin.Key) {
			return text.Errorf("%s: there is no setting %s%s", "%s: nastavení %s neexistuje%s",
				pin.Place(), pin.Key, text.DidYouMean(pin.Key, config.Keys()))
		}
	}
	return nil
}

// Matches reports whether a pattern selects a check: as a glob, or as the id's first parts.
func Matches(pattern, id string) bool {
	whole, _ := path.Match(pattern, id) // a malformed pattern matches nothing
	start, _ := path.Match(pattern+".*", id)
	return whole || start
}

// Level returns a check's level, if the policy sets it. It accepts a nil receiver.
func (p *Policy) Level(id string) (Level, bool) {
	if p == nil {
		return "", false
	}
	level, set := p.levels[id]
	return level, set
}

// Covers reports whether a setting is pinned, itself or with its section.
func (p *Policy) Covers(key string) bool {
	return slices.ContainsFunc(p.Pins, func(pin yamlfile.Entry) bool {
		return key == pin.Key || strings.HasPrefix(key, pin.Key+".") || strings.HasPrefix(key, pin.Key+"[")
	})
}
