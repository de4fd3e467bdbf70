package shell

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"strconv"

	"scribe/cmd/internal/args"
	"scribe/store"
)

// Read returns the text of a file that a person named, or of stdin for "-".
// It stops at the limit, whose name is in what: "an entry", say.
func (e *Env) Read(name string, limit int, what string) ([]byte, error) {
	in := e.Stdin
	shown := "the standard input"
	if name != "-" {
		file, err := os.Open(e.Path(name))
		if err != nil {
			return nil, store.FileError("read", name, err)
		}
		defer file.Close()
		in = file
		shown = name
	}

	// UTF-16 takes up to twice the bytes, and a last line has its end.
	rawLimit := 2*limit + 8
	raw, err := io.ReadAll(io.LimitReader(in, int64(rawLimit)))
	if err != nil {
		return nil, store.FileError("read", shown, err)
	}

	content, _, err := store.DecodeText(shown, raw)
	if len(raw) == rawLimit || len(content) > limit+len("\r\n") {
		return nil, store.Errorf("LIMIT_EXCEEDED", "%s is larger than the limit of %d MiB for %s", shown, limit>>20, what)
	}
	if err != nil {
		return content, err
	}

	return content, CheckText(shown, string(content))
}

// ReadObjects reads a JSON array of objects, or one object a line. It also
// returns what to call each in an error.
func (e *Env) ReadObjects(name string) (objects []args.Object, names []string, err error) {
	content, err := e.Read(name, args.MaxSize, "a request")
	if err != nil {
		return nil, nil, err
	}
	if name == "-" {
		name = "the standard input"
	}

	var values []json.RawMessage
	switch trimmed := bytes.TrimSpace(content); {
	case bytes.HasPrefix(trimmed, []byte("[")):
		if err := args.Check(name, content); err != nil {
			return nil, nil, err
		}
		if err := json.Unmarshal(content, &values); err != nil {
			return nil, nil, err
		}
		for i := range values {
			names = append(names, "item "+strconv.Itoa(i+1))
		}
	case json.Valid(trimmed): // One object, which may span lines.
		values = append(values, trimmed)
		names = append(names, "item 1")
	default:
		for _, line := range store.SplitRecords(name, content) {
			values = append(values, line.JSON)
			names = append(names, "line "+strconv.Itoa(line.Line))
		}
	}

	objects = make([]args.Object, len(values))
	for i, value := range values {
		if err := args.Check(names[i]+" of "+name, value); err != nil {
			return nil, nil, err
		}
		if objects[i], err = args.ParseObject(value); err != nil {
			return nil, nil, store.Invalid("%s of %s is not a JSON object", names[i], name)
		}
	}

	return objects, names, nil
}
