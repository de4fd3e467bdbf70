package cmd

import (
	"cmp"

	"scribe/cmd/internal/shell"
)

func docChecklist(env *shell.Env) *shell.Command {
	r := newDocRequest(env, "list_checklist_items")
	var open, create bool
	return &shell.Command{
		Name: "checklist", Args: "[DOC]", Summary: "List the checklist's items, or add one",
		Help:     "A new item gets an ID that no other branch can choose.",
		Examples: []string{"scribe doc checklist --open", `scribe doc checklist --add "Load-test the queue" --section phase_1`},
		Flags: append([]shell.Flag{
			shell.Text(&r.Section, "section", "only in the section `ID`"),
			shell.Switch(&open, "open", "only the items that are not done"),
			shell.Optional(&r.Content, "add", "add an item with `TEXT`"),
			shell.Switch(&create, "create", "with --add, add the section if it is missing"),
		}, r.guardFlags()...),
		Run: func(args []string) error {
			switch {
			case r.Content == nil && (create || r.DryRun || r.IfHash != ""), r.Content != nil && open:
				return shell.Usage("--create, --dry-run and --if-hash go with --add, and --open does not")
			case r.Content != nil:
				r.Action = "add_checklist_item"
				option(r, "allow_append", create)
			case open:
				option(r, "status", "unchecked")
			}
			return r.run(optional(args, 0))
		},
	}
}

// docCheck returns "check" or "uncheck".
func docCheck(env *shell.Env, name string) *shell.Command {
	r := newDocRequest(env, "status_update")
	status := "done"
	summary := "Tick a checklist item, with its proof"
	example := `scribe doc check phase_0_task_1 --proof "agreed in review"`
	if name == "uncheck" {
		status = "pending"
		summary = "Take back a tick"
		example = "scribe doc uncheck phase_0_task_1"
	}
	var doc, label string
	var proof *string
	var index *int
	var all bool
	return &shell.Command{
		Name:     name,
		Args:     "[DOC] [ITEM]",
		Summary:  summary,
		Help:     "ITEM is an item's ID, a start of its text that no other has, or a section's ID. DOC is the\nchecklist unless given. A proof stays unless --proof replaces it.",
		Examples: []string{example, "scribe doc " + name + " phase_1 --index 2"},
		Flags: append([]shell.Flag{
			shell.Optional(&proof, "proof", "what shows that it is done, as `TEXT`"),
			shell.Text(&doc, "doc", "in the document `DOC`"),
			shell.Text(&r.Section, "section", "in the section `ID`"),
			shell.Text(&label, "label", "the item whose whole text is `TEXT`"),
			shell.OptionalInt(&index, "index", "the section's item number `N`, from 1"),
			shell.Switch(&all, "all", "every item of the section"),
		}, r.guardFlags()...),
		Run: func(args []string) error {
			twoWords := len(args) == 2
			if twoWords || (len(args) == 1 && (r.Section != "" || args[0] == "checklist") && doc == "") {
				if doc != "" || (twoWords && r.Section != "") {
					return shell.Usage("give the document and the item as arguments or as flags, not both")
				}
				doc = args[0]
				args = args[1:]
			}
			r.Section = cmp.Or(r.Section, optional(args, 0))
			if r.Section+label == "" && index == nil && !all {
				return shell.Usage("name the item").WithHint("scribe doc checklist lists their IDs")
			}
			if err := shell.CheckText("the proof", *cmp.Or(proof, new(""))); err != nil {
				return err
			}
			option(r, "status", status)
			option(r, "proof", proof)
			option(r, "label", label)
			option(r, "item_index", index)
			option(r, "all_items", all)
			r.Doc = docName(env, doc)
			result := env.Do(&r.DocsRequest)
			if reply := result.Envelope(); twoWords && reply.Code == "DOC_NOT_FOUND" {
				reply.Suggestion = "two arguments are a document and an item; it takes one item at a time, or a section with --all"
			}
			return env.Print(result)
		},
	}
}
