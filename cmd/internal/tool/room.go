package tool

import (
	"math"
	"slices"

	"scribe/cmd/internal/args"
	"scribe/store"
)

const (
	// replyChars is the most that a client gets unless it asks for more. Gemini CLI
	// cuts a reply at 40,000 characters, and Claude Code refuses one of 25,000 tokens.
	replyChars = 35_000
	// maxReplyBytes bounds the stored text in such a reply, and leaves the rest for its form.
	maxReplyBytes = 28_000
	// maxEntryBytes is that bound for entries, whose text is counted twice but may be shown once.
	maxEntryBytes = 2 * maxReplyBytes
	// askedBytes takes the place of maxReplyBytes where a request says how much it wants.
	askedBytes = 100_000
)

// amounts are the arguments with which a request says how much it wants.
var amounts = [...]string{
	"n", "limit", "max_results", "page_size", "end_line", "chunk_index", "max_chunks", "max_matches", "budget", "k",
	"id", "items", "items_list",
}

// allowance is how large a call's reply to a client may be.
type allowance struct {
	chars int     // Of the reply as it is sent; 0 if it is not measured.
	scale float64 // Of every room.
	used  bool    // The handler has asked for room, so less of it makes a smaller reply.
}

// allow sets the allowance from a client's arguments.
func (c *call) allow(arguments args.Object, maxChars int) error {
	c.given = arguments
	metadata, _ := args.ParseObject([]byte(args.Text(arguments.Get("metadata")))) // Its handler reports one that is no object.
	isAmount := func(m args.Member) bool { return slices.Contains(amounts[:], m.Key) && string(m.Value) != "null" }

	switch {
	case maxChars >= replyChars:
		c.allowance = allowance{chars: maxChars, scale: float64(maxChars) / replyChars}
	case maxChars != 0:
		return store.Invalid("max_chars is %d, but can only raise the usual limit of %d", maxChars, replyChars)
	case slices.ContainsFunc(slices.Concat(arguments, metadata), isAmount):
		c.allowance = allowance{scale: float64(askedBytes) / maxReplyBytes}
	}
	return nil
}

// room is the bytes that a reply may still take. It is the one way in which a
// handler bounds its reply.
type room struct {
	left int
}

// room returns the room of a reply: limit, as the allowance scales it, for a
// client, and no bound for a shell.
func (c *call) room(limit int) room {
	if !c.session.Server {
		return room{left: math.MaxInt}
	}

	c.allowance.used = true
	return room{left: int(float64(limit) * c.allowance.scale)}
}

// take uses up some bytes, and reports whether they fit. Once something has not,
// nothing does, so a reply never has a gap.
func (r *room) take(size int) bool {
	r.left -= size
	return r.left >= 0
}

// fits reports whether so many bytes may go in a reply that has nothing else.
func (c *call) fits(size int) bool {
	room := c.room(maxReplyBytes)
	return room.take(size)
}

// shortener is a result that is cut after its handler has run.
type shortener interface {
	// shorten keeps about a share of the text, and reports whether it could leave any out.
	shorten(share float64, given args.Object) bool
}

// handle runs the handler, and holds its reply to the allowance. A handler cannot
// know what line numbers and escapes will add, so the reply is measured as it
// will be sent. One that only read is then made again with less room.
func (c *call) handle(request Request) (Result, error) {
	const (
		mostTries  = 8
		notesChars = 1500 // What a reply gains after its handler: its reminder, and notes about the call.
	)

	warnings := slices.Clone(c.warnings)
	result, err := c.tool.handler(c, request)
	if c.session.Measure == nil || c.allowance.chars == 0 {
		return result, err
	}

	for try := 0; try < mostTries && err == nil; try++ {
		short, canShorten := result.(shortener)
		canRepeat := c.allowance.used && (c.onlyRead || !c.tool.Writes())
		if !canShorten && !canRepeat {
			break
		}

		result.Envelope().Format = c.common.Format
		share := float64(c.allowance.chars-notesChars) / float64(c.session.Measure(result))
		switch {
		case share >= 1:
			return result, nil
		case canShorten && short.shorten(0.95*share, c.given):
		case canRepeat:
			c.allowance.scale *= min(0.95*share, 0.8)
			c.warnings = slices.Clone(warnings)
			result, err = c.tool.handler(c, request)
		default:
			return result, nil
		}
	}
	return result, err
}
