package cmd

import (
	"cmp"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store"
)

// guardFlags are those of every edit.
func guardFlags(edit *tool.DocEdit) []cli.Flag {
	return []cli.Flag{
		shell.Switch(&edit.DryRun, "dry-run", "print the change as a diff, and write nothing"),
		shell.Text(&edit.IfHash, "if-hash", "refuse unless the body still has `HASH`, as show --json gave it"),
	}
}

// textFlags say where an edit's text comes from.
type textFlags struct {
	content *string
	file    string
}

func (f *textFlags) flags() []cli.Flag {
	return []cli.Flag{
		shell.Optional(&f.content, "content", "the new `TEXT`"),
		shell.Text(&f.file, "file", "read the new text from `FILE`; - is the standard input"),
	}
}

func (f *textFlags) isGiven() bool {
	return f.content != nil || f.file != ""
}

// read returns the text. If no flag gives it, it is what is piped in. An empty
// pipe is more likely a slip than a deletion.
func (f *textFlags) read(env *shell.Env) (string, error) {
	if _, err := oneOf([]string{"--content", "--file"}, f.content != nil, f.file != ""); err != nil {
		return "", err
	}
	if f.content != nil {
		return *f.content, nil
	}

	var content []byte
	file := cmp.Or(f.file, "-")
	if f.file != "" || !shell.IsTerminal(env.Stdin) {
		var err error
		if content, err = env.Read(file, store.MaxFileSize, "a document"); err != nil {
			return "", err
		}
	}

	if len(content) == 0 && file == "-" {
		return "", shell.Usage("there is no new text").
			WithHint(`give --content TEXT or --file FILE, or pipe it in; --content "" deletes`)
	}

	return string(content), nil
}

// parseFrontmatter reads pairs of the form KEY=VALUE.
func parseFrontmatter(pairs []string) (args.Object, error) {
	var fields args.Object
	for _, pair := range pairs {
		key, text, err := shell.CutPair(pair)
		if err != nil {
			return nil, shell.Usage("cannot read %q: %v", pair, err)
		}
		if fields.Get(key) != nil {
			return nil, shell.Usage("the key %q is given twice", key)
		}

		if isJSONValue(text) {
			fields = fields.With(key, json.RawMessage(text))
		} else {
			fields = fields.With(key, text)
		}
	}

	return fields, nil
}

// isJSONValue reports whether a value is true, false, a plain whole number, or
// a JSON list or object. Any other is text.
func isJSONValue(text string) bool {
	if text == "true" || text == "false" {
		return true
	}
	if n, err := strconv.Atoi(text); err == nil {
		return strconv.Itoa(n) == text
	}

	return strings.IndexAny(text, "[{") == 0 && args.Check("the value", []byte(text)) == nil
}
