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
		key, start := keyOf(expression)
		next := statement{kind: expression.Kind, start: lineStart(text, start)}

		if expression.Kind == unstable.KeyValue {
			next.path = slices.Concat(table, key)
			next.stop = lineStop(text, int(expression.Raw.Offset+expression.Raw.Length))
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

// keyOf returns the parts of a statement's dotted key, and the offset of the first.
func keyOf(expression *unstable.Node) (key []string, start int) {
	for parts := expression.Key(); parts.Next(); {
		if key == nil {
			start = int(parts.Node().Raw.Offset)
		}
		key = append(key, string(parts.Node().Data))
	}
	return key, start
}

func hasPrefix(path, prefix []string) bool {
	return len(path) >= len(prefix) && slices.Equal(path[:len(prefix)], prefix)
}

func dotted(path []string) string {
	return strings.Join(path, ".")
}
