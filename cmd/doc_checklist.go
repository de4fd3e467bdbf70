package cmd

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func docChecklist(env *shell.Env) *cli.Command {
	add := &tool.AddItemRequest{}
	var section string
	var label *string
	var open bool

	return &cli.Command{
		Name:        "checklist",
		ArgsUsage:   "[DOC]",
		Usage:       "List the checklist's items, or add one",
		Description: "A new item gets an ID that no other branch can choose.",
		UsageText: shell.Examples(
			"scribe doc checklist --open",
			`scribe doc checklist --add "Load-test the queue" --section phase_1`,
		),
		Flags: append([]cli.Flag{
			shell.Text(&section, "section", "only in the section `ID`"),
			shell.Switch(&open, "open", "only the items that are not done"),
			shell.Optional(&label, "add", "add an item with `TEXT`"),
			shell.Switch(&add.AllowAppend, "create", "with --add, add the section if it is missing"),
		}, guardFlags(&add.DocEdit)...),
		Action: func(line *cli.Context) error {
			adds := label != nil
			hasEditFlag := add.AllowAppend || add.DryRun || add.IfHash != ""
			if (adds && open) || (!adds && hasEditFlag) {
				return shell.Usage("--create, --dry-run and --if-hash go with --add, and --open does not")
			}

			doc := docName(env, line.Args().First())
			if adds {
				add.Doc = doc
				add.Section = section
				add.Label = *label
				return env.Run(add)
			}

			list := &tool.ListItemsRequest{Doc: doc, Section: section}
			if open {
				list.Status = "unchecked"
			}

			return env.Run(list)
		},
	}
}

// docCheck returns "check" or "uncheck".
func docCheck(env *shell.Env, name string) *cli.Command {
	r := &tool.UpdateItemsRequest{}
	r.Status = "done"
	summary := "Tick a checklist item, with its proof"
	example := `scribe doc check phase_0_task_1 --proof "agreed in review"`
	if name == "uncheck" {
		r.Status = "pending"
		summary = "Take back a tick"
		example = "scribe doc uncheck phase_0_task_1"
	}

	return &cli.Command{
		Name:      name,
		ArgsUsage: "[DOC] [ITEM]",
		Usage:     summary,
		Description: "ITEM is an item's ID, a start of its text that no other has, or a section's ID. DOC is the\n" +
			"checklist unless given. A proof stays unless --proof replaces it.",
		UsageText: shell.Examples(example, "scribe doc "+name+" phase_1 --index 2"),
		Flags: append([]cli.Flag{
			shell.Optional(&r.Proof, "proof", "what shows that it is done, as `TEXT`"),
			shell.Text(&r.Doc, "doc", "in the document `DOC`"),
			shell.Text(&r.Target, "section", "in the section `ID`"),
			shell.Text(&r.Label, "label", "the item whose whole text is `TEXT`"),
			shell.OptionalInt(&r.Index, "index", "the section's item number `N`, from 1"),
			shell.Switch(&r.All, "all", "every item of the section"),
		}, guardFlags(&r.DocEdit)...),
		Action: func(line *cli.Context) error {
			if err := nameItem(r, line.Args().Slice()); err != nil {
				return err
			}

			r.Doc = docName(env, r.Doc)
			result := env.Do(r)
			if reply := result.Envelope(); line.NArg() == 2 && reply.Code == "DOC_NOT_FOUND" {
				reply.Suggestion = "two arguments are a document and an item; it takes one item at a time, or a section with --all"
			}

			return env.Print(result)
		},
	}
}

// nameItem takes the document and the item from the arguments. A lone argument
// is the item, unless --section names that or it is the word "checklist".
func nameItem(r *tool.UpdateItemsRequest, words []string) error {
	if len(words) == 2 && (r.Doc != "" || r.Target != "") {
		return shell.Usage("give the document and the item as arguments or as flags, not both")
	}

	isLoneDoc := len(words) == 1 && r.Doc == "" && (r.Target != "" || words[0] == "checklist")
	if len(words) == 2 || isLoneDoc {
		r.Doc = words[0]
		words = words[1:]
	}
	r.Target = cmp.Or(r.Target, optional(words, 0))

	if r.Target == "" && r.Label == "" && r.Index == nil && !r.All {
		return shell.Usage("name the item").WithHint("scribe doc checklist lists their IDs")
	}

	return nil
}
