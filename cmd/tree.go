package cmd

import (
	"bytes"
	"cmp"
	"os"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store"
	"scribe/tree"
)

func treeCommand(env *shell.Env) *cli.Command {
	r := &tool.TreeRequest{}
	var format, output string
	var expand bool

	return &cli.Command{
		Name:        "tree",
		ArgsUsage:   "[DIR]",
		Usage:       "Map a folder, without what git ignores",
		Description: "It draws the tree on a terminal, and writes XML elsewhere. It needs no project and no git.",
		UsageText: shell.Examples(
			"scribe tree",
			"scribe tree --budget 2000 --symbols",
			"scribe tree --expand-large --format paths",
		),
		Flags: []cli.Flag{
			shell.Text(&format, "format", "write `FORMAT`: xml, text, json or paths"),
			shell.Text(&output, "output o", "write to `FILE`"),
			shell.Int(&r.Budget, "budget", "give the most telling map that fits in `TOKENS`, at 4 bytes each"),
			shell.Switch(&r.Symbols, "symbols", "list the functions and types that each file defines"),
			shell.Int(&r.Depth, "depth", "list `N` levels"),
			shell.OptionalInt(&r.MaxFiles, "max-files", "summarise a folder with more than `N` files (default 50)"),
			shell.Switch(&expand, "expand-large", "summarise no folder for its size"),
			shell.Switch(&r.NoDefaults, "no-defaults", "drop the built-in patterns and the dot-folder rule"),
			shell.Switch(&r.NoFollow, "no-follow", "list links as leaves"),
			shell.Switch(&r.SanitizeNames, "sanitize-names", "put _ for all but letters, digits and ._- in names"),
		},
		Action: func(line *cli.Context) error {
			r.Dir = env.Path(cmp.Or(line.Args().First(), "."))
			if expand {
				r.ExpandLarge = &expand
			}
			output = env.Path(output) // Before the folder that it is relative to changes.
			env.Session.Dir = r.Dir

			switch format {
			case tool.Structured, tool.Compact, tool.Both, tool.Readable:
				env.Session.Defaults.Format = format
				format = ""
			}

			if !env.WantsJSON() {
				return writeTree(env, r, tree.Format(format), output)
			}
			if format != "" || output != "" {
				return shell.Usage("--json prints the tool's reply, so it takes no --format or -o").
					WithHint("for the tree itself as JSON: --format json")
			}
			return env.Run(r)
		},
	}
}

// writeTree opens a file only once the map is whole, so that a failure leaves
// the old one, and the map does not list it half written.
func writeTree(env *shell.Env, r *tool.TreeRequest, format tree.Format, output string) error {
	var whole bytes.Buffer
	r.Layout = format
	r.Out = &whole
	if output == "" {
		r.Out = env.Streaming()
		if style := env.Style(env.Stdout); style.Width > 0 {
			r.Layout = cmp.Or(format, tree.Text)
			r.Color = style.Color
		}
	}

	reply := env.Do(r).Envelope()
	if reply.OK && output != "" {
		if err := os.WriteFile(output, whole.Bytes(), 0o666); err != nil {
			return store.FileError("write", output, err)
		}
	}

	return env.Print(reply)
}
