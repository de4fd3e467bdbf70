package prose

import (
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"scribe/cmd/scribe-html/internal/shown"
	"scribe/markdown"
	"scribe/store/text"
)

// link returns a node that leads to a site, to a file of the repository, or
// nowhere if its target is neither, as that of "javascript:" is.
func (r *renderer) link(tag shown.Text, target string) Node {
	node := Node{Tag: tag}
	target = restored(target)

	parsed, err := url.Parse(target)
	if err != nil || hasEncodedSecret(target) {
		return node
	}

	switch {
	case slices.Contains([]string{"http", "https", "mailto"}, parsed.Scheme):
		node.URL = shown.Text(target)
		return node
	case parsed.Scheme != "" || parsed.Host != "":
		return node
	case parsed.Path == "":
		node.File = shown.Text(r.file)
	case strings.HasPrefix(parsed.Path, "/"):
		node.File = shown.Text(path.Clean(parsed.Path)[1:])
	default:
		node.File = shown.Text(path.Join(path.Dir(r.file), parsed.Path))
	}
	node.At = shown.Text(text.Composed(parsed.Fragment))
	return node
}

// hasEncodedSecret reports whether percent signs hide a secret from the masking.
func hasEncodedSecret(target string) bool {
	plain, err := url.PathUnescape(text.MaskSecrets(target))
	return err == nil && text.MaskSecrets(plain) != plain
}

func (r *renderer) autoLink(n *ast.AutoLink) Node {
	target := string(n.URL(r.source))
	if n.AutoLinkType == ast.AutoLinkEmail && !strings.HasPrefix(strings.ToLower(target), "mailto:") {
		target = "mailto:" + target
	}

	node := r.link("a", target)
	node.Children = []Node{{Text: shown.Text(restored(string(n.Label(r.source))))}}
	return node
}

// anchorsOf returns the names that "scribe doc links" accepts for a heading.
func (r *renderer) anchorsOf(n *ast.Heading) []shown.Text {
	line := "# " + strings.ReplaceAll(r.lines(n.Lines()), "\n", " ")

	// A name in lower case would keep a secret, which escapes had hidden, from being recognised.
	if plain := r.decoded([]byte(line)); text.MaskSecrets(plain) != plain {
		return nil
	}
	alone, err := markdown.Parse([]byte(line))
	if err != nil {
		return nil
	}

	var anchors []shown.Text
	for _, name := range slices.Sorted(maps.Keys(alone.Anchors(markdown.ASCIIAnchors))) {
		if name == "" || name == "top" {
			continue
		}

		earlier := r.taken[name]
		r.taken[name]++
		if earlier > 0 {
			name += "-" + strconv.Itoa(earlier)
		}
		anchors = append(anchors, shown.Text(name))
	}
	return anchors
}

var (
	comment   = regexp.MustCompile(`(?s)<!--.*?-->`)
	idComment = regexp.MustCompile(`<!--\s*ID:\s*(\S+?)\s*-->`)
	lineBreak = regexp.MustCompile(`(?i)^<br\s*/?>$`)
)

// htmlBlock shows HTML as its source, without its comments.
func (r *renderer) htmlBlock(n *ast.HTMLBlock) []Node {
	source := r.lines(n.Lines())
	if n.HasClosure() {
		source += string(n.ClosureLine.Value(r.source))
	}

	nodes := anchorsIn(source)
	if rest := strings.TrimSpace(comment.ReplaceAllString(source, "")); rest != "" {
		nodes = append(nodes, Node{Tag: "pre", Text: shown.Text(restored(rest))})
	}
	return nodes
}

// inlineHTML keeps the meaning of <br>, the only way to break a line in a table.
func inlineHTML(source string) []Node {
	switch {
	case strings.HasPrefix(source, "<!--"):
		return anchorsIn(source)
	case lineBreak.MatchString(source):
		return []Node{{Tag: "br"}}
	}
	return []Node{{Text: shown.Text(source)}}
}

func anchorsIn(source string) []Node {
	var nodes []Node
	for _, match := range idComment.FindAllStringSubmatch(source, -1) {
		nodes = append(nodes, Node{Tag: "anchor", Anchors: []shown.Text{shown.Text(restored(match[1]))}})
	}
	return nodes
}
