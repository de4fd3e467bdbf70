package logs

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"scribe/store"
)

// An ID is 24 hex digits, where the Python Scribe's has 32: 15 random ones,
// one for the status, and 8 of the SHA-256 of the line without those 8.
const (
	idLength    = 24
	statusDigit = 15
	checksumAt  = 16
)

// Seal checks a new entry and gives it its ID and its line.
func Seal(e Entry) (Entry, error) {
	if err := e.check(); err != nil {
		return Entry{}, err
	}

	e.Time = e.Time.UTC().Truncate(time.Second)
	var random [checksumAt / 2]byte
	_, _ = rand.Read(random[:]) // It never fails.
	random[len(random)-1] = random[len(random)-1]&0xf0 | byte(slices.Index(Statuses(), e.Status)+1)

	line := appendEscaped([]byte("["), e.Emoji, inBrackets)
	line = e.Time.AppendFormat(append(line, "] ["...), TimeLayout)
	line = appendEscaped(append(line, agentLabel...), e.Agent, inBrackets)
	line = appendEscaped(append(line, projectLabel...), e.Project, inBrackets)
	line = append(line, idLabel...)
	idAt := len(line)
	line = append(hex.AppendEncode(line, random[:]), "00000000] "...)

	line = appendEscaped(line, e.Message, inMessage)
	separator := " | "
	for _, f := range e.Meta {
		line = appendEscaped(append(line, separator...), f.Key, inKey)
		line = appendEscaped(append(line, '='), f.Value, inValue)
		separator = "; "
	}

	sum := checksum(line, idAt)
	copy(line[idAt+checksumAt:], sum[:])

	e.Line = string(line)
	e.ID = e.Line[idAt : idAt+idLength]
	if e.Status == "" {
		e.Status = statusOfEmoji(e.Emoji)
	}
	return e, nil
}

func checksum(line []byte, idAt int) (digits [idLength - checksumAt]byte) {
	h := sha256.New()
	h.Write(line[:idAt+checksumAt])
	h.Write(line[idAt+idLength:])
	var sum [sha256.Size]byte
	hex.Encode(digits[:], h.Sum(sum[:0])[:len(digits)/2])
	return digits
}

func (e Entry) check() error {
	size := len(e.Message)
	for _, f := range e.Meta {
		if f.Key == "" {
			return store.Invalid("a metadata key is empty (its value is %.40q)", f.Value)
		}
		size += len(f.Key) + len(f.Value)
	}
	switch year := e.Time.UTC().Year(); {
	case size > MaxEntrySize:
		return store.Errorf("LIMIT_EXCEEDED", "the entry has %d bytes, more than the limit of 1 MiB for an entry", size).
			WithHint("put the text in a file, and log its path")
	case len(e.Agent) > maxLabelSize || len(e.Emoji) > maxLabelSize:
		return store.Errorf("LIMIT_EXCEEDED", "the agent or emoji is longer than the limit of %d bytes", maxLabelSize)
	case strings.TrimSpace(e.Message) == "":
		return store.Invalid("the message is empty").WithHint(`scribe log append "what you did, and why"`)
	case year < 1 || year > 9999:
		return store.Invalid("the year %d cannot be logged", year)
	}
	return nil
}

// IsSealed reports whether an entry has a checksum. The Python Scribe's have none.
func (e Entry) IsSealed() bool {
	return len(e.ID) == idLength
}
