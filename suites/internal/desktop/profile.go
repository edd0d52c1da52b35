package desktop

import (
	"slices"
	"strconv"

	"github.com/idmcheck/idmcheck/internal/login"
	"github.com/idmcheck/idmcheck/reports"
)

// Derive returns a profile that holds at every start. A control that nothing identifies has no Match.
func Derive(starts []Dialog) reports.Profile {
	var titles, classes []string
	for _, d := range starts {
		titles, classes = append(titles, d.Title), append(classes, d.Class)
	}
	return reports.Profile{Title: login.NamePattern(titles), Class: login.NamePattern(classes), Executable: starts[0].Executable,
		User:     identify(starts, func(d Dialog) *Control { return d.User }),
		Password: identify(starts, func(d Dialog) *Control { return d.Password }),
		Submit:   identify(starts, func(d Dialog) *Control { return d.Submit })}
}

func identify(starts []Dialog, pick func(Dialog) *Control) *reports.Control {
	var ids, positions []int
	for _, d := range starts {
		c := pick(d)
		if c == nil {
			return nil
		}
		ids, positions = append(ids, d.ownID(c)), append(positions, d.ordinal(c))
	}
	switch {
	case slices.Min(ids) == slices.Max(ids) && ids[0] != 0:
		return &reports.Control{Match: reports.ByID, ID: strconv.Itoa(ids[0])}
	case slices.Min(positions) == slices.Max(positions):
		return &reports.Control{Match: reports.ByPosition, Position: positions[0]}
	}
	return &reports.Control{}
}

// ownID is a control's id, or zero if it is shared or is merely its handle, as in Delphi and Windows Forms.
func (w *Window) ownID(c *Control) int {
	shared := slices.ContainsFunc(w.Controls, func(other *Control) bool { return other != c && other.ID == c.ID })
	if shared || c.ID < 0 || uintptr(c.ID) == c.handle {
		return 0
	}
	return c.ID
}

// Shows reports whether a template made from the profile would recognise the dialog and find its fields.
func Shows(profile reports.Profile, d Dialog) bool {
	finds := func(wanted *reports.Control, c *Control) bool {
		switch {
		case wanted == nil || c == nil:
			return wanted == nil && c == nil
		case wanted.Match == reports.ByID:
			return wanted.ID == strconv.Itoa(c.ID)
		}
		return wanted.Match == "" || wanted.Position == d.ordinal(c)
	}
	return login.Fits(profile.Title, d.Title) && login.Fits(profile.Class, d.Class) &&
		ProgramName(profile.Executable) == ProgramName(d.Executable) &&
		finds(profile.User, d.User) && finds(profile.Password, d.Password)
}
