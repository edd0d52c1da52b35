package text

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

var verb = regexp.MustCompile(`%(?:\[(\d+)\])?[-+# 0-9.]*([a-zA-Z%])`)

// argumentsOf lists each argument that a format uses, with its verb.
func argumentsOf(format string) (used []string) {
	next := 1
	for _, found := range verb.FindAllStringSubmatch(format, -1) {
		if found[1] != "" {
			next, _ = strconv.Atoi(found[1])
		}
		if found[2] != "%" {
			used, next = append(used, strconv.Itoa(next)+found[2]), next+1
		}
	}
	slices.Sort(used)
	return slices.Compact(used)
}

func TestBothLanguagesUseEveryArgumentAlike(t *testing.T) {
	g, positions, messages := NewWithT(t), token.NewFileSet(), 0
	g.Expect(filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		file, err := parser.ParseFile(positions, path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			call, _ := node.(*ast.CallExpr)
			if call == nil || len(call.Args) < 2 || call.Ellipsis.IsValid() {
				continue
			}
			function, _ := call.Fun.(*ast.SelectorExpr)
			english, _ := call.Args[0].(*ast.BasicLit)
			czech, _ := call.Args[1].(*ast.BasicLit)
			if function == nil || english == nil || czech == nil || !slices.Contains([]string{"F", "Errorf"}, function.Sel.Name) {
				continue
			}
			if owner, _ := function.X.(*ast.Ident); owner != nil && owner.Name == "text" {
				messages++
				g.Expect(argumentsOf(english.Value)).
					To(And(Equal(argumentsOf(czech.Value)), HaveLen(len(call.Args)-2)), positions.Position(call.Pos()).String())
			}
		}
		return nil
	})).To(Succeed())
	g.Expect(messages).To(BeNumerically(">", 300))
}

func TestPrintableKeepsLettersAndDisarmsControls(t *testing.T) {
	shown := Printable("Žofie\x1b[2J\u202egnp\x00\n")
	NewWithT(t).Expect(shown).To(And(HavePrefix("Žofie"), HaveSuffix("\n"), Not(MatchRegexp("[\x1b\u202e\x00]"))))
}

func TestNearestSuggestsOnlyWhatIsClose(t *testing.T) {
	g, keys := NewWithT(t), []string{"password", "service", "host"}
	g.Expect(DidYouMean("pasword", keys).EN).To(ContainSubstring("password"))
	g.Expect(DidYouMean("timeout", keys).IsZero()).To(BeTrue())
}
