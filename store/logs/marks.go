package logs

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strings"

	"scribe/store/logs/internal/summary"
)

// summaryVersion must change whenever the same lines would give other rows. A
// test holds it to that.
const summaryVersion = "scribe log summary 2\n"

// An entry's row has one mark for its status: the lowest if it has none, and
// then one for each of statuses.
const anyStatus summary.Marks = 1<<(len(statuses)+1) - 1

const (
	planMark   = (anyStatus + 1) << iota // It passes Filter.Plans.
	repeatMark                           // It may be redacted, or stand in the log again.
	unreadMark                           // The row does not describe the line, so each query reads it.

	// The line has a text, in any letter case: perhaps as metadata, perhaps not.
	supersedesMark
	handOffMark
	bugMark
	decisionMark
	runMark
)

// topics are the texts that commands look for on every run. A query that asks for
// one of them reads only the lines that have it. Any other text is searched for.
var topics = [...]struct {
	key, value string
	mark       summary.Marks
}{
	{key: "supersedes", mark: supersedesMark},
	{key: "next_branch", mark: handOffMark},
	{key: "bug_id", mark: bugMark},
	{key: kindKey, value: decision, mark: decisionMark},
	{key: kindKey, value: "run", mark: runMark},

	// These only say that the metadata is worth a closer look.
	{key: ReasoningKey, mark: planMark},
	{key: decision, mark: planMark},
	{key: categoryKey, value: decision, mark: planMark},
}

const (
	categoryKey = "category"
	shortestKey = len(kindKey)
)

// topicIn returns the mark of every line that has a text, or 0 if there is none.
func topicIn(literal string) summary.Marks {
	for _, topic := range topics {
		if topic.mark != planMark && strings.Contains(literal, topic.key+"="+topic.value) {
			return topic.mark
		}
	}
	return 0
}

// statusMark returns the mark of a status, which may be empty.
func statusMark(status string) summary.Marks {
	for i := range statuses {
		if statuses[i].name == status {
			return 2 << i
		}
	}
	return 1
}

var planStatus = statusMark("plan")

// rowsOf appends the rows of a block of whole lines.
func rowsOf(rows []summary.Row, block []byte) []summary.Row {
	var raw rawEntry
	for offset := 0; offset < len(block); {
		line := block[offset:]
		if end := bytes.IndexByte(line, '\n'); end >= 0 {
			line = line[:end+1]
		}

		if isEntry, fault := raw.inspect(line, false); isEntry {
			rows = append(rows, raw.row(offset))
		} else if fault != "" {
			rows = append(rows, summary.Row{Marks: unreadMark, Offset: uint32(offset)})
		}
		offset += len(line)
	}
	return rows
}

func (r *rawEntry) row(offset int) summary.Row {
	id := r.id
	if id == nil {
		id = []byte(r.madeID())
	}
	row := summary.Row{Marks: unreadMark, Key: rowKey(id), Offset: uint32(offset)}

	if seconds := r.micros / 1e6; seconds*1e6 == r.micros && seconds >= 0 && seconds <= math.MaxUint32 {
		row.Marks = r.marks()
		row.Seconds = uint32(seconds)
	}
	return row
}

// rowKey need not tell all IDs apart: rows with one key are only read and compared.
func rowKey(id []byte) uint32 {
	const spread = 0x9e3779b97f4a7c15

	var hash uint64
	for ; len(id) >= 8; id = id[8:] { // Each form of ID is a multiple of eight digits long.
		high, low := bits.Mul64(hash^binary.LittleEndian.Uint64(id), spread)
		hash = high ^ low
	}
	return uint32(hash * spread >> 32)
}

func (r *rawEntry) marks() summary.Marks {
	marks := topicsOf(r.line)
	if marks&planMark != 0 && !r.plainlyHasReasons() && !isPlan(r.unchecked()) {
		marks &^= planMark
	}

	if place, ok := r.sealedStatus(); ok {
		marks |= 2 << place
	} else {
		marks |= statusMark(r.status())
	}
	if marks&planStatus != 0 {
		marks |= planMark
	}
	return marks
}

// topicsOf looks at what stands around each "=", since a line has few.
func topicsOf(line []byte) (marks summary.Marks) {
	at := 0
	for i := bytes.IndexByte(line, '='); i >= 0; i = indexNear(line[at:], '=') {
		before := line[:at+i]
		at += i + 1

		if len(before) < shortestKey || !endsOfKeys[endOf(before)] {
			continue
		}
		for i := range topics {
			topic := &topics[i]
			key := before[max(len(before)-len(topic.key), 0):]
			value := line[at:min(at+len(topic.value), len(line))]
			if bytes.EqualFold(key, []byte(topic.key)) && bytes.EqualFold(value, []byte(topic.value)) {
				marks |= topic.mark
			}
		}
	}
	return marks
}

// endsOfKeys lets topicsOf pass over nearly all other keys at a glance.
var endsOfKeys = func() (ends [256]bool) {
	for _, topic := range topics {
		ends[endOf([]byte(topic.key))] = true
	}
	return ends
}()

// endOf is a hash of the last four bytes of a key, in any letter case.
func endOf(key []byte) byte {
	const caseBits, spread = 0x20202020, 0x9e3779b1

	return byte((binary.LittleEndian.Uint32(key[len(key)-shortestKey:]) | caseBits) * spread >> 24)
}

// isPlan reports whether an entry holds a plan or its reasons, whether or not it
// was logged as a decision.
func isPlan(e Entry) bool {
	category, _ := e.Meta.Get(categoryKey)
	hasKey := slices.ContainsFunc(e.Meta, func(f Field) bool { return f.Key == ReasoningKey || f.Key == decision })

	return e.Status == "plan" || category == decision || hasKey
}

// plainlyHasReasons spares the decoding of the usual entry with reasons, of
// which a log may be made. It may miss some, and reports no other.
func (r *rawEntry) plainlyHasReasons() bool {
	const key = ReasoningKey + "="

	_, pairs, _ := bytes.Cut(r.body, []byte(" | "))
	before, _, found := bytes.Cut(pairs, []byte(key))
	startsPair := len(before) == 0 || (bytes.HasSuffix(before, []byte("; ")) && !bytes.HasSuffix(before, []byte(`\; `)))

	return r.sealed() && found && startsPair
}
