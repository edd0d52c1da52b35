package reports

// ProfileFile is written beside report.json by the login checks.
const ProfileFile = "esso-profile.json"

// Profile is what VZP's administrator needs to build a Logon Manager template. In URL, Title and
// the controls' names and ids, * stands for a part that changes.
type Profile struct {
	Kind     string   `json:"kind,omitempty"`
	URL      string   `json:"url,omitempty"`
	Title    string   `json:"title"`
	User     *Control `json:"user,omitempty"`
	Password *Control `json:"password,omitempty"`
	Submit   *Control `json:"submit,omitempty"`
	// StandIn is a field that must get the focus for the password field to appear.
	StandIn *Control `json:"stand_in,omitempty"`
	// OtherURLs are further addresses at which RAP or a returning visitor reaches the same dialog.
	OtherURLs []string `json:"other_urls,omitempty"`
	// FrameURL is set where the fields are in a frame.
	FrameURL string `json:"frame_url,omitempty"`
	// Next leads from the user field to the password field of a two-step login.
	Next      *Control `json:"next,omitempty"`
	KeyEvents bool     `json:"key_events,omitempty"`
	// NotWhenText lists texts at which the agent must not fill the form, or it would loop.
	NotWhenText []string `json:"not_when_text,omitempty"`
	// Challenge names the HTTP authentication that stands in for a dialog.
	Challenge  string `json:"challenge,omitempty"`
	Class      string `json:"class,omitempty"`
	Executable string `json:"executable,omitempty"`
	// Source is set for a desktop dialog.
	Source ProfileSource `json:"source,omitempty"`
}

// ProfileSource says where the facts about a desktop dialog come from.
type ProfileSource string

// A dialog is observed in the running program, or declared in the configuration.
const (
	Observed ProfileSource = "observed"
	Declared ProfileSource = "declared"
)

// Match is the way in which a template finds a control.
type Match string

// The ways, from the best.
const (
	ByName      Match = "name"
	ByID        Match = "id"
	ByAttribute Match = "attribute"
	ByPosition  Match = "position"
)

// Control is a field or button. It holds only what was the same in every session.
type Control struct {
	Name      string `json:"name"`
	ID        string `json:"id"`
	Match     Match  `json:"match,omitempty"`
	Attribute string `json:"attribute,omitempty"`
	Value     string `json:"value,omitempty"`
	// Position counts from 1 among the page's or window's controls of the same sort.
	Position int `json:"position,omitempty"`
}
