package prose

import (
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	goldtext "github.com/yuin/goldmark/text"
)

// mostMarks bounds the characters of markup in one paragraph, heading or cell.
// The time to pair them grows with their square: a megabyte would take minutes.
const mostMarks = 2000

// isTooDense finds the blocks alone, which is quick, and counts the marks in each.
func isTooDense(source []byte) bool {
	blocks := parser.NewParser(
		parser.WithBlockParsers(parser.DefaultBlockParsers()...),
		parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
	)
	root := goldmark.New(goldmark.WithParser(blocks), goldmark.WithExtensions(extension.Table)).Parser().Parse(goldtext.NewReader(source))

	isDense := false
	_ = ast.Walk(root, func(n ast.Node, entering bool) (ast.WalkStatus, error) { // It returns only the error that it is given.
		if entering && n.Type() == ast.TypeBlock && !n.IsRaw() && marksIn(n.Lines().Value(source)) > mostMarks {
			isDense = true
		}
		return ast.WalkContinue, nil
	})
	return isDense
}

func marksIn(block []byte) (marks int) {
	for _, c := range block {
		if strings.IndexByte("[]*_~`<", c) >= 0 {
			marks++
		}
	}
	return marks
}
