package tool

import (
	"strings"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store/docs"
	"scribe/store/text"
)

// DocRef says which document a reply is about, and how it stands.
type DocRef struct {
	Action  string `json:"action"`
	Doc     string `json:"doc"`
	DocName string `json:"doc_name" compact:"-"` // The Python Scribe's later name for it.
	Path    string `json:"path" compact:"-"`
	Hash    string `json:"patch_source_hash"` // Of the body as it is on disk.
	Offset  int    `json:"body_line_offset" compact:"-"`

	Relative string `json:"-"`
}

func (c *call) refTo(action string, t *docs.Text) DocRef {
	return DocRef{
		Action:   action,
		Doc:      t.Doc.Key,
		DocName:  t.Doc.Key,
		Path:     c.workspace.Abs(t.Doc.Path),
		Hash:     t.BodyHash(),
		Offset:   t.BodyOffset(),
		Relative: t.Doc.Path,
	}
}

// EditResult is a change to one document.
type EditResult struct {
	Reply
	DocRef
	Section    string `json:"section,omitempty"`
	DryRun     bool   `json:"dry_run"`
	Changed    bool   `json:"changed"`
	Created    bool   `json:"created,omitempty"`
	Registered bool   `json:"registered,omitempty"`
	Verified   bool   `json:"verification_passed" compact:"-"` // The text was checked, and is on disk.
	Diff       string `json:"diff"`
	Hashes     struct {
		Before string `json:"before"`
		After  string `json:"after"`
	} `json:"hashes" compact:"-"`
	SizeBefore int `json:"file_size_before" compact:"-"`
	SizeAfter  int `json:"file_size_after" compact:"-"`

	DocType string  `json:"document_type,omitempty" compact:"-"` // Of a new document.
	Content *string `json:"content,omitempty" compact:"-"`       // Of a new document, in a dry run.
	Hunks   int     `json:"hunks_applied,omitempty" compact:"-"`

	Matches *int   `json:"matches,omitempty"`
	Items   []Item `json:"items,omitempty"`
	ItemID  string `json:"item_id,omitempty"`
	Index   string `json:"index_path,omitempty"`
	Backup  string `json:"backup_path,omitempty"`
	Extra   struct {
		SourceHash string `json:"patch_source_hash"` // Before the edit.
	} `json:"extra" compact:"-"`

	RemovedText string `json:"removed_text,omitempty"` // The lines of a removed item.

	Added, Removed int `json:"-"` // Lines, also where Diff is cut short.
	outcome        docs.Outcome
}

func (c *call) edited(action string, dryRun bool, o docs.Outcome) *EditResult {
	result := &EditResult{
		DocRef:     c.refTo(action, o.After),
		DryRun:     dryRun,
		Verified:   !dryRun,
		Changed:    o.After != o.Before,
		Created:    o.IsNew,
		SizeBefore: len(o.Before.Source),
		SizeAfter:  len(o.After.Source),
		outcome:    o,
	}

	result.Hashes.Before = o.Before.Hash()
	result.Hashes.After = o.After.Hash()
	result.Extra.SourceHash = o.Before.BodyHash()
	if dryRun {
		result.Hash = o.Before.BodyHash()
		result.Offset = o.Before.BodyOffset()
	}

	if dryRun || c.common.Format != Compact {
		diff := diffOf(o)
		_, hunks, _ := strings.Cut(diff, "\n@@")
		result.Diff = c.boundDiff(diff)
		result.Added = strings.Count(hunks, "\n+")
		result.Removed = strings.Count(hunks, "\n-")
	}

	if o.Index != "" {
		result.Index = c.workspace.Abs(o.Index)
	}
	if o.Backup != "" && !dryRun {
		result.Backup = c.workspace.Abs(o.Backup)
	}
	c.warnOfProblems(o.After)

	return result
}

// screenChange looks for secrets in the lines that an edit wrote, and in a new document's name.
func (c *call) screenChange(o docs.Outcome) error {
	var written strings.Builder
	for line := range strings.Lines(diffOf(o)) {
		if line[0] == '+' || line[0] == ' ' { // The context completes a key that spans lines.
			written.WriteString(line[1:])
		}
	}

	d := o.After.Doc
	return c.screenSecrets(newText{
		Subject: text.MaskSecrets(d.Path),
		Text:    strings.ReplaceAll(written.String(), "&#10;", "\n"), // A proof's line ends are escaped.
		Before:  string(o.Before.Source),
		Remedy:  "scribe doc patch " + ShellWord(text.MaskSecrets(d.Key)) + " --find SECRET --content REMOVED --all",
	})
}

func (c *call) warnOfProblems(t *docs.Text) {
	problems := t.Problems()
	for _, problem := range problems[:min(len(problems), 5)] {
		c.warn("%s: %s", t.Doc.Path, problem.Message)
	}
}

func diffOf(o docs.Outcome) string {
	file := o.After.Doc.Path
	if o.IsNew {
		return markdown.Diff(nil, o.After.Source, "/dev/null", "b/"+file)
	}
	return markdown.Diff(o.Before.Source, o.After.Source, "a/"+file, "b/"+file)
}

// shorten cuts the diff, and the text that a dry run would create.
func (r *EditResult) shorten(share float64, _ args.Object) bool {
	if r.Diff == "" && valueOr(r.Content, "") == "" {
		return false
	}

	r.Diff = wholeLines(r.Diff, portion(len(r.Diff), share))
	if r.Content != nil {
		*r.Content = wholeLines(*r.Content, portion(len(*r.Content), share))
	}
	r.Warnings = []string{"the text is cut short in this reply, and the edit is not; a larger max_chars shows more"}
	return true
}

func (c *call) boundDiff(diff string) string {
	room := c.room(maxReplyBytes)
	if len(diff) <= room.left {
		return diff
	}
	c.warn("the diff has %d bytes and is cut short in this reply; read_doc reads the document", len(diff))
	return wholeLines(diff, room.left)
}
