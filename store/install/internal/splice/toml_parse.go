package splice

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// statement is a table's header, or a key with its value.
type statement struct {
	path        []string // From the top of the file.
	kind        unstable.Kind
	start, stop int // Of its whole lines, less the last line end.
	depth       int // The length of the path of a key's table.

	opening int      // The offset of the bracket if the value is an array, or else -1.
	strings []string // Those in that array.
}

// isClosed reports whether the statement is a value or an array of tables, to which no header may add.
func (s statement) isClosed() bool {
	return s.kind != unstable.Table
}

// parseTOML lists the statements of a file. It checks the syntax, but not that each key is set once.
func parseTOML(text string) ([]statement, error) {
	var parser unstable.Parser
	parser.Reset([]byte(text))

	var all []statement
	var table []string
	for parser.NextExpression() {
		expression := parser.Expression()
		key, start, stop := keyOf(expression)
		next := statement{kind: expression.Kind, start: lineStart(text, start), opening: -1}

		if expression.Kind == unstable.KeyValue {
			next.path = slices.Concat(table, key)
			next.stop = lineStop(text, int(expression.Raw.Offset+expression.Raw.Length))
			next.depth = len(table)
			if value := expression.Value(); value.Kind == unstable.Array {
				next.opening = stop + strings.IndexByte(text[stop:], '[')
				next.strings = stringsIn(value)
			}
		} else {
			table = key
			next.path = key
			next.stop = lineStop(text, start)
		}
		all = append(all, next)
	}

	if fault, found := errors.AsType[*unstable.ParserError](parser.Error()); found {
		return nil, errorAt(text, int(parser.Range(fault.Highlight).Offset), "it is not valid TOML: %s", fault.Message)
	}
	if err := parser.Error(); err != nil {
		return nil, fmt.Errorf("it is not valid TOML: %w", err)
	}
	return all, nil
}

// keyOf returns the parts of a statement's dotted key, and where it stands.
func keyOf(expression *unstable.Node) (key []string, start, stop int) {
	for parts := expression.Key(); parts.Next(); {
		part := parts.Node()
		if key == nil {
			start = int(part.Raw.Offset)
		}

		stop = int(part.Raw.Offset + part.Raw.Length)
		key = append(key, string(part.Data))
	}
	return key, start, stop
}

func stringsIn(array *unstable.Node) []string {
	var all []string
	for elements := array.Children(); elements.Next(); {
		if element := elements.Node(); element.Kind == unstable.String {
			all = append(all, string(element.Data))
		}
	}
	return all
}

func hasPrefix(path, prefix []string) bool {
	return len(path) >= len(prefix) && slices.Equal(path[:len(prefix)], prefix)
}

func dotted(path []string) string {
	return strings.Join(path, ".")
}
