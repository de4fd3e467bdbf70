package files

import (
	"bytes"
	"encoding/json"
	"strings"

	"scribe/markdown"
)

// Frontmatter is the YAML block that opens a markdown file. Other files have none.
type Frontmatter struct {
	Present   bool            `json:"has_frontmatter"`
	Fields    json.RawMessage `json:"frontmatter,omitempty"`     // An object, in the file's order.
	Raw       string          `json:"frontmatter_raw,omitempty"` // With both "---" lines.
	LineCount int             `json:"frontmatter_line_count"`
	ByteCount int             `json:"frontmatter_byte_count"`
	Problem   string          `json:"frontmatter_error,omitempty"` // Why there are no Fields.
}

// maxFrontmatter bounds what frontmatter adds to each reply.
const maxFrontmatter = 32 << 10

// A frontReader keeps the lines from an opening "---", or "+++" for TOML, to the next.
type frontReader struct {
	text     []byte
	closer   string
	done     bool
	tooLarge bool
}

func (f *frontReader) visit(p piece) {
	if f.done {
		return
	}
	// Whether the lines that are kept make a block is for package markdown to say.
	mark := string(bytes.TrimRight(p.text, " \t\r\n"))
	if p.line == 1 {
		f.closer = mark[:min(len(mark), 3)]
	}
	if f.closer != "---" && f.closer != "+++" && f.closer != ";;;" {
		f.done = true
		return
	}

	f.text = append(f.text, p.text...)
	f.tooLarge = len(f.text) > maxFrontmatter
	f.done = f.tooLarge || (mark == f.closer && p.line > 1)
}

func (f *frontReader) parse() Frontmatter {
	doc, err := markdown.Parse(f.text)
	if err != nil || !doc.HasFrontmatter() {
		return Frontmatter{}
	}
	if f.tooLarge {
		return Frontmatter{Present: true, Problem: "the frontmatter is not closed, or is larger than 32 KiB"}
	}

	raw := f.text[:len(f.text)-len(doc.Body())]
	front := Frontmatter{Present: true, Raw: string(raw), LineCount: doc.BodyOffset(), ByteCount: len(raw)}
	fields, err := doc.Frontmatter()
	if err != nil {
		front.Problem = err.Error()
	} else if front.Fields = asObject(fields); len(front.Fields) > 2*maxFrontmatter {
		front.Fields = nil
		front.Problem = "the frontmatter's aliases expand past 64 KiB"
	}
	return front
}

func asObject(fields markdown.Fields) json.RawMessage {
	members := make([]string, len(fields))
	for i, field := range fields {
		key, _ := json.Marshal(field.Key) // A string always encodes.
		members[i] = string(key) + ":" + string(field.Value)
	}
	return json.RawMessage("{" + strings.Join(members, ",") + "}")
}
