package importer

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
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
		if r.stored, err = rebuild(project, e); err != nil {
			return r, err
		}
		r.isRebuilt = true
		r.Entry, isEntry = logs.Parse([]byte(r.stored))
	}
	if !isEntry || r.Damaged {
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

// rebuild writes the line that the Python Scribe would have, the same on every run.
func rebuild(project string, e python.Entry) (string, error) {
	when := cmp.Or(readTime(e.Time), readTime(e.ISOTime))
	if when.IsZero() {
		return "", fmt.Errorf("it has no whole raw_line, and its ts %.40q is no time", e.Time)
	}
	if strings.TrimSpace(e.Message) == "" {
		return "", errors.New("it has no whole raw_line, and no message")
	}

	label := strings.NewReplacer("[", "(", "]", ")").Replace
	line := fmt.Sprintf("[%s] [%s] [Agent: %s] [Project: %s] ",
		label(cmp.Or(e.Emoji, logs.EmojiOf("info"))), when.Format(logs.TimeLayout), label(cmp.Or(e.Agent, "Scribe")), label(project))

	const pythonIDLength = 32
	if len(e.ID) == pythonIDLength && logs.IsID(e.ID) {
		line += "[ID: " + e.ID + "] "
	}

	line += e.Message
	if pairs := metaPairs(e.Meta); len(pairs) > 0 {
		line += " | " + strings.Join(pairs, "; ")
	}
	return escapes.Replace(line), nil
}

func metaPairs(meta string) []string {
	if meta == "" || meta == "null" {
		return nil
	}
	object, err := args.ParseObject([]byte(meta))
	if err != nil {
		return []string{"raw_meta=" + meta} // The Python Scribe's key for what it cannot read.
	}

	var pairs []string
	for _, member := range object {
		pairs = append(pairs, strings.ReplaceAll(member.Key, " ", "_")+"="+args.Text(member.Value))
	}
	return pairs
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
