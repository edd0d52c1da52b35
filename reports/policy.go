package reports

import "github.com/idmcheck/idmcheck/internal/text"

// Policy identifies VZP's policy file, and lists the settings that it changed. The levels that it changed are in the checks.
type Policy struct {
	Name     string          `json:"name"`
	SHA256   string          `json:"sha256"`
	Settings []SettingChange `json:"settings,omitempty"`
}

// SettingChange is a setting's value without the policy and with it. One that is not set is empty.
type SettingChange struct {
	Key    string `json:"key"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func (r *Report) policyProviso() Proviso {
	proviso := Proviso{Title: text.F("VZP's policy %s, SHA-256 %s", "Pravidla VZP %s, SHA-256 %s", r.Policy.Name, r.Policy.SHA256)}
	for _, setting := range r.Policy.Settings {
		proviso.Lines = append(proviso.Lines, Change{ID: CheckID(setting.Key), From: setting.Before, To: setting.After}.Text())
	}
	for _, c := range r.Where(func(c Check) bool { return c.UsualLevel != "" }) {
		proviso.Lines = append(proviso.Lines, Change{ID: c.ID, From: string(c.UsualLevel), To: string(c.Level)}.Text())
	}
	if len(proviso.Lines) == 0 {
		proviso.Lines = []text.Text{text.T("It changed nothing here.", "Zde nic nezměnila.")}
	}
	return proviso
}
