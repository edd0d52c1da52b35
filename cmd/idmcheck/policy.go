package main

import (
	"slices"

	"github.com/idmcheck/idmcheck/cmd/internal/runner"
	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/policy"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
)

// ruling is VZP's policy, and the report's record of it. Both are nil without --policy.
type ruling struct {
	policy *policy.Policy
	record *reports.Policy
}

func readPolicy(path string) (*policy.Policy, error) {
	if path == "" {
		return nil, nil
	}
	return policy.Load(path, runner.CheckIDs())
}

// applyPolicy loads the configuration once more with the pinned settings, and records what they changed.
func applyPolicy(flags runFlags, own *config.Config) (ruling, *config.Config, error) {
	rules, err := readPolicy(flags.policy)
	if rules == nil || err != nil {
		return ruling{}, own, err
	}
	pinned, err := config.LoadPinned(flags.path, flags.overrides, rules.Pins)
	if err != nil {
		return ruling{}, nil, err
	}
	_, stopMasking := runner.MaskSecrets(&config.Config{Secrets: slices.Concat(own.Secrets, pinned.Secrets)})
	defer stopMasking()
	record := &reports.Policy{Name: rules.Name, SHA256: rules.SHA256}
	before, after := own.Settings(), pinned.Settings()
	for _, setting := range slices.Concat(after, before) {
		change := reports.SettingChange{Key: setting.Key, Before: valueOf(before, setting.Key), After: valueOf(after, setting.Key)}
		if change.Before != change.After && rules.Covers(setting.Key) && !slices.Contains(record.Settings, change) {
			record.Settings = append(record.Settings, change)
		}
	}
	return ruling{policy: rules, record: record}, pinned, nil
}

func valueOf(settings []config.Setting, key string) string {
	for _, setting := range settings {
		if setting.Key == key {
			return text.Masked(setting.Value)
		}
	}
	return ""
}
