package docs

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/goccy/go-yaml"
	"github.com/google/jsonschema-go/jsonschema"
	. "github.com/onsi/gomega"
	validator "github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/yamlfile"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/reports"
)

const dialect = "https://json-schema.org/draft/2020-12/schema"

// configSchema is as lenient as the reader: any scalar may be text, a number or ${VARIABLE}, and one item may stand for a list.
func configSchema(t reflect.Type) *jsonschema.Schema {
	switch {
	case t.Kind() == reflect.Pointer:
		return configSchema(t.Elem())
	case t.Kind() == reflect.Slice:
		return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{{Type: "array", Items: configSchema(t.Elem())}, configSchema(t.Elem())}}
	case !isSection(t):
		return &jsonschema.Schema{Types: []string{"string", "number", "boolean", "null"}}
	}
	schema := &jsonschema.Schema{
		Types: []string{"object", "null"}, Properties: map[string]*jsonschema.Schema{},
		AdditionalProperties: &jsonschema.Schema{Not: &jsonschema.Schema{}},
	}
	for field := range t.Fields() {
		key, required := yamlfile.Key(field)
		if key == "" {
			continue
		}
		property := configSchema(field.Type)
		if values := strings.Fields(field.Tag.Get("enum")); len(values) > 0 {
			property = &jsonschema.Schema{AnyOf: []*jsonschema.Schema{oneOf(values), {Type: "string", Pattern: `\$\{`}}}
		}
		property.Description = field.Tag.Get("doc")
		schema.Properties[key], schema.PropertyOrder = property, append(schema.PropertyOrder, key)
		if required {
			schema.Required = append(schema.Required, key)
		}
	}
	return schema
}

func oneOf[T ~string](values []T) *jsonschema.Schema {
	schema := &jsonschema.Schema{Type: "string"}
	for _, value := range values {
		schema.Enum = append(schema.Enum, string(value))
	}
	return schema
}

// open allows further keys everywhere, since later releases add them within the same format.
func open(schema *jsonschema.Schema) {
	if schema == nil {
		return
	}
	schema.AdditionalProperties = nil
	for _, property := range schema.Properties {
		open(property)
	}
	open(schema.Items)
}

func TestTheSchemasAreFresh(t *testing.T) {
	g := NewWithT(t)
	forReport, err := jsonschema.For[reports.Report](&jsonschema.ForOptions{TypeSchemas: map[reflect.Type]*jsonschema.Schema{
		reflect.TypeFor[standard.Phase](): oneOf(standard.Phases), reflect.TypeFor[standard.Party](): oneOf(standard.Parties),
		reflect.TypeFor[reports.Verdict](): oneOf(reports.Verdicts), reflect.TypeFor[reports.Status](): oneOf(reports.Statuses),
		reflect.TypeFor[reports.Level](): oneOf(reports.Levels), reflect.TypeFor[time.Time](): {Type: "string", Format: "date-time"}}})
	g.Expect(err).NotTo(HaveOccurred())
	open(forReport)
	forReport.Properties["format"].Const = new(any(reports.Format))
	for name, schema := range map[string]*jsonschema.Schema{"config": configSchema(reflect.TypeFor[config.Config]()), "report": forReport} {
		schema.Schema, schema.Title = dialect, "idmcheck "+name+", format 1"
		encoded, err := json.MarshalIndent(schema, "", "  ")
		g.Expect(err).NotTo(HaveOccurred())
		expectFresh(t, "../schemas/"+name+".schema.json", string(encoded)+"\n")
	}
}

func validate(t *testing.T, schema string, document []byte) error {
	g := NewWithT(t)
	compiled, err := validator.NewCompiler().Compile("../schemas/" + schema + ".schema.json")
	g.Expect(err).NotTo(HaveOccurred())
	if schema == "config" {
		document, err = yaml.YAMLToJSON(document)
		g.Expect(err).NotTo(HaveOccurred())
	}
	value, err := validator.UnmarshalJSON(bytes.NewReader(document))
	g.Expect(err).NotTo(HaveOccurred())
	return compiled.Validate(value)
}

func TestTheSchemasAcceptOurFilesAndRefuseWrongOnes(t *testing.T) {
	g := NewWithT(t)
	supplier, err := mocks.Start(mocks.Options{Dir: t.TempDir(), Store: "adb"})
	g.Expect(err).NotTo(HaveOccurred())
	defer supplier.Close()
	stored := filepath.Join("..", "cmd", "idmcheck", "testdata", "format-1")
	for path, spoil := range map[string][2]string{
		supplier.Config:                              {"store: adb", "store: ldap"},
		"../fixtures/starter/own.yaml":               {"package:", "pakage:"},
		"../fixtures/starter/adb.yaml":               {"environment: development", ""},
		filepath.Join(stored, "idmcheck.yaml"):       {"changed:", "change:"},
		filepath.Join(stored, "test", "report.json"): {`"status": "passed"`, `"status": "fine"`},
	} {
		content, err := os.ReadFile(path)
		g.Expect(err).NotTo(HaveOccurred())
		schema := map[string]string{".yaml": "config", ".json": "report"}[filepath.Ext(path)]
		g.Expect(validate(t, schema, content)).To(Succeed(), path)
		g.Expect(validate(t, schema, bytes.Replace(content, []byte(spoil[0]), []byte(spoil[1]), 1))).NotTo(Succeed(), path)
	}
}
