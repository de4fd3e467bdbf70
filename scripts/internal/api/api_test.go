package api

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add the new lines to the pinned files")

const root = "../../.."

func TestExportedNamesOnlyGrow(t *testing.T) {
	list := exec.Command("go", "list", "-export", "-f", "{{.ImportPath}} {{.Name}} {{.Export}}", "./...")
	list.Dir = root
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}

	lines := map[string]bool{}
	for line := range strings.Lines(string(out)) {
		fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
		if fields[1] == "main" || strings.Contains(fields[0], "/internal/") {
			continue
		}

		open := func(string) (io.ReadCloser, error) { return os.Open(fields[2]) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(fields[0])
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range describe(pkg) {
			lines["pkg "+pkg.Path()+", "+name] = true
		}
	}
	holdTo(t, root+"/testdata/api.txt", lines)
}

// describe lists what a package exports, in the manner of Go's own api files.
func describe(pkg *types.Package) (lines []string) {
	show := func(t types.Type) string { return types.TypeString(t, types.RelativeTo(pkg)) }
	signature := func(f *types.Func) string {
		return strings.TrimPrefix(show(withoutNames(f.Signature())), "func")
	}

	for _, name := range pkg.Scope().Names() {
		switch object := pkg.Scope().Lookup(name); object := object.(type) {
		case *types.Const:
			if object.Exported() {
				lines = append(lines, fmt.Sprintf("const %s %s = %s", name, show(object.Type()), object.Val().ExactString()))
			}
		case *types.Var:
			if object.Exported() {
				lines = append(lines, "var "+name+" "+show(object.Type()))
			}
		case *types.Func:
			if object.Exported() {
				lines = append(lines, "func "+name+signature(object))
			}
		case *types.TypeName:
			if object.Exported() {
				lines = append(lines, describeType(object, show, signature)...)
			}
		}
	}
	return lines
}

func describeType(object *types.TypeName, show func(types.Type) string, signature func(*types.Func) string) (lines []string) {
	name := object.Name()
	switch underlying := object.Type().Underlying().(type) {
	case *types.Struct:
		lines = append(lines, "type "+name+" struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				lines = append(lines, "type "+name+" struct, "+field.Name()+" "+show(field.Type()))
			}
		}
	default:
		lines = append(lines, "type "+name+" "+show(underlying))
	}

	for receiver, t := range map[string]types.Type{name: object.Type(), "*" + name: types.NewPointer(object.Type())} {
		for method := range types.NewMethodSet(t).Methods() {
			isOnValue := receiver != name && types.NewMethodSet(object.Type()).Lookup(object.Pkg(), method.Obj().Name()) != nil
			if method.Obj().Exported() && !isOnValue {
				lines = append(lines, "method ("+receiver+") "+method.Obj().Name()+signature(method.Obj().(*types.Func)))
			}
		}
	}
	return lines
}

// withoutNames drops the names of parameters and results, which no caller depends on.
func withoutNames(s *types.Signature) *types.Signature {
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var list []*types.Var
		for v := range tuple.Variables() {
			list = append(list, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(list...)
	}
	return types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
}

func holdTo(t *testing.T, file string, lines map[string]bool) {
	content, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}

	promised := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range promised {
		if !lines[line] {
			t.Errorf("programs may rely on %q, which is gone", line)
		}
	}

	switch {
	case t.Failed():
	case *update:
		if err := os.WriteFile(file, []byte(strings.Join(slices.Sorted(maps.Keys(lines)), "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	case len(lines) > len(promised):
		t.Errorf("%s lacks %d new lines; if they are meant to be promises, run this test with -update", file, len(lines)-len(promised))
	}
}
