package yamlfile

import (
	"net/netip"
	"os"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

type database struct {
	Host string     `json:"host"`
	Port int        `json:"port,omitempty"`
	TLS  bool       `json:"tls,omitempty"`
	IP   netip.Addr `json:"ip,omitzero"`
}

type settings struct {
	Name     string    `json:"name,omitempty"`
	Store    string    `json:"store,omitempty" enum:"own adb"`
	Roles    []string  `json:"roles,omitempty"`
	Database *database `json:"database,omitempty"`
}

func decoded(content string, assignments ...string) (*settings, error) {
	root, err := Parse("f", content)
	for _, assignment := range assignments {
		if err == nil {
			err = root.Set(assignment)
		}
	}
	if err != nil {
		return nil, err
	}
	return Decode[settings](root, nil)
}

func TestValuesAreReadAsTyped(t *testing.T) {
	for content, want := range map[string]settings{
		"roles: [0100, 4.10, N, no, 1e3, 0x1F]":     {Roles: []string{"0100", "4.10", "N", "no", "1e3", "0x1F"}},
		"roles: TR1":                                {Roles: []string{"TR1"}},
		"name: 'null'\nSTORE: ADB":                  {Name: "null", Store: "adb"},
		"name: null\ndatabase:":                     {},
		"database: {host: h, port: 0100, tls: Ano}": {Database: &database{Host: "h", Port: 100, TLS: true}},
		"database: {host: h, tls: ne, ip: '::1'}":   {Database: &database{Host: "h", IP: netip.IPv6Loopback()}},
	} {
		NewWithT(t).Expect(decoded(content)).To(Equal(&want), content)
	}
}

func TestAFaultIsNamedWithItsLine(t *testing.T) {
	const db = "database:\n  host: h\n  "
	for content, message := range map[string]string{
		db + "prot: 1":           `^f:3: unknown key database\.prot.*port`,
		db + "port: -1":          `^f:3: database\.port: "-1" is not a whole number`,
		db + "tls: snad":         `^f:3: database\.tls: "snad" is neither true nor false`,
		db + "ip: nowhere":       `^f:3: database\.ip: .*nowhere`,
		db + "Host: i":           `^f:3: database\.Host is given twice`,
		db + "host: i":           `^f:3: .*"host" already defined`,
		"\ndatabase:\n  port: 1": `^f:2: database\.host is missing`,
		"database:\n  host: ' '": `^f:2: database\.host is missing or empty`,
		"database: h":            `^f:1: keys with values are expected`,
		"name: [a, b]":           `^f:1: name needs a single value`,
		"store: ldap":            `^f:1: store is "ldap", and must be one of: own, adb`,
		"name: &a b":             `^f:1: anchors and tags are not supported`,
		"name: !!str b":          `^f:1: anchors and tags are not supported`,
		"name: a\n---\nname: b":  `^f: .*more than one YAML document`,

		"roles: " + strings.Repeat("[", 33) + strings.Repeat("]", 33): `^f:1: .*limit of 32 levels`,
	} {
		NewWithT(t).Expect(decoded(content)).Error().To(MatchError(MatchRegexp(message)), content)
	}
}

func TestSetOverridesOnlyWhatItNames(t *testing.T) {
	const file = "database: {host: h, port: 1}"
	for _, c := range []struct {
		content, assignments string
		want                 settings
	}{
		{file, "DATABASE.Port=2 name=a=b#c", settings{Name: "a=b#c", Database: &database{Host: "h", Port: 2}}},
		{file, "database=null roles=[0100,b]", settings{Roles: []string{"0100", "b"}}},
		{file, `database={"host":"i"}`, settings{Database: &database{Host: "i"}}},
		{"", "database.host=i", settings{Database: &database{Host: "i"}}},
		{"database: null", "database.host=i", settings{Database: &database{Host: "i"}}},
		{file, "database=null database.host=i", settings{Database: &database{Host: "i"}}},
	} {
		NewWithT(t).Expect(decoded(c.content, strings.Fields(c.assignments)...)).To(Equal(&c.want), "%q, %s", c.content, c.assignments)
	}
}

func TestAFaultInSetIsNotBlamedOnTheFile(t *testing.T) {
	for assignment, start := range map[string]string{
		"database.port=x": "--set database.port: ", "nmae=a": "--set nmae: unknown key", "roles=[a,{b]": "--set roles:1: ",
		"name": "--set needs KEY=VALUE", "=a": "--set needs KEY=VALUE",
	} {
		NewWithT(t).Expect(decoded("database: {host: h, port: 1}", assignment)).Error().To(MatchError(HavePrefix(start)))
	}
}

func TestPinnedEntriesWinAndKeepTheirPlace(t *testing.T) {
	for _, content := range []string{"database: {host: h, port: 1}", "database: null", ""} {
		g := NewWithT(t)
		policy, err := Parse("policy", "pin:\n  database.host: i\n  Database:\n    Port: 2")
		g.Expect(err).NotTo(HaveOccurred())
		root, err := Parse("f", content)
		g.Expect(err).NotTo(HaveOccurred())
		entries, _ := policy.Take("pin")
		g.Expect(entries).To(HaveExactElements(HaveField("Key", "database.host"), HaveField("Key", "database.port")))
		g.Expect(policy.Has("pin")).To(BeFalse())
		g.Expect(root.HasValue("database")).To(Equal(strings.Contains(content, "host")), content)
		for _, entry := range entries {
			root.Pin(entry)
		}
		g.Expect(root.HasValue("database")).To(BeTrue(), content)
		g.Expect(root.Place("database.port")).To(Equal("policy:4"))
		g.Expect(Decode[settings](root, nil)).To(HaveField("Database", &database{Host: "i", Port: 2}), content)
	}
}

func TestOnlyTheKnownFormatIsRead(t *testing.T) {
	for content, outcome := range map[string]OmegaMatcher{
		"format: 1":          Succeed(),
		"name: a\nformat: 2": MatchError(HavePrefix(`f:2: format "2" is not known`)),
		"name: a":            MatchError(ContainSubstring(`"format: 1" is missing`)),
	} {
		root, err := Parse("f", content)
		NewWithT(t).Expect(err).NotTo(HaveOccurred())
		NewWithT(t).Expect(root.RequireFormat(1)).To(outcome)
	}
}

func TestAFileMayBeInAnyCzechEncodingUpTo1MB(t *testing.T) {
	t.Chdir(t.TempDir())
	g := NewWithT(t)
	const windows1250, utf16 = "name: \x8e\xe1k", "\xff\xfen\x00a\x00m\x00e\x00:\x00 \x00\x7d\x01\xe1\x00k\x00"
	for _, content := range []string{"\uFEFFname: Žák\r\n", windows1250, utf16} {
		g.Expect(os.WriteFile("f", []byte(content), 0o600)).To(Succeed())
		root, err := Read("f")
		g.Expect(err).NotTo(HaveOccurred())
		g.Expect(Decode[settings](root, nil)).To(HaveField("Name", "Žák"), "%q", content)
	}
	g.Expect(os.Truncate("f", 1<<20+1)).To(Succeed())
	g.Expect(Read("f")).Error().To(MatchError(ContainSubstring("limit of 1 MB")))
}
