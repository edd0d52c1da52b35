package yamlfile

import (
	"encoding"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Rewrite may change a scalar before it is stored in a field of the given type.
type Rewrite func(value string, into reflect.Type) (string, error)

// Decode fills a struct from a node. Keys come from json tags: a field without omitempty or omitzero
// is required, and an enum tag lists the allowed values.
func Decode[T any](root *Node, rewrite Rewrite) (*T, error) {
	target := new(T)
	if err := (decoder{rewrite}).decode(root, "", reflect.ValueOf(target).Elem()); err != nil {
		return nil, err
	}
	return target, nil
}

// Key returns a field's key, and whether the file must give it.
func Key(field reflect.StructField) (key string, required bool) {
	key, options, _ := strings.Cut(field.Tag.Get("json"), ",")
	if key == "-" {
		return "", false
	}
	return key, key != "" && options == ""
}

// Join extends a dotted key.
func Join(path, key string) string { return strings.TrimPrefix(path+"."+key, ".") }

type decoder struct{ rewrite Rewrite }

func (d decoder) decode(node *Node, path string, target reflect.Value) error {
	_, parsesText := target.Addr().Interface().(encoding.TextUnmarshaler)
	switch {
	case node.isMistyped(target.Kind()):
		return withAdvice(node.valueLine, text.F("%s: %s would not be read as it is meant",
			"%s: %s by se nenačetlo tak, jak je míněno", node.place, path))
	case target.Kind() == reflect.Pointer:
		if node.kind == empty || node.null && target.Type().Elem().Kind() != reflect.String {
			return nil
		}
		target.Set(reflect.New(target.Type().Elem()))
		return d.decode(node, path, target.Elem())
	case target.Kind() == reflect.Struct && !parsesText:
		return d.decodeStruct(node, path, target)
	case node.kind == empty || node.null:
		return nil
	case target.Kind() == reflect.Slice:
		items := node.children
		if node.kind != list {
			items = []*Node{node}
		}
		target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
		for i, item := range items {
			if err := d.decode(item, path, target.Index(i)); err != nil {
				return err
			}
		}
		return nil
	case node.kind != scalar:
		return withAdvice(node.line, text.F("%s: %s needs a single value; put it in quotes if it holds { or [",
			"%s: %s očekává jedinou hodnotu; obsahuje-li { nebo [, dejte ji do uvozovek", node.place, path))
	}
	if err := d.decodeScalar(node.value, target); err != nil {
		return text.Errorf("%s: %s: %s", "%s: %s: %s", node.place, path, err)
	}
	return nil
}

// isMistyped reports valid YAML that means something else than it seems to: a password or a sheet's name that is
// taken for a comment, or a list with dashes or bullets, whose items are joined into one value.
func (n *Node) isMistyped(into reflect.Kind) bool {
	if n.kind == empty {
		return into == reflect.String && secretKey.MatchString(n.key) && hiddenByComment.MatchString(n.valueLine)
	}
	if n.kind != scalar {
		return false
	}
	workbook := sheetOutside.FindStringSubmatch(n.valueLine)
	return workbook != nil && workbook[1] == n.value || into == reflect.Slice && hasOddBullet(n.valueLine)
}

func (d decoder) decodeStruct(node *Node, path string, target reflect.Value) error {
	if node.kind != mapping && node.kind != empty && !node.null {
		return withAdvice(node.valueLine, text.F("%s: keys with values are expected here (key: value)",
			"%s: zde se očekávají klíče s hodnotami (klíč: hodnota)", node.place))
	}
	var known []string
	for field := range target.Type().Fields() {
		if key, _ := Key(field); key != "" {
			known = append(known, key)
		}
	}
	for _, child := range node.children {
		if !slices.Contains(known, strings.ToLower(child.key)) {
			return unknownKey(node, child, path, known)
		}
		if node.child(child.key) != child {
			return text.Errorf("%s: %s is given twice", "%s: klíč %s je uveden dvakrát", child.place, Join(path, child.key))
		}
	}
	for field, value := range target.Fields() {
		if key, _ := Key(field); key != "" {
			if err := d.decodeField(node, path, field, value); err != nil {
				return err
			}
		}
	}
	return nil
}

func unknownKey(parent, child *Node, path string, known []string) error {
	// "password:x" and "password=x" arrive as one key, whose tail may be a secret.
	shown := child.key
	if end := strings.IndexAny(shown, ":= "); end >= 0 {
		shown = shown[:end+1] + "…"
	}
	_, typo := text.Nearest(shown, known)
	besideSecret := slices.ContainsFunc(parent.children, func(other *Node) bool {
		return other != child && secretKey.MatchString(other.key)
	})
	if !typo && !strings.ContainsAny(shown, ":=") && (child.kind == empty || child.null) && besideSecret {
		return withAdvice(child.line, text.F("%s: %s has a key without a value; put a password that holds a comma in quotes",
			"%s: %s obsahuje klíč bez hodnoty; heslo s čárkou dejte do uvozovek", child.place, path))
	}
	message := text.F("%s: unknown key %s%s", "%s: neznámý klíč %s%s", child.place, Join(path, shown), text.DidYouMean(shown, known))
	if child.kind == empty && strings.Contains(child.line, ",") && adviceOn(child.line).IsZero() { // braces that span lines
		message = text.F("%s; put a value that holds a comma in quotes", "%s; hodnotu s čárkou dejte do uvozovek", message)
	}
	return withAdvice(child.line, message)
}

func (d decoder) decodeField(parent *Node, path string, field reflect.StructField, value reflect.Value) error {
	key, required := Key(field)
	node, path := parent.child(key), Join(path, key)
	place, line := parent.place, ""
	if node != nil {
		if err := d.decode(node, path, value); err != nil {
			return err
		}
		place, line = node.place, node.line
	}
	if value.IsZero() || value.Kind() == reflect.String && strings.TrimSpace(value.String()) == "" {
		if required {
			return withAdvice(line, text.F("%s: %s is missing or empty", "%s: %s chybí nebo nemá hodnotu", place, path))
		}
		return nil
	}
	if allowed := strings.Fields(field.Tag.Get("enum")); len(allowed) > 0 {
		if !slices.Contains(allowed, strings.ToLower(value.String())) {
			return text.Errorf("%s: %s is %q, and must be one of: %s",
				"%s: %s má hodnotu %q, povolené jsou: %s", place, path, value.String(), strings.Join(allowed, ", "))
		}
		value.SetString(strings.ToLower(value.String()))
	}
	return nil
}

func (d decoder) decodeScalar(value string, target reflect.Value) error {
	if d.rewrite != nil {
		var err error
		value, err = d.rewrite(value, target.Type())
		if err != nil {
			return err
		}
	}
	if parser, ok := target.Addr().Interface().(encoding.TextUnmarshaler); ok {
		return parser.UnmarshalText([]byte(value))
	}
	switch target.Kind() {
	case reflect.Bool:
		yes := slices.Contains([]string{"true", "yes", "on", "ano"}, strings.ToLower(value))
		if !yes && !slices.Contains([]string{"false", "no", "off", "ne"}, strings.ToLower(value)) {
			return text.Errorf("%q is neither true nor false", "%q není true ani false", value)
		}
		target.SetBool(yes)
	case reflect.Int:
		number, err := strconv.Atoi(value)
		if err != nil || number < 0 {
			return text.Errorf("%q is not a whole number, zero or more", "%q není celé nezáporné číslo", value)
		}
		target.SetInt(int64(number))
	default:
		target.SetString(value)
	}
	return nil
}
