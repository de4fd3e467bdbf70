package importer

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/scribe-team/internal/python"
	"scribe/store/logs"
)

// row is an entry of the source, as a log will hold it.
type row struct {
	logs.Entry
	stored    string // The line to write.
	firstLine string // What a log that the Python Scribe wrote has, if the line had to be escaped.
	isRebuilt bool   // The source lacks the line, so it was made from the other columns.
	hasTwin   bool   // Another row has the same gist, and other text.

	// misread is the line that the Python Scribe would have written, if that reads back as
	// something else. The files may have it, but it is never written.
	misread *row
}

// escapes writes a break as the Python Scribe's later versions do. Left in, it
// would end the entry, and what follows could pass for another. A NUL would make
// git take the log for a binary file, which it cannot merge.
var escapes = strings.NewReplacer("\r\n", `\n`, "\n", `\n`, "\r", `\n`, "\x00", `\x00`)

func readRow(project string, e python.Entry) (row, error) {
	line := strings.TrimRight(e.Line, "\r\n")
	r := row{stored: escapes.Replace(line)}
	if r.stored != line {
		r.firstLine, _, _ = strings.Cut(line, "\n")
	}

	var isEntry bool
	if r.Entry, isEntry = logs.Parse([]byte(r.stored)); !isEntry {
		var err error
		if r, err = rebuild(project, e, r.firstLine); err != nil {
			return r, err
		}
	}
	if r.Damaged {
		return r, errors.New("its line is no whole entry")
	}

	r.LogType = logTypeOf(r.Entry, e.Meta)
	return r, nil
}

// logTypeOf tells which log an entry went to. Early lines do not say so themselves.
func logTypeOf(e logs.Entry, metaColumn string) string {
	var meta struct {
		LogType string `json:"log_type"`
	}
	_ = json.Unmarshal([]byte(metaColumn), &meta) // What is no object names no type.

	inLine, _ := e.Meta.Get("log_type")
	if named := cmp.Or(inLine, meta.LogType); named != "" {
		return named
	}
	if _, hasDoc := e.Meta.Get("doc"); hasDoc && strings.HasPrefix(e.Message, "Doc update [") {
		return logs.DocUpdates
	}
	return logs.Progress
}

// rebuild makes a row from the other columns, the same on every run. It has the line that the
// Python Scribe would have written, unless only scribe's own form can hold the text.
func rebuild(project string, e python.Entry, firstLine string) (row, error) {
	when := cmp.Or(readTime(e.Time), readTime(e.ISOTime))
	if when.IsZero() {
		return row{}, fmt.Errorf("it has no whole raw_line, and its ts %.40q is no time", e.Time)
	}
	if strings.TrimSpace(e.Message) == "" {
		return row{}, errors.New("it has no whole raw_line, and no message")
	}

	label := strings.NewReplacer("[", "(", "]", ")").Replace
	wanted := logs.Entry{
		Time: when, Emoji: label(cmp.Or(e.Emoji, logs.EmojiOf("info"))), Agent: label(cmp.Or(e.Agent, "Scribe")),
		Project: label(project), Message: e.Message, Meta: readMeta(e.Meta),
	}

	plain := row{stored: pythonLine(wanted, e.ID), firstLine: firstLine, isRebuilt: true}
	var isEntry bool
	if plain.Entry, isEntry = logs.Parse([]byte(plain.stored)); isEntry && readsAs(plain.Entry, wanted) {
		return plain, nil
	}

	wanted.ID = cmp.Or(plain.ID, plain.stored)
	sealed, err := logs.SealFrom(wanted)
	if err != nil {
		return row{}, fmt.Errorf("it has no whole raw_line, and its other columns make no entry: %w", err)
	}
	return row{Entry: sealed, stored: sealed.Line, firstLine: firstLine, isRebuilt: true, misread: &plain}, nil
}

func pythonLine(e logs.Entry, id string) string {
	line := fmt.Sprintf("[%s] [%s] [Agent: %s] [Project: %s] ", e.Emoji, e.Time.Format(logs.TimeLayout), e.Agent, e.Project)

	const pythonIDLength = 32
	if len(id) == pythonIDLength && logs.IsID(id) {
		line += "[ID: " + id + "] "
	}

	line += e.Message
	separator := " | "
	for _, field := range e.Meta {
		line += separator + field.Key + "=" + field.Value
		separator = "; "
	}
	return escapes.Replace(line)
}

// readsAs reports whether a line was cut into the message and the metadata that it was made from.
func readsAs(read, wanted logs.Entry) bool {
	same := func(got, want string) bool {
		return strings.TrimSpace(got) == strings.TrimSpace(escapes.Replace(want))
	}
	return same(read.Message, wanted.Message) && slices.EqualFunc(read.Meta, wanted.Meta, func(got, want logs.Field) bool {
		return same(got.Key, want.Key) && same(got.Value, want.Value)
	})
}

func readMeta(column string) logs.Meta {
	if column == "" || column == "null" {
		return nil
	}
	object, err := args.ParseObject([]byte(column))
	if err != nil {
		return logs.Meta{{Key: "raw_meta", Value: column}} // The Python Scribe's key for what it cannot read.
	}

	var meta logs.Meta
	for _, member := range object {
		meta = meta.With(logs.Field{Key: cmp.Or(strings.ReplaceAll(member.Key, " ", "_"), "_"), Value: args.Text(member.Value)})
	}
	return meta
}

// readTime reads a time as either database gives it. It is zero for any other text.
func readTime(text string) time.Time {
	text = strings.Replace(strings.TrimSuffix(strings.TrimSpace(text), " UTC"), "T", " ", 1)
	for _, zone := range []string{"", "Z07:00", "Z07"} {
		if t, err := time.Parse(time.DateTime+zone, text); err == nil {
			return t.UTC()
		}
	}
	return time.Time{}
}

// failedHashes returns the IDs of the rows whose sha256 is not that of their line.
// If that is so of every row, the column is a hash of something else, and none fails.
func failedHashes(all []python.Project) (ids []string) {
	anyMatches := false
	for _, p := range all {
		for _, e := range p.Entries {
			if e.Hash == "" || e.Line == "" {
				continue
			}
			if e.Hash == fmt.Sprintf("%x", sha256.Sum256([]byte(e.Line))) {
				anyMatches = true
			} else {
				ids = append(ids, e.ID)
			}
		}
	}

	if !anyMatches {
		return nil
	}
	return ids
}
