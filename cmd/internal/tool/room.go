package tool

import "math"

const (
	// maxReplyBytes bounds the text in a reply to a client.
	maxReplyBytes = 100_000
	// maxEntryBytes is that bound for entries, whose text a reply may have twice.
	maxEntryBytes = 2 * maxReplyBytes
)

// room is the bytes that a reply may still take. It is the one way in which a
// handler bounds its reply.
type room struct {
	left int
}

// room returns the room of a reply: limit for a client, and no bound for a shell.
func (c *call) room(limit int) room {
	if !c.session.Server {
		return room{left: math.MaxInt}
	}
	return room{left: limit}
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
