package logs

import (
	"bytes"
	"errors"
	"fmt"
	"time"
	"unicode/utf8"
)

// Fault is what is wrong with a line of a log.
type Fault string

// The faults that readers report and survive.
const (
	Torn     Fault = "a torn line, cut short before its end"
	Damaged  Fault = "an entry that fails its checksum: it was edited or cut short"
	Conflict Fault = "a merge conflict marker"
	Misdated Fault = "a line whose date or time does not exist, such as 31 February"
)

// Problem is a fault and its place.
type Problem struct {
	File  string
	Line  int
	Fault Fault
}

func (p Problem) String() string {
	return fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Fault)
}

// Inspect reads a line of a log, given with its line end if it has one. A
// damaged entry is still an entry; a torn line is not.
func Inspect(line []byte) (e Entry, isEntry bool, fault Fault) {
	var raw rawEntry
	isEntry, fault = raw.inspect(line, true)
	if isEntry {
		e = raw.entry()
	}
	return e, isEntry, fault
}

// inspect parses a line. Unless told to verify, it checks the checksum only of
// a last line that has no line end.
func (r *rawEntry) inspect(line []byte, verify bool) (isEntry bool, fault Fault) {
	if !r.parse(line) {
		return false, faultOfText(trimLine(line))
	}
	unfinished := line[len(line)-1] != '\n'
	switch {
	case (!verify && !unfinished) || !r.damaged():
		return true, ""
	case unfinished:
		return false, Torn
	}
	return true, Damaged
}

// faultOfText tells the remains of an entry from the prose of a header.
func faultOfText(line []byte) Fault {
	switch {
	case isConflictMarker(line):
		return Conflict
	case len(line) == 0 || line[0] != '[':
		return ""
	case isMisdated(line):
		return Misdated
	case isTorn(line):
		return Torn
	}
	return ""
}

func isConflictMarker(line []byte) bool {
	for _, marker := range []string{"<<<<<<<", ">>>>>>>", "|||||||"} {
		if rest, ok := bytes.CutPrefix(line, []byte(marker)); ok && (len(rest) == 0 || rest[0] == ' ') {
			return true
		}
	}
	return false
}

// isMisdated reports whether one of a line's first two fields has the form of a
// time that no calendar or clock has.
func isMisdated(line []byte) bool {
	head, _, hasAgent := bytes.Cut(line[1:], []byte(agentLabel))
	if !hasAgent {
		return false
	}

	for _, field := range bytes.SplitN(head, []byte("] ["), 2) {
		if _, _, err := parseAbsolute(string(field), time.UTC); err != nil && !errors.Is(err, errNoTime) {
			return true
		}
	}
	return false
}

// isTorn reports whether a line that opens with a bracket is the start of an entry.
func isTorn(line []byte) bool {
	if _, stamp, hasStamp := bytes.Cut(line, []byte("] [")); hasStamp {
		return len(stamp) == 0 || stamp[0] == '1' || stamp[0] == '2'
	}

	const shortest = 24 // No header line that opens with a bracket is this short.
	startsWithEmoji := len(line) == 1 || line[1] >= utf8.RuneSelf
	return startsWithEmoji && len(line) < shortest
}
