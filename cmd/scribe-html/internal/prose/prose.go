// Package prose turns markdown into a tree of elements for the page to draw.
//
// It gives a tree and not HTML, so that the page never parses markup. HTML in a
// document stays text, and an image becomes a link, so nothing is ever loaded.
package prose

import (
	"bufio"
	"bytes"
	"html"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	gfm "github.com/yuin/goldmark/extension/ast"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	goldtext "github.com/yuin/goldmark/text"

	"scribe/cmd/scribe-html/internal/shown"
	"scribe/store/text"
)

// Node is an element, or a text if it has no Tag.
type Node struct {
	Tag      shown.Text   `json:"tag,omitempty"` // That of HTML, or "box", "image" or "anchor".
	Text     shown.Text   `json:"text,omitempty"`
	Children []Node       `json:"children,omitempty"`
	Anchors  []shown.Text `json:"anchors,omitempty"` // The names by which links lead here.

	URL     shown.Text `json:"url,omitempty"`  // Of a link to another site.
	File    shown.Text `json:"file,omitempty"` // Of a link within the repository, from its root.
	At      shown.Text `json:"at,omitempty"`   // The anchor in File.
	Align   shown.Text `json:"align,omitempty"`
	Start   *int       `json:"start,omitempty"` // Of a numbered list.
	Checked bool       `json:"checked,omitempty"`
}

// deepest bounds the nesting, since whatever reads the tree recurses.
const deepest = 100

// Render returns the elements of a document's body. File is the document's path
// from the root, which its links are relative to.
func Render(file, body string) []Node {
	// Markup could part a secret, such as a key of many lines, into pieces that are not recognised.
	source := masked(strings.ReplaceAll(body, "\r\n", "\n"))
	if isTooDense(source) {
		return []Node{
			{Tag: "blockquote", Text: "One paragraph has too much markup to be formatted, so the document is shown as it is written."},
			{Tag: "pre", Text: shown.Text(body)},
		}
	}

	r := &renderer{file: file, source: source, taken: map[string]int{}, decoder: bufio.NewWriter(nil)}
	root := goldmark.New(goldmark.WithExtensions(extension.GFM)).Parser().Parse(goldtext.NewReader(source))
	return r.children(root, 0)
}

// Markdown would read the stars of a masked secret as emphasis, so another
// character stands for them while it is parsed.
const (
	mask        = "****"
	maskStandIn = "\ufdd0" // Unicode keeps this for a program's own use.
)

func masked(body string) []byte {
	var source bytes.Buffer
	end := 0
	for _, secret := range text.FindSecrets(body) {
		source.WriteString(body[end:secret.Start])
		source.WriteString(strings.ReplaceAll(secret.Masked, mask, maskStandIn))
		end = secret.End
	}
	source.WriteString(body[end:])
	return source.Bytes()
}

func restored(s string) string {
	return strings.ReplaceAll(s, maskStandIn, mask)
}

type renderer struct {
	file    string
	source  []byte
	taken   map[string]int // How many headings have each name.
	decoder *bufio.Writer
}

// children joins neighbouring texts, so that a secret which escapes had parted is whole again.
func (r *renderer) children(parent ast.Node, depth int) []Node {
	if depth > deepest {
		return []Node{{Text: "…"}}
	}

	var nodes []Node
	var pending strings.Builder
	flush := func() {
		if pending.Len() > 0 {
			nodes = append(nodes, Node{Text: shown.Text(restored(pending.String()))})
			pending.Reset()
		}
	}

	for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
		for _, node := range r.convert(child, depth+1) {
			if node.Tag == "" {
				pending.WriteString(string(node.Text))
				continue
			}
			flush()
			nodes = appendElement(nodes, node)
		}
	}
	flush()
	return nodes
}

// appendElement gives a heading the anchor that stands under it.
func appendElement(nodes []Node, node Node) []Node {
	last := len(nodes) - 1
	if node.Tag == "anchor" && last >= 0 && isHeading(nodes[last]) {
		nodes[last].Anchors = append(nodes[last].Anchors, node.Anchors...)
		return nodes
	}
	return append(nodes, node)
}

func isHeading(node Node) bool {
	return len(node.Tag) == 2 && node.Tag[0] == 'h' && node.Tag != "hr"
}

func (r *renderer) convert(n ast.Node, depth int) []Node {
	switch n := n.(type) {
	case *ast.Text:
		return r.text(n)
	case *ast.String:
		return []Node{{Text: shown.Text(n.Value)}}
	case *ast.CodeSpan:
		return []Node{{Tag: "code", Text: r.code(n)}}
	case *ast.CodeBlock, *ast.FencedCodeBlock:
		return []Node{{Tag: "pre", Text: shown.Text(restored(r.lines(n.Lines())))}}
	case *ast.HTMLBlock:
		return r.htmlBlock(n)
	case *ast.RawHTML:
		return inlineHTML(r.lines(n.Segments))
	case *ast.AutoLink:
		return []Node{r.autoLink(n)}
	case *gfm.TaskCheckBox:
		return []Node{{Tag: "box", Checked: n.IsChecked}}
	}

	node := r.element(n)
	node.Children = r.children(n, depth)
	if node.Tag == "" {
		return node.Children
	}
	return []Node{node}
}

// element returns a node without its children. One with no Tag stands for them alone.
func (r *renderer) element(n ast.Node) Node {
	switch n := n.(type) {
	case *ast.Heading:
		return Node{Tag: shown.Text("h" + strconv.Itoa(n.Level)), Anchors: r.anchorsOf(n)}
	case *ast.Paragraph:
		return Node{Tag: "p"}
	case *ast.Blockquote:
		return Node{Tag: "blockquote"}
	case *ast.ThematicBreak:
		return Node{Tag: "hr"}
	case *ast.List:
		if n.IsOrdered() {
			return Node{Tag: "ol", Start: &n.Start}
		}
		return Node{Tag: "ul"}
	case *ast.ListItem:
		return Node{Tag: "li"}
	case *ast.Emphasis:
		if n.Level == 2 {
			return Node{Tag: "strong"}
		}
		return Node{Tag: "em"}
	case *ast.Link:
		return r.link("a", r.decoded(n.Destination))
	case *ast.Image:
		return r.link("image", r.decoded(n.Destination))
	case *gfm.Strikethrough:
		return Node{Tag: "del"}
	case *gfm.Table:
		return Node{Tag: "table"}
	case *gfm.TableHeader, *gfm.TableRow:
		return Node{Tag: "tr"}
	case *gfm.TableCell:
		return cell(n)
	}
	return Node{}
}

func cell(n *gfm.TableCell) Node {
	node := Node{Tag: "td"}
	if n.Parent().Kind() == gfm.KindTableHeader {
		node.Tag = "th"
	}
	if n.Alignment != gfm.AlignNone {
		node.Align = shown.Text(n.Alignment.String())
	}
	return node
}

func (r *renderer) text(n *ast.Text) []Node {
	value := shown.Text(r.decoded(n.Value(r.source)))
	switch {
	case n.HardLineBreak():
		return []Node{{Text: value}, {Tag: "br"}}
	case n.SoftLineBreak():
		value += "\n"
	}
	return []Node{{Text: value}}
}

// decoded resolves backslashes and entities, as goldmark's own renderer does.
func (r *renderer) decoded(raw []byte) string {
	var escaped strings.Builder
	r.decoder.Reset(&escaped)
	goldhtml.DefaultWriter.Write(r.decoder, raw)
	_ = r.decoder.Flush() // A strings.Builder never fails.
	return html.UnescapeString(escaped.String())
}

func (r *renderer) code(n *ast.CodeSpan) shown.Text {
	var code strings.Builder
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if part, ok := child.(*ast.Text); ok {
			code.Write(part.Value(r.source))
		}
	}
	return shown.Text(restored(strings.ReplaceAll(code.String(), "\n", " ")))
}

func (r *renderer) lines(segments *goldtext.Segments) string {
	return string(segments.Value(r.source))
}
