package logs

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"scribe/store/text"
)

// Each label starts with the bracket that closes the field before it.
const (
	agentLabel   = "] [Agent: "
	projectLabel = "] [Project: "
	idLabel      = "] [ID: "
)

const (
	pythonIDLength = 32
	madeIDLength   = 16 // Of the ID that a line without one is given.
	bom            = "\ufeff"
)

// rawEntry is a line cut into its fields, none of them copied or unescaped.
type rawEntry struct {
	line                            []byte
	emoji, agent, project, id, body []byte
	idAt                            int
	micros                          int64
}

// Parse reads a line of a log. It reports false for one that is no entry.
func Parse(line []byte) (Entry, bool) {
	var raw rawEntry
	if !raw.parse(line) {
		return Entry{}, false
	}
	return raw.entry(), true
}

// trimLine drops what an editor or a checkout may add around a line.
func trimLine(line []byte) []byte {
	for n := len(line); n > 0 && isBlank(line[n-1]); n-- {
		line = line[:n-1]
	}
	if len(line) > 0 && line[0] != '[' {
		line = bytes.TrimLeft(bytes.TrimPrefix(line, []byte(bom)), " \t")
	}
	return line
}

func isBlank(b byte) bool {
	return b == '\n' || b == '\r' || b == ' ' || b == '\t'
}

func (r *rawEntry) parse(line []byte) bool {
	line = trimLine(line)
	if len(line) > 0 && line[0] == '#' {
		// The Python Scribe glues an entry to a heading that lacks its line end.
		line = line[max(bytes.IndexByte(line, '['), 0):]
	}
	if len(line) == 0 || line[0] != '[' {
		return false
	}

	*r = rawEntry{line: line}
	var stamp []byte
	rest := line[1:]
	var ok bool
	if r.emoji, rest, ok = cutField(rest, "] ["); !ok {
		return false
	}
	if stamp, rest, ok = cutField(rest, agentLabel); !ok {
		return false
	}
	if r.agent, rest, ok = cutField(rest, projectLabel); !ok {
		return false
	}

	if r.micros, ok = parseStamp(stamp); !ok {
		// Its earliest lines have the time first.
		if r.micros, ok = parseStamp(r.emoji); !ok {
			return false
		}
		r.emoji = stamp
	}
	return r.parseTail(rest)
}

// cutField takes the text up to the next "]", where label must stand.
func cutField(s []byte, label string) (field, rest []byte, ok bool) {
	i := indexNear(s, ']')
	if i < 0 || len(s) < i+len(label) || string(s[i:i+len(label)]) != label {
		return nil, nil, false
	}
	return s[:i], s[i+len(label):], true
}

// indexNear is bytes.IndexByte for a byte that is usually a few places away.
// It tests eight at a time, and is done before the other would have started.
func indexNear(s []byte, b byte) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080

	i := 0
	for ; i+8 <= len(s); i += 8 {
		word := binary.LittleEndian.Uint64(s[i:i+8]) ^ (ones * uint64(b))
		if zeros := (word - ones) &^ word & highBits; zeros != 0 {
			return i + bits.TrailingZeros64(zeros)/8
		}
	}
	for ; i < len(s); i++ {
		if s[i] == b {
			return i
		}
	}
	return -1
}

// parseTail reads the project, the ID if there is one, and the body.
func (r *rawEntry) parseTail(rest []byte) bool {
	if project, after, ok := cutField(rest, idLabel); ok {
		r.project = project
		r.idAt = len(r.line) - len(after)
		end := indexNear(after, ']')
		if end < 0 {
			return false // Cut short within the ID.
		}
		if end == idLength || end == pythonIDLength {
			r.id = after[:end]
			r.body = bytes.TrimPrefix(after[end+1:], []byte(" "))
			return true
		}
	}

	var found bool
	r.project, r.body, found = bytes.Cut(rest, []byte("] "))
	isCutInLabel := strings.HasPrefix(idLabel[2:], string(r.body[:min(len(r.body), len(idLabel))]))
	return found && !isCutInLabel
}

// sealed reports whether the line is in scribe's own form, with escapes and a
// checksum.
func (r *rawEntry) sealed() bool {
	return len(r.id) == idLength
}

func (r *rawEntry) damaged() bool {
	if !r.sealed() {
		return false
	}
	sum := checksum(r.line, r.idAt)
	return !bytes.Equal(sum[:], r.id[checksumAt:])
}

func (r *rawEntry) status() string {
	if i, ok := r.sealedStatus(); ok {
		return statuses[i].name
	}
	return statusOfEmoji(string(r.emoji))
}

// sealedStatus returns the place among statuses that the ID gives, if it gives one.
func (r *rawEntry) sealedStatus() (place int, ok bool) {
	if !r.sealed() {
		return 0, false
	}
	place = int(r.id[statusDigit]) - '1'
	return place, place >= 0 && place < len(statuses)
}

// identity is what two copies of an entry share.
func (r *rawEntry) identity() []byte {
	if r.id != nil {
		return r.id
	}
	return WithoutLogType(r.line)
}

func (r *rawEntry) key(seed maphash.Seed) uint64 {
	return maphash.Bytes(seed, r.identity())
}

func (r *rawEntry) entry() Entry {
	e := r.unchecked()
	e.Damaged = r.damaged()
	return e
}

// unchecked decodes the fields and leaves the checksum alone. A line without
// an ID gets one from its identity.
func (r *rawEntry) unchecked() Entry {
	e := Entry{Time: time.UnixMicro(r.micros).UTC(), Status: r.status(), Line: string(r.line)}

	// Each field is a slice of the line, so one copy serves them all.
	line := e.Line
	textOf := func(field []byte) string {
		if len(field) == 0 {
			return ""
		}
		return line[cap(r.line)-cap(field):][:len(field)]
	}
	e.ID = textOf(r.id)

	decode := func(field []byte) string { return unescape(textOf(field)) }
	if r.sealed() {
		e.Message, e.Meta = splitBody(textOf(r.body))
	} else {
		decode = asUTF8
		e.Line = decode(r.line)
		e.Message, e.Meta = splitPythonBody(decode(r.body))
	}

	e.Emoji = decode(r.emoji)
	e.Agent = decode(r.agent)
	e.Project = decode(r.project)
	if e.ID == "" {
		e.ID = r.madeID()
	}
	return e
}

func (r *rawEntry) madeID() string {
	return text.Hash(r.identity())[:madeIDLength]
}

func asUTF8(field []byte) string {
	if !utf8.Valid(field) {
		if decoded, _, err := text.Decode(field); err == nil {
			return string(decoded)
		}
	}
	return string(field)
}

func splitBody(body string) (message string, meta Meta) {
	message, pairs, more := strings.Cut(body, " | ")
	if more {
		meta = make(Meta, 0, min(strings.Count(pairs, ";")+1, 32))
	}

	hasEscapes := strings.Contains(pairs, `\`)
	for more && !hasEscapes {
		var pair string
		pair, pairs, more = strings.Cut(pairs, "; ")
		key, value, _ := strings.Cut(pair, "=")
		meta = append(meta, Field{Key: key, Value: value})
	}
	for more {
		var pair string
		pair, pairs, more = cutUnescaped(pairs, "; ")
		key, value, _ := cutUnescaped(pair, "=")
		meta = append(meta, Field{Key: unescape(key), Value: unescape(value)})
	}
	return unescape(message), slices.Clip(meta)
}
