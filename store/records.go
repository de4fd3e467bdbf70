package store

import (
	"bytes"
	"encoding/json"
)

// Record is one line of a JSONL file.
type Record struct {
	File string
	Line int
	JSON []byte
}

// Records returns the lines of a JSONL file and of its parts, in that order,
// each once however often a merge repeated it. A missing file has none.
func (w *Workspace) Records(file string) ([]Record, error) {
	parts, err := w.Parts(file)
	if err != nil {
		return nil, err
	}

	var records []Record
	seen := map[string]bool{}
	for _, name := range append([]string{file}, parts...) {
		content, _, err := w.ReadText(name)
		if err != nil && !IsMissing(err) {
			return nil, err
		}
		for _, record := range SplitRecords(name, content) {
			if !seen[string(record.JSON)] {
				seen[string(record.JSON)] = true
				records = append(records, record)
			}
		}
	}

	return records, nil
}

// SplitRecords returns the lines of decoded JSONL text that are not blank.
func SplitRecords(file string, content []byte) []Record {
	var records []Record
	for i, line := range bytes.Split(content, []byte("\n")) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 {
			records = append(records, Record{File: file, Line: i + 1, JSON: line})
		}
	}
	return records
}

// MarshalRecord returns a value as one line of JSONL. Characters that matter
// only to HTML stay as they are, so that the file can be read and searched.
func MarshalRecord(value any) ([]byte, error) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return line.Bytes(), err
}
