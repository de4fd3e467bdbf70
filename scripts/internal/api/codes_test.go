package api

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A code is a literal in capitals. So is the name of a variable, or of one of
// git's files, which is told by how it starts or ends.
var (
	inCapitals = regexp.MustCompile(`^"([A-Z]{2,}(_[A-Z]+)+|USAGE|ERROR|CANCELLED)"$`)
	isNoCode   = regexp.MustCompile(`^"(SCRIBE|DIRECTORY_TOOL|GIT_CONFIG|GITHUB|XDG|PRE_COMMIT|CLAUDE|TEAMCITY|TF|LC|ZSH)_|_(HEAD|LOG|COLOR|DIR|WORK_TREE|INDEX_FILE)"$`)
)

func TestErrorCodesOnlyGrow(t *testing.T) {
	holdTo(t, root+"/testdata/error-codes.txt", errorCodes(t))
}

func TestTheManualExplainsEveryErrorCode(t *testing.T) {
	page, err := os.ReadFile(root + "/docs/errors.md")
	if err != nil {
		t.Fatal(err)
	}

	for code := range errorCodes(t) {
		if !strings.Contains(string(page), "`"+code+"`") {
			t.Errorf("docs/errors.md does not explain %s", code)
		}
	}
}

func errorCodes(t *testing.T) map[string]bool {
	codes := map[string]bool{}
	collect := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}

		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.BasicLit); ok && inCapitals.MatchString(literal.Value) && !isNoCode.MatchString(literal.Value) {
				codes[strings.Trim(literal.Value, `"`)] = true
			}
		}
		return nil
	}

	for _, dir := range []string{"cmd", "markdown", "store", "tree"} {
		if err := filepath.WalkDir(filepath.Join(root, dir), collect); err != nil {
			t.Fatal(err)
		}
	}
	return codes
}
