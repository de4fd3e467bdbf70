package symbols

import (
	"bytes"
	"go/ast"
	"go/parser"
	gotoken "go/token"
)

// goFile collects the symbols of Go source.
type goFile struct {
	lines   lineIndex
	symbols []Symbol

	text   []byte // what the parser was given
	offset int    // where text starts in the file
}

// findInGo returns the declarations at the top level, and interfaces' methods.
func findInGo(content []byte) []Symbol {
	f := goFile{lines: indexLines(content), text: content}
	if file, err := parseGo(content); err == nil {
		f.addAll(file)
		return f.symbols
	}

	// After an error the parser may lose the rest of the file, so each
	// declaration is given to it alone.
	const clause = "package p;"
	for start := 0; start < len(content); {
		end := nextGoDeclaration(content, start)
		f.text = append([]byte(clause), content[start:end]...)
		f.offset = start - len(clause)

		file, _ := parseGo(f.text) // What it read before an error is still of use.
		f.addAll(file)
		start = end
	}
	return f.symbols
}

func parseGo(text []byte) (*ast.File, error) {
	return parser.ParseFile(gotoken.NewFileSet(), "", text, parser.SkipObjectResolution)
}

// nextGoDeclaration returns the offset of the next line after from that starts
// a declaration, or the length of content.
func nextGoDeclaration(content []byte, from int) int {
	for {
		from = min(lineEnd(content, from)+1, len(content))
		if from == len(content) {
			return from
		}
		for _, keyword := range []string{"func ", "type ", "const ", "var "} {
			if bytes.HasPrefix(content[from:], []byte(keyword)) {
				return from
			}
		}
	}
}

func (f *goFile) addAll(file *ast.File) {
	for _, declaration := range file.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			f.addFunction(d)
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				f.addSpec(d.Tok, spec)
			}
		}
	}
}

func (f *goFile) addFunction(d *ast.FuncDecl) {
	symbol := Symbol{Name: d.Name.Name, Kind: Function, Signature: oneLine(f.source(d.Type))}
	if d.Recv != nil && len(d.Recv.List) > 0 {
		symbol.Kind = Method
		symbol.Parent = receiverName(d.Recv.List[0].Type)
	}
	f.add(symbol, d)
}

// receiverName returns T of a receiver such as *T[K].
func receiverName(receiver ast.Expr) string {
	name := ""
	ast.Inspect(receiver, func(node ast.Node) bool {
		if identifier, ok := node.(*ast.Ident); ok && name == "" {
			name = identifier.Name
		}
		return name == ""
	})
	return name
}

func (f *goFile) addSpec(keyword gotoken.Token, spec ast.Spec) {
	text := f.source(spec)
	firstLine := bytes.TrimRight(text[:lineEnd(text, 0)], " \t\r{(")
	signature := keyword.String() + " " + oneLine(firstLine)

	switch s := spec.(type) {
	case *ast.TypeSpec:
		f.addType(s, signature)
	case *ast.ValueSpec:
		kind := Variable
		if keyword == gotoken.CONST {
			kind = Constant
		}
		for _, name := range s.Names {
			f.add(Symbol{Name: name.Name, Kind: kind, Signature: signature}, s)
		}
	}
}

func (f *goFile) addType(spec *ast.TypeSpec, signature string) {
	symbol := Symbol{Name: spec.Name.Name, Kind: Type, Signature: signature}
	var members []*ast.Field
	switch t := spec.Type.(type) {
	case *ast.StructType:
		symbol.Kind = Struct
	case *ast.InterfaceType:
		symbol.Kind = Interface
		members = t.Methods.List
	}
	f.add(symbol, spec)

	for _, member := range members {
		for _, name := range member.Names {
			f.add(Symbol{Name: name.Name, Kind: Method, Signature: oneLine(f.source(member)), Parent: symbol.Name}, member)
		}
	}
}

func (f *goFile) add(symbol Symbol, node ast.Node) {
	if symbol.Name == "_" {
		return
	}

	start, end := f.span(node)
	end = start + len(bytes.TrimRight(f.text[start:end], " \t\r\n"))
	symbol.Line = f.lines.at(f.offset + start)
	symbol.EndLine = f.lines.at(f.offset + max(start, end-1))
	f.symbols = append(f.symbols, symbol)
}

func (f *goFile) source(node ast.Node) []byte {
	start, end := f.span(node)
	return f.text[start:end]
}

// span returns a node's offsets in the text. One that is never closed runs to the end.
func (f *goFile) span(node ast.Node) (start, end int) {
	start = min(max(int(node.Pos())-1, 0), len(f.text))
	end = int(node.End()) - 1
	if end < start || end > len(f.text) {
		end = len(f.text)
	}
	return start, end
}
