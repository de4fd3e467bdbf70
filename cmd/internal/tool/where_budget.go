package tool

import (
	"bytes"
	"slices"
	"sort"
	"unicode"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/tree"
)

const (
	// maxWhereNotes is the most decisions of a reply, and the most failures.
	maxWhereNotes = 10

	// whereGroup is how many files get their details before further files are listed.
	whereGroup = 5
)

// fitWhere returns as much of a whole result as fits in a budget of tokens, if there is one, and in a reply.
func (c *call) fitWhere(whole *WhereResult, budget int) (*WhereResult, error) {
	pieces := wherePieces(whole)
	build := func(count int) *WhereResult {
		result := &WhereResult{Files: []WhereFile{}, Decisions: []WhereNote{}, Failures: []WhereNote{}}
		for _, add := range pieces[:count] {
			add(result)
		}
		result.MoreDecisions = len(whole.Decisions) - len(result.Decisions)
		result.MoreFailures = len(whole.Failures) - len(result.Failures)
		result.Truncated = count < len(pieces)
		return result
	}
	fits := func(result *WhereResult) bool {
		size := c.whereSize(result)
		room := c.room(maxReplyBytes)
		return room.take(size) && (budget == 0 || tokensOf(size) <= budget)
	}

	if all := build(len(pieces)); fits(all) {
		return all, nil
	}
	least := min(1, len(pieces))
	if first := build(least); !fits(first) {
		return nil, store.Invalid("a budget of %d is too small: the shortest answer has %d tokens", budget, tokensOf(c.whereSize(first)))
	}

	further := sort.Search(len(pieces)-least, func(i int) bool { return !fits(build(least + i + 1)) })
	return build(least + further), nil
}

func tokensOf(size int) int {
	return (size + tree.BytesPerToken - 1) / tree.BytesPerToken
}

// wherePieces returns the steps that build a result, in the order in which they deserve room.
func wherePieces(whole *WhereResult) []func(*WhereResult) {
	decisions := whole.Decisions[:min(len(whole.Decisions), maxWhereNotes)]
	failures := whole.Failures[:min(len(whole.Failures), maxWhereNotes)]

	var pieces, details []func(*WhereResult)
	for i, file := range whole.Files {
		brief := file
		brief.Why = file.Why[:min(len(file.Why), 1)]
		brief.Symbols = file.Symbols[:0]
		pieces = append(pieces, func(r *WhereResult) { r.Files = append(r.Files, brief) })
		details = append(details, func(r *WhereResult) { r.Files[i] = file })

		for _, note := range notesLedBy(decisions, file) {
			pieces = append(pieces, func(r *WhereResult) { r.Decisions = append(r.Decisions, note) })
		}
		for _, note := range notesLedBy(failures, file) {
			pieces = append(pieces, func(r *WhereResult) { r.Failures = append(r.Failures, note) })
		}

		if len(details) == whereGroup {
			pieces = append(pieces, details...)
			details = nil
		}
	}
	return append(pieces, details...)
}

func notesLedBy(notes []WhereNote, file WhereFile) []WhereNote {
	return slices.DeleteFunc(slices.Clone(notes), func(note WhereNote) bool { return note.Files[0] != file.Path })
}

// whereSize returns the most bytes that a result takes once it is printed. That
// is its JSON, which is longer than its text, with room for what printing escapes.
func (c *call) whereSize(result *WhereResult) int {
	const longestEscape = len(`\u005b`)

	sent := *result
	sent.Reply = Reply{OK: true, Warnings: c.warnings, Healing: c.decoder.Healed}
	encoded := args.Marshal(&sent)

	size := len(encoded) + len("\n") + longestEscape*bytes.Count(encoded, []byte("##"))
	for _, r := range string(encoded) {
		if !unicode.IsGraphic(r) {
			size += longestEscape
		}
	}

	if c.common.Format == Both {
		return 2*size + len(`,"readable":""`)
	}
	return size
}
