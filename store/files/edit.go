package files

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/text"
)

// EditOptions describe the replacement of exact text. Neither string is a
// pattern, and a line end in them stands for the file's own.
type EditOptions struct {
	Path       string `json:"path"`
	OldString  string `json:"old_string"`
	NewString  string `json:"new_string"`
	ReplaceAll bool   `json:"replace_all"` // Otherwise OldString must occur once.
	// ExpectedHash, if given, must be the file's Scan.SHA256.
	ExpectedHash string `json:"expected_hash"`
}

// Edit is a planned edit. As JSON it is the reply to a dry run until
// MarkApplied makes it the reply to a real one.
type Edit struct {
	Path string `json:"path"` // Relative to the root, free of links.
	// Old is the file as it was read, and New what to write in its place.
	Old []byte `json:"-"`
	New []byte `json:"-"`

	DryRun  bool     `json:"dry_run"`
	Changed bool     `json:"changed"` // False if New equals Old.
	Hashes  Hashes   `json:"hashes"`
	Preview *Preview `json:"preview,omitempty"`
	Applied *Applied `json:"applied,omitempty"`
	Diff    string   `json:"diff,omitempty"` // Once applied; before that, in the Preview.
	// Truncated means that the diff or the list of lines is cut short. New never is.
	Truncated bool `json:"truncated,omitempty"`
}

// Hashes are the Scan.SHA256 of a file before and after an edit.
type Hashes struct {
	Before string `json:"before"`
	After  string `json:"after"`
}

// Preview is what an edit would do.
type Preview struct {
	OccurrencesFound int    `json:"occurrences_found"`
	WouldReplace     int    `json:"occurrences_would_replace"`
	LinesAffected    []int  `json:"lines_affected"` // In the old file.
	Diff             string `json:"diff"`
}

// Applied is what an edit did.
type Applied struct {
	OccurrencesFound int    `json:"occurrences_found"`
	ReplacementsMade int    `json:"replacements_made"`
	LinesModified    []int  `json:"lines_modified"` // In the old file.
	FileSizeBefore   int    `json:"file_size_before"`
	FileSizeAfter    int    `json:"file_size_after"`
	BackupPath       string `json:"backup_path,omitempty"`
}

// MarkApplied records that the caller has written New. Call it once.
func (e *Edit) MarkApplied(backupPath string) {
	p := e.Preview
	e.Applied = &Applied{
		OccurrencesFound: p.OccurrencesFound,
		ReplacementsMade: p.WouldReplace,
		LinesModified:    p.LinesAffected,
		FileSizeBefore:   len(e.Old),
		FileSizeAfter:    len(e.New),
		BackupPath:       backupPath,
	}
	e.DryRun = false
	e.Diff = p.Diff
	e.Preview = nil
}

// PlanEdit works out an edit and writes nothing. The new bytes keep the file's
// encoding, byte-order mark and line ends. A caller that writes them must hold
// the file's lock from before this call, or check that the file is still Old.
func PlanEdit(w *store.Workspace, opts EditOptions) (*Edit, error) {
	switch {
	case opts.OldString == "":
		return nil, store.Invalid("old_string is empty").WithHint("to insert text, replace a neighbouring line with both")
	case !utf8.ValidString(opts.OldString) || !utf8.ValidString(opts.NewString):
		return nil, store.Invalid("old_string and new_string must be UTF-8, whatever the file's encoding")
	}

	resolved, err := Guard(w, opts.Path)
	if err != nil {
		return nil, err
	}
	file, _, err := open(w, resolved)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	e := &Edit{Path: resolved, DryRun: true}
	if e.Old, err = w.ReadFile(resolved); err != nil {
		return nil, err
	}
	if err := e.plan(opts); err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Edit) plan(opts EditOptions) error {
	if isBinary(e.Old) {
		return binaryFile(e.Path)
	}
	before, form, err := store.DecodeText(e.Path, e.Old)
	if err != nil {
		return err
	}

	e.Hashes.Before = text.Hash(before)
	if opts.ExpectedHash != "" && !strings.EqualFold(opts.ExpectedHash, e.Hashes.Before) {
		return store.Errorf("STALE_SOURCE", "%s has the hash %s, not the expected one", e.Path, e.Hashes.Before).
			WithHint("read it again: it has changed")
	}

	r := newReplacement(before, opts)
	count, err := r.count(e.Path, opts.ReplaceAll)
	if err != nil {
		return err
	}
	after, lines := r.apply()
	if err := e.encode(after, form); err != nil {
		return err
	}
	e.Changed = !bytes.Equal(e.Old, e.New)
	e.Hashes.After = text.Hash(after)

	if form.Encoding == text.UTF8 {
		before = e.Old
		after = e.New // With its byte-order mark, the diff applies.
	}

	diff := markdown.Diff(before, after, "a/"+e.Path, "b/"+e.Path)
	e.Truncated = len(diff) > MaxReplyBytes || len(lines) > maxLinesListed
	if len(diff) > MaxReplyBytes {
		diff = diff[:strings.LastIndexByte(diff[:MaxReplyBytes], '\n')+1]
	}

	e.Preview = &Preview{
		OccurrencesFound: count,
		WouldReplace:     count,
		LinesAffected:    lines[:min(len(lines), maxLinesListed)],
		Diff:             diff,
	}
	return nil
}

// encode sets New, unless those bytes would be read back as another text.
func (e *Edit) encode(after []byte, form text.Form) (err error) {
	const hint = "save it as UTF-8 first"
	if e.New, err = form.Encode(after); err != nil {
		return store.Errorf("ENCODING_ERROR", "cannot edit %s: %w", e.Path, err).WithHint(hint)
	}
	if len(e.New) > store.MaxFileSize {
		return store.TooLarge("the edited " + e.Path)
	}
	if form.Encoding == text.UTF8 {
		return nil
	}
	if again, _, err := text.Decode(e.New); err != nil || !bytes.Equal(again, after) {
		return store.Errorf("ENCODING_ERROR", "cannot edit %s: it would no longer be recognised as %s", e.Path, form.Encoding).
			WithHint(hint)
	}
	return nil
}
