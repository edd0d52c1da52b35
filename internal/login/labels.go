package login

import "slices"

// Purpose is what a field's label asks for. It lets a desktop dialog be read with the same words as a page.
type Purpose int

// The purposes. ForPerson is a captcha or a one-time code, and ForRealm a database, a company or the like.
const (
	ForUnknown Purpose = iota
	ForUser
	ForPassword
	ForRealm
	ForPerson
)

// PurposeOf reads a field's label.
func PurposeOf(label string) Purpose {
	switch said := phrase(label); {
	case captcha.MatchString(said) || oneTimeCode.MatchString(said):
		return ForPerson
	case passwordHint.MatchString(said):
		return ForPassword
	case userHint.MatchString(said):
		return ForUser
	case realmHint.MatchString(said):
		return ForRealm
	case accountHint.MatchString(said) || nameHint.MatchString(said):
		return ForUser
	}
	return ForUnknown
}

// SubmitRank is positive for a button whose label says that it logs in, and negative for one that does something else.
func SubmitRank(label string) int {
	said := phrase(label)
	if asideHint.MatchString(said) || providerHint.MatchString(said) {
		return -1
	}
	return points(loginHint.MatchString(said), 2) + points(confirmHint.MatchString(said) || nextHint.MatchString(said), 1)
}

// Tone is Refused or Broken for a message that says so, and otherwise Unclear.
func Tone(message string) Outcome {
	switch {
	case denies(message) || blamesCredentials(message):
		return Refused
	case crash.MatchString(message):
		return Broken
	case both(approval, device)(message):
		return Challenged
	}
	return Unclear
}

// NamePattern returns a pattern that fits a window's titles, or its classes, and what they will be on another day.
func NamePattern(names []string) string { return titlePattern(slices.Clone(names)) }
