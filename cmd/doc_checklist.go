package cmd

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

// checklistFlags is the flags of "doc checklist", which lists items or makes one of three edits.
type checklistFlags struct {
	edit              tool.DocEdit
	add, remove, item *string
	section           string
	needs, dropped    []string
	open, all, create bool
}

func docChecklist(env *shell.Env) *cli.Command {
	var f checklistFlags

	return &cli.Command{
		Name:      "checklist",
		ArgsUsage: "[DOC]",
		Usage:     "List the checklist's items, add or remove one, or make one wait",
		Description: "A new item gets an ID that no other branch can choose. ITEM is an item's ID, or a start of its\n" +
			"text that no other has. scribe next lists an item once all that it needs is ticked.",
		UsageText: shell.Examples(
			"scribe doc checklist --open",
			`scribe doc checklist --add "Load-test the queue" --section phase_1 --needs phase_1_task_1`,
			"scribe doc checklist --remove phase_2_task_2",
		),
		Flags: append([]cli.Flag{
			shell.Text(&f.section, "section", "only in the section `ID`"),
			shell.Switch(&f.open, "open", "only the items that are not done"),
			shell.Switch(&f.all, "all", "also list each untouched item of the template"),
			shell.Optional(&f.add, "add", "add an item with `TEXT`"),
			shell.Switch(&f.create, "create", "with --add, add the section if it is missing"),
			shell.Optional(&f.item, "item", "change what `ITEM` needs"),
			shell.List(&f.needs, "needs", "with --add or --item, wait for the item `ID`"),
			shell.List(&f.dropped, "drop-need", "with --item, stop waiting for the item `ID`"),
			shell.Optional(&f.remove, "remove", "remove `ITEM`, with its sub-items and notes"),
		}, guardFlags(&f.edit)...),
		Action: func(line *cli.Context) error {
			if err := f.check(); err != nil {
				return err
			}
			f.edit.Doc = docName(env, line.Args().First())

			return env.Run(f.request())
		},
	}
}

// check refuses a flag that would have no effect.
func (f *checklistFlags) check() error {
	edit, err := oneOf([]string{"--add", "--item", "--remove"}, f.add != nil, f.item != nil, f.remove != nil)
	switch {
	case err != nil:
		return err
	case edit != "" && (f.open || f.all):
		return shell.Usage("--open and --all choose what is listed, so they do not go with %s", edit)
	case edit == "" && (f.edit.DryRun || f.edit.IfHash != ""):
		return shell.Usage("--dry-run and --if-hash go with --add, --item or --remove")
	case f.create && f.add == nil:
		return shell.Usage("--create goes with --add")
	case f.section != "" && (f.item != nil || f.remove != nil):
		return shell.Usage("--section does not go with %s", edit)
	case f.needs != nil && f.add == nil && f.item == nil:
		return shell.Usage("--needs goes with --add or --item")
	case f.dropped != nil && f.item == nil:
		return shell.Usage("--drop-need goes with --item")
	}

	return nil
}

func (f *checklistFlags) request() tool.Request {
	switch {
	case f.add != nil:
		r := &tool.AddItemRequest{DocEdit: f.edit, Section: f.section, Label: *f.add}
		r.AllowAppend = f.create
		r.Needs = f.needs
		return r

	case f.item != nil:
		r := &tool.ChangeNeedsRequest{DocEdit: f.edit, Item: *f.item}
		r.Needs = f.needs
		r.Drop = f.dropped
		return r

	case f.remove != nil:
		return &tool.RemoveItemRequest{DocEdit: f.edit, Item: *f.remove}
	}

	r := &tool.ListItemsRequest{Doc: f.edit.Doc, Section: f.section}
	r.All = f.all
	if f.open {
		r.Status = "unchecked"
	}

	return r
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
