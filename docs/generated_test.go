// Package docs keeps the generated pages and schemas in step with the code.
package docs

import (
	"flag"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites"
	"github.com/idmcheck/idmcheck/suites/check"
)

var update = flag.Bool("update", false, "rewrite the generated files")

const marker = "<!-- The rest is written by \"make docs\". -->\n"

// expectFresh compares a file with what the code gives. A page keeps its own text above the marker.
func expectFresh(t *testing.T, path, generated string) {
	current, _ := os.ReadFile(path)
	if prose, _, found := strings.Cut(string(current), marker); found {
		generated = prose + marker + generated
	}
	if *update {
		NewWithT(t).Expect(os.WriteFile(path, []byte(generated), 0o644)).To(Succeed())
	} else if string(current) != generated {
		t.Errorf(`%s is stale; run "make docs"`, path)
	}
}

type section struct{ number, title, unchecked string }

var sections = []section{
	{"1", "Introduction", "The contract outranks the standard; a waiver records that."},
	{"2", "Integrating an application", "An overview."},
	{"2.1", "Kinds of integration", "A choice, made in the setting `store`."},
	{"2.1.1", "External store", ""}, {"2.1.2", "Own store", ""}, {"2.1.2.1", "From the application to OIM", ""},
	{"2.1.2.2", "From OIM to the application", "It names the procedures; see §4."},
	{"2.2", "OIM", "It describes VZP's own system."}, {"2.3", "ADB", "It describes VZP's own system."},
	{"2.3.1", "Using ADB", ""}, {"2.3.2", "The library", ""}, {"2.3.3", "Roles in ADB", ""}, {"2.3.4", "Locations", ""},
	{"2.4", "Roles", ""}, {"2.4.1", "Defining roles", ""}, {"2.4.2", "Roles and workplaces", ""},
	{"2.5", "eSSO", ""}, {"2.5.1", "OIM and eSSO", ""}, {"2.6", "RAP", ""}, {"2.6.1", "Integrating with RAP", ""}, {"2.7", "GMUSERS", ""},
	{"3", "Phases", "They are the three gates."}, {"3.1", "Steps and responsibilities", ""},
	{"4", "PL/SQL API", ""}, {"4.1", "CreateUser", ""}, {"4.2", "UpdateUser", ""}, {"4.3", "ChangePassword", ""}, {"4.4", "LockUser", ""},
	{"4.5", "UnlockUser", ""}, {"4.6", "DeleteUser", ""}, {"4.7", "AddRole", ""}, {"4.8", "RemoveRole", ""}, {"4.9", "Return codes", ""},
	{"5", "References", "A list of VZP's documents."},
}

func where(keep func(check.Check) bool) []check.Check {
	return slices.DeleteFunc(slices.Clone(suites.Catalog()), func(c check.Check) bool { return !keep(c) })
}

func families(checks []check.Check) string {
	var names []string
	for _, c := range checks {
		name := "`" + string(c.ID[:strings.LastIndex(string(c.ID), ".")]) + "`"
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

func TestTheCatalogPageIsFresh(t *testing.T) {
	g, page := NewWithT(t), "\n## Sections of the standard\n\n| § | Subject | Checks | Which, or why none |\n|---|---|---|---|\n"
	counted := 0
	for _, s := range sections {
		checks := where(func(c check.Check) bool { return c.Clause == s.number })
		g.Expect(len(checks) == 0).To(Equal(s.unchecked != ""), "§%s needs either checks or a reason", s.number)
		counted += len(checks)
		page += fmt.Sprintf("| %s | %s | %d | %s |\n", s.number, s.title, len(checks), s.unchecked+families(checks))
	}
	g.Expect(counted).To(Equal(len(suites.Catalog())), "a check cites a section that the standard lacks")

	page += "\n## The table of §3.1\n\n| Row | Step | Store | Responsible | Met by |\n|---|---|---|---|---|\n"
	for _, step := range standard.Steps {
		var basis []string
		if automated := where(func(c check.Check) bool { return c.StepFor(step.Store) == step.ID && !c.Manual() }); len(automated) > 0 {
			basis = append(basis, fmt.Sprintf("%d automated checks", len(automated)))
		}
		if step.Manual {
			basis = append(basis, "an attestation")
		}
		g.Expect(basis).NotTo(BeEmpty(), "nothing can meet %s", step.ID)
		page += fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", step.ID, step.Title.EN, step.Store, standard.Names(step.Parties).EN,
			strings.Join(basis, " and "))
	}
	suite := ""
	for _, c := range suites.Catalog() {
		if c.ID.Suite() != suite {
			suite = c.ID.Suite()
			page += "\n## " + reports.SuiteTitle(suite).EN +
				"\n\n| Id | § | Phase | Level | Store | Kind | Check |\n|---|---|---|---|---|---|---|\n"
		}
		kind := map[bool]string{true: "writes", false: "reads"}[c.Writes]
		if c.Manual() {
			kind = "attested"
		}
		page += fmt.Sprintf("| `%s` | %s | %s | %s | %s | %s | %s |\n", c.ID, c.Clause, c.Phase, c.Level, c.Store, kind, c.Title.EN)
	}
	expectFresh(t, "checks.md", page)
}

func inner(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	return t
}

func isSection(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t != reflect.TypeFor[config.Duration]()
}

// keyRows lists a section's keys. A type that has been described already is only referred to.
func keyRows(path string, t reflect.Type, described map[reflect.Type]string) (rows string) {
	for field := range t.Fields() {
		key, required := yamlfile.Key(field)
		if key == "" {
			continue
		}
		key, doc, nested := yamlfile.Join(path, key), field.Tag.Get("doc"), ""
		if values := field.Tag.Get("enum"); values != "" {
			doc += " One of `" + strings.ReplaceAll(values, " ", "`, `") + "`."
		}
		if field.Type.Kind() == reflect.Slice {
			doc += " A list."
		}
		if part := inner(field.Type); isSection(part) && described[part] != "" {
			doc += " Keys as in `" + described[part] + "`."
		} else if isSection(part) {
			described[part] = key
			nested = keyRows(key, part, described)
		}
		rows += fmt.Sprintf("| `%s` | %s | %s |\n%s", key, map[bool]string{true: "yes"}[required], doc, nested)
	}
	return rows
}

func TestTheConfigurationReferenceIsFresh(t *testing.T) {
	expectFresh(t, "configuration.md",
		"\n| Key | Required in its section | Meaning |\n|---|---|---|\n"+
			keyRows("", reflect.TypeFor[config.Config](), map[reflect.Type]string{}))
}

func TestPagesNameOnlyChecksAndFilesThatExist(t *testing.T) {
	g := NewWithT(t)
	entries, err := os.ReadDir(".")
	g.Expect(err).NotTo(HaveOccurred())
	pages := []string{"../README.md"}
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".md") {
			pages = append(pages, "./"+entry.Name())
		}
	}
	for _, page := range pages {
		content, err := os.ReadFile(page)
		g.Expect(err).NotTo(HaveOccurred())
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllSubmatch(content, -1) {
			g.Expect(page[:strings.LastIndex(page, "/")+1]+string(link[1])).To(BeAnExistingFile(), page)
		}
		for _, id := range regexp.MustCompile("`((?:api|recon|esso|steps|roles|rap|gmusers|adb)\\.[a-z-]+\\.[a-z0-9]+-[a-z0-9-]+)`").
			FindAllSubmatch(content, -1) {
			g.Expect(where(func(c check.Check) bool {
				return string(c.ID) == string(id[1]) || string(c.StepFor(standard.ADBStore)) == string(id[1]) ||
					string(c.Step) == string(id[1])
			})).NotTo(BeEmpty(), "%s: %s", page, id[1])
		}
	}
}
