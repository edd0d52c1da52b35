package desktop

import (
	"image"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/reports"
)

// row is a field with its label to the left, if it has one.
type row struct {
	label  string
	id     int
	masked bool
}

func form(title string, rows []row, buttons ...*Control) *Window {
	w := &Window{handle: 1, Title: title, Class: "FinLogin", Executable: "fin.exe", Captioned: true}
	for i, r := range rows {
		top := 30 * i
		w.Controls = append(w.Controls, &Control{Role: Label, Text: r.label, Box: image.Rect(0, top, 90, top+20)},
			&Control{Role: Field, ID: r.id, Masked: r.masked, Box: image.Rect(100, top, 300, top+20)})
	}
	w.Controls = append(w.Controls, buttons...)
	return w
}

func button(id int, label string) *Control { return &Control{Role: Button, ID: id, Text: label} }

func loginWindow() *Window {
	return form("FIN – přihlášení", []row{{"Uživatel", 11, false}, {"Heslo", 12, true}}, button(1, "OK"))
}

func TestFindPicksTheControls(t *testing.T) {
	for name, c := range map[string]struct {
		window *Window
		named  config.Selectors
		ids    [3]int
	}{
		"Oracle's logon, with a database": {window: form("",
			[]row{{"Username:", 5, false}, {"Password:", 6, true}, {"Database:", 7, false}},
			button(8, "Cancel"), button(9, "OK")), ids: [3]int{5, 6, 9}},
		"a server between the fields": {window: form("", []row{{"Jméno", 5, false}, {"Server", 6, false}, {"Heslo", 7, true}},
			button(8, "Nápověda"), button(9, "Přihlásit")), ids: [3]int{5, 7, 9}},
		"no labels": {window: form("", []row{{"", 4, false}, {"", 5, false}, {"", 6, true}, {"", 7, false}},
			button(2, ""), button(1, "")), ids: [3]int{5, 6, 1}},
		"dots that the toolkit draws": {window: form("", []row{{"Uživatel", 5, false}, {"Heslo", 6, false}}, button(9, "OK")),
			ids: [3]int{5, 6, 9}},
		"named in the settings": {window: form("", []row{{"", 4, false}, {"", 5, false}, {"", 6, true}}, button(8, "A"), button(9, "B")),
			named: config.Selectors{User: "4", Submit: "9"}, ids: [3]int{4, 6, 9}},
	} {
		d := Find(c.window, c.named)
		NewWithT(t).Expect([3]int{d.User.ID, d.Password.ID, d.Submit.ID}).To(Equal(c.ids), name)
	}
}

func TestControlsAreToldByClassAndStyle(t *testing.T) {
	for _, c := range []struct {
		class string
		style uint32
		want  Control
	}{
		{"WindowsForms10.EDIT.app.0.141b42a_r6_ad1", styleMasked, Control{Role: Field, Masked: true}},
		{"ThunderRT6TextBox", 0, Control{Role: Field}},
		{"TEdit", styleReadOnly, Control{}},
		{"TBitBtn", ownerDrawnButton, Control{Role: Button}},
		{"Button", defaultButton, Control{Role: Button, Default: true}},
		{"Button", 0x23, Control{}}, // a checkbox with its text on the left, which is the password's bit
		{"SunAwtCanvas", 0, Control{}},
	} {
		got := Control{Class: c.class}
		got.classify(c.style, false)
		c.want.Class = c.class
		NewWithT(t).Expect(got).To(Equal(c.want))
	}
}

func TestFurtherFields(t *testing.T) {
	g := NewWithT(t)
	with := func(label string) Dialog {
		return Find(form("", []row{{"Uživatel", 5, false}, {"Heslo", 6, true}, {label, 7, false}}), config.Selectors{})
	}
	g.Expect(with("Opište kód z obrázku").Obstacles()).To(HaveLen(1))
	g.Expect(with("Databáze").Obstacles()).To(BeEmpty())
	g.Expect(with("Databáze").Unexplained(nil)).To(BeEmpty())
	g.Expect(with("Období").Unexplained(nil)).To(HaveLen(1))
	g.Expect(with("Období").Unexplained([]config.ExtraField{{Selector: "7"}})).To(BeEmpty())
}

func TestDeriveKeepsOnlyWhatEveryStartShares(t *testing.T) {
	g := NewWithT(t)
	start := func(title, class string, userID int) Dialog {
		w := form(title, []row{{"Uživatel", userID, false}, {"Heslo", 12, true}}, button(1, "OK"))
		w.Class = class
		return Find(w, config.Selectors{})
	}
	profile := Derive([]Dialog{start("FIN 1. 2. 2027", "Afx:400000:a1", 70), start("FIN 1. 2. 2027", "Afx:400000:b2", 80)})
	g.Expect(profile).To(Equal(reports.Profile{Title: "FIN *", Class: "Afx:400000:*", Executable: "fin.exe",
		User:     &reports.Control{Match: reports.ByPosition, Position: 1},
		Password: &reports.Control{Match: reports.ByID, ID: "12"}, Submit: &reports.Control{Match: reports.ByID, ID: "1"}}))
	g.Expect(Shows(profile, start("FIN 2. 2. 2027", "Afx:400000:c3", 90))).To(BeTrue())
	g.Expect(Shows(profile, start("Mzdy 2. 2. 2027", "Afx:400000:c3", 90))).To(BeFalse())

	delphi := start("FIN", "TLogin", 70)
	delphi.User.handle = 70
	g.Expect(Derive([]Dialog{delphi, delphi}).User.Match).To(Equal(reports.ByPosition), "a handle that comes back by chance is no id")
}

func TestAFieldWithoutAStableIDIsNamedByItsPosition(t *testing.T) {
	g, w := NewWithT(t), form("FIN", []row{{"", 501, false}, {"", 502, true}, {"", 503, false}}, button(504, "OK"))
	d := Find(w, config.Selectors{User: "position:1", Submit: "position:1"})
	g.Expect([]int{d.User.ID, d.Submit.ID}).To(Equal([]int{501, 504}))
	g.Expect(d.Unexplained(nil)).To(HaveExactElements(WithTransform(d.Position, Equal("position:3"))))
	g.Expect(d.Unexplained([]config.ExtraField{{Selector: "position:3"}})).To(BeEmpty())
}
