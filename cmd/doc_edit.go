package cmd

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/store"
)

// guardFlags are those of every edit.
func (r *docRequest) guardFlags() []shell.Flag {
	return []shell.Flag{
		shell.Switch(&r.DryRun, "dry-run", "print the change as a diff, and write nothing"),
		shell.Text(&r.IfHash, "if-hash", "refuse unless the body still has `HASH`, as show --json gave it"),
	}
}

// contentFlags say where an edit's text comes from.
func (r *docRequest) contentFlags(file *string) []shell.Flag {
	return []shell.Flag{
		shell.Optional(&r.Content, "content", "the new `TEXT`"),
		shell.Text(file, "file", "read the new text from `FILE`; - is the standard input"),
	}
}

// readContent fills in the content. If it is required and no flag gives it, it
// is what is piped in. An empty pipe is more likely a slip than a deletion.
func (r *docRequest) readContent(file string, required bool) error {
	source, err := oneOf([]string{"--content", "--file"}, r.Content != nil, file != "")
	switch {
	case err != nil || (source == "" && !required):
		return err
	case r.Content != nil:
		return shell.CheckText("the content", *r.Content)
	}
	var content []byte
	if file != "" || !shell.IsTerminal(r.env.Stdin) {
		content, err = r.env.Read(cmp.Or(file, "-"), store.MaxFileSize, "a document")
	}
	if err == nil && len(content) == 0 && (file == "" || file == "-") {
		return shell.Usage("there is no new text").WithHint(`give --content TEXT or --file FILE, or pipe it in; --content "" deletes`)
	}
	r.Content = new(string(content))
	return err
}

// patchOptions are the flags of "doc patch" that are not part of its request.
type patchOptions struct {
	block, find, diff, file    string
	regex, all, create, inFile bool
	frontmatter                []string
}

func docPatch(env *shell.Env) *shell.Command {
	r := newDocRequest(env, "")
	o := &patchOptions{}
	return &shell.Command{
		Name: "patch", Args: "DOC", Summary: "Replace a section, lines, a block or found text, or apply a diff",
		Help: "Every other byte stays as it is. The new text comes from --content, --file or a pipe.",
		Examples: []string{
			`scribe doc patch architecture --section problem_statement --content "Charges fail silently."`,
			`scribe doc patch architecture --block "**Solution Summary:**" --content "**Solution Summary:** Retry from a queue."`,
			`scribe doc patch phase_plan --find Groundwork --content Discovery --dry-run`,
		},
		Flags: slices.Concat([]shell.Flag{
			shell.Text(&r.Section, "section", "replace the text of the section `ID`; with --find, look only there"),
			shell.Lines(&r.StartLine, &r.EndLine, "lines", "replace the lines `A:B`"),
			shell.Text(&o.block, "block", "replace from the one line that has `TEXT` to the next blank line"),
			shell.Text(&o.find, "find", "replace `TEXT`, which must occur once"),
			shell.Text(&o.diff, "diff", "apply the unified diff in `FILE`; - is the standard input"),
		}, r.contentFlags(&o.file), []shell.Flag{
			shell.Switch(&o.regex, "regex", "--find is a regular expression, and $1 in the new text is a group"),
			shell.Switch(&o.all, "all", "replace every match of --find"),
			shell.Switch(&o.inFile, "file-lines", "count --lines in the file rather than the body"),
			shell.Switch(&o.create, "create", "add the section if it is missing"),
			shell.List(&o.frontmatter, "set", "also set the frontmatter's `KEY=VALUE`; repeatable"),
		}, r.guardFlags()),
		Run: func(words []string) error {
			if err := o.complete(r); err != nil {
				return err
			}
			return r.run(words[0])
		},
	}
}

func (o *patchOptions) complete(r *docRequest) error {
	way, err := oneOf([]string{"--section", "--lines", "--block", "--find", "--diff"},
		r.Section != "" && o.find == "", r.StartLine != 0, o.block != "", o.find != "", o.diff != "")
	switch {
	case err != nil:
		return err
	case way == "":
		return shell.Usage("say what to replace").WithHint("give --section ID, --lines A:B, --block TEXT, --find TEXT or --diff FILE")
	case (o.regex || o.all) && way != "--find", o.inFile && way != "--lines", o.create && way != "--section":
		return shell.Usage("--regex and --all go with --find, --file-lines with --lines, and --create with --section")
	case way == "--diff" && (r.Content != nil || o.file != ""):
		return shell.Usage("a diff has its own text, so it takes no --content or --file")
	}
	if err := cmp.Or(
		r.setFrontmatter(o.frontmatter),
		shell.CheckText("the text to find", o.find),
		r.readContent(cmp.Or(o.diff, o.file), true),
	); err != nil {
		return err
	}
	r.Action = map[string]string{"--section": "replace_section", "--lines": "replace_range", "--find": "replace_text"}[way]
	switch way {
	case "--block":
		r.Action = "apply_patch"
		r.Edit = &tool.StructuredEdit{Type: "replace_block", Anchor: o.block, Content: r.Content}
		r.Content = nil
	case "--diff":
		r.Action = "apply_patch"
		r.PatchMode = "unified"
		r.Patch = *r.Content
		r.Content = nil
	}
	option(r, "find", o.find)
	option(r, "replace_all", o.all)
	option(r, "allow_append", o.create)
	if o.regex {
		option(r, "match_mode", "regex")
	}
	if o.inFile {
		option(r, "line_reference", "file")
	}
	return nil
}

// setFrontmatter takes a value for text, unless it is true, false, a plain
// whole number, or a JSON list or object.
func (r *docRequest) setFrontmatter(pairs []string) error {
	var fields args.Object
	for _, pair := range pairs {
		key, text, err := shell.CutPair(pair)
		if err != nil {
			return shell.Usage("cannot read %q: %v", pair, err)
		}
		if fields.Get(key) != nil {
			return shell.Usage("the key %q is given twice", key)
		}
		var value any = text
		n, err := strconv.Atoi(text)
		if text == "true" || text == "false" || (err == nil && strconv.Itoa(n) == text) ||
			(strings.IndexAny(text, "[{") == 0 && args.Check(key, []byte(text)) == nil) {
			value = json.RawMessage(text)
		}
		fields = fields.With(key, value)
	}
	if fields != nil {
		r.Metadata = r.Metadata.With("frontmatter", fields)
	}
	return nil
}

func docAppend(env *shell.Env) *shell.Command {
	r := newDocRequest(env, "append")
	var file, position string
	var create bool
	return &shell.Command{
		Name: "append", Args: "DOC [TEXT]", Summary: "Add text to a section, or to the end",
		Examples: []string{`scribe doc append architecture --section open_questions --content "- Who owns refunds?"`},
		Flags: slices.Concat([]shell.Flag{
			shell.Text(&r.Section, "section", "add it at the section `ID`"),
			shell.Text(&position, "position", "put it at `PLACE`: before the section, inside it at the top, or after its text (default)"),
			shell.Switch(&create, "create", "add the section if it is missing"),
		}, r.contentFlags(&file), r.guardFlags()),
		Run: func(words []string) error {
			if _, err := oneOf([]string{"TEXT", "--content"}, len(words) > 1, r.Content != nil); err != nil {
				return err
			}
			if len(words) > 1 && words[1] != "-" {
				r.Content = &words[1]
			}
			if err := r.readContent(file, true); err != nil {
				return err
			}
			option(r, "position", position)
			option(r, "allow_append", create)
			return r.run(words[0])
		},
	}
}

func docSet(env *shell.Env) *shell.Command {
	r := newDocRequest(env, "frontmatter_update")
	var unset []string
	return &shell.Command{
		Name: "set", Args: "DOC [KEY=VALUE...]", Summary: "Set or remove keys of the frontmatter",
		Help:     "Comments, order and quoting stay. A value is text unless it is true, false, a whole\nnumber, or a JSON list or object.",
		Examples: []string{`scribe doc set architecture status=ready 'tags=["api"]'`},
		Flags:    append([]shell.Flag{shell.List(&unset, "unset", "remove `KEY`; repeatable")}, r.guardFlags()...),
		Run: func(words []string) error {
			if len(words)+len(unset) == 1 {
				return shell.Usage("there is nothing to set").WithHint("scribe doc set %s status=ready", words[0])
			}
			if unset != nil {
				r.Metadata = r.Metadata.With("frontmatter_delete", unset)
			}
			if err := r.setFrontmatter(words[1:]); err != nil {
				return err
			}
			return r.run(words[0])
		},
	}
}

// docTidy returns "toc" or "normalize", which differ only in their action.
func docTidy(env *shell.Env, name string) *shell.Command {
	r := newDocRequest(env, "generate_toc")
	summary := "Write or renew the table of contents"
	if name == "normalize" {
		r.Action = "normalize_headers"
		summary = "Number the headings, and keep the links to them true"
	}
	var anchors string
	var check bool
	return &shell.Command{
		Name: name, Args: "DOC", Summary: summary,
		Examples: []string{"scribe doc " + name + " architecture", "scribe doc " + name + " architecture --check"},
		Flags: append([]shell.Flag{
			shell.Switch(&check, "check", "write nothing, and exit 1 if it would change something"),
			shell.Text(&anchors, "anchors", "write anchors in `STYLE`: github or ascii"),
		}, r.guardFlags()...),
		Run: func(words []string) error {
			r.DryRun = r.DryRun || check
			option(r, "check", check)
			option(r, "anchors", anchors)
			return r.run(words[0])
		},
	}
}

func docBatch(env *shell.Env) *shell.Command {
	r := newDocRequest(env, "batch")
	file := "-"
	return &shell.Command{
		Name:    "batch",
		Args:    "[DOC]",
		Summary: "Make several edits, all of them or none",
		Help:    "The steps are arguments of manage_docs, as a JSON array or JSONL. A step that names\nno document edits DOC.",
		Examples: []string{
			`echo '[{"action": "append", "content": "Reviewed."}, {"action": "generate_toc"}]' | scribe doc batch architecture`,
		},
		Flags: append([]shell.Flag{shell.Text(&file, "file items", "read the steps from `FILE` rather than a pipe")}, r.guardFlags()...),
		Run: func(words []string) error {
			if file == "-" && shell.IsTerminal(env.Stdin) {
				return shell.Usage("there are no steps").WithHint("give --file FILE, or pipe them in")
			}
			steps, _, err := env.ReadObjects(file)
			if err != nil {
				return err
			}
			r.Metadata = r.Metadata.With("operations", steps)
			return r.run(optional(words, 0))
		},
	}
}
