package tool

import (
	"fmt"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store/files"
)

// The file tools bound their replies for a shell. A client's are cut further here.

func portion(size int, share float64) int {
	return int(float64(size) * share)
}

// wholeLines returns those lines at the start of a text that fit in size bytes.
func wholeLines(text string, size int) string {
	return text[:strings.LastIndexByte(text[:min(size, len(text))], '\n')+1]
}

func (r *ReadFileResult) shorten(share float64, given args.Object) bool {
	switch {
	case r.Reading == nil:
		return false
	case len(r.Matches) > 1:
		r.dropMatches(max(portion(len(r.Matches), share), 1))
	case len(r.Chunks) > 1 && r.Mode == files.SymbolMode:
		r.dropDefinitions(max(portion(len(r.Chunks), share), 1))
	case len(r.Chunks) > 1:
		r.dropChunks(max(portion(len(r.Chunks), share), 1))
	case len(r.Chunks) == 1 && given.Get("start_chunk") == nil && r.Chunks[0].Content != "":
		// A chunk that is asked for by its number stays whole. So a reader who goes
		// from chunk to chunk is sent back to this one, and misses nothing.
		r.cut(&r.Chunks[0], share)
		r.NextChunk = r.Chunks[0].Index
		r.Next += ", or get the whole chunk with mode=full_stream start_chunk=0"
	case r.Chunk != nil && r.Chunk.Content != "":
		r.cut(r.Chunk, share)
	default:
		return false
	}

	r.Truncated = true
	return true
}

func (r *ReadFileResult) dropMatches(kept int) {
	r.NextLine = r.Matches[kept].LineNumber
	r.Matches = r.Matches[:kept]
	r.Next = fmt.Sprintf("%d of %d matches are shown; search on with start_line=%d", kept, *r.TotalMatches, r.NextLine)
}

func (r *ReadFileResult) dropChunks(kept int) {
	r.NextChunk = r.Chunks[kept].Index
	r.Chunks = r.Chunks[:kept]
	r.Next = fmt.Sprintf("the reply is full; read on with mode=full_stream start_chunk=%d", *r.NextChunk)
}

// dropDefinitions is dropChunks for the definitions of one name, which have lines and no chunk numbers.
func (r *ReadFileResult) dropDefinitions(kept int) {
	next := r.Chunks[kept]
	r.NextLine = next.LineStart
	r.Next = fmt.Sprintf("the reply is full; read the next definition with mode=line_range start_line=%d end_line=%d",
		next.LineStart, next.LineEnd)

	r.Chunks = r.Chunks[:kept]
	if kept == 1 {
		r.Chunk = &r.Chunks[0]
		r.Chunks = nil
	}
}

// cut ends a run of text after a whole line, or else inside its first.
func (r *ReadFileResult) cut(chunk *files.Chunk, share float64) {
	size := portion(len(chunk.Content), share)
	kept := wholeLines(chunk.Content, size)
	last := chunk.LineStart + max(strings.Count(kept, "\n")-1, 0)

	r.NextChunk = nil
	if kept == "" {
		kept = strings.ToValidUTF8(chunk.Content[:size], "")
		r.NextLine = last
		r.Next = fmt.Sprintf("line %d is too long for this reply; ask for it with mode=line_range start_line=%[1]d end_line=%[1]d", last)
	} else {
		r.NextLine = last + 1
		r.Next = fmt.Sprintf("the reply is full; read on with mode=line_range start_line=%d", last+1)
	}

	chunk.BodyLineEnd = max(chunk.BodyLineEnd-(chunk.LineEnd-last), 0)
	chunk.BodyLineStart = min(chunk.BodyLineStart, chunk.BodyLineEnd)
	chunk.LineEnd = last
	chunk.Content = kept
}

// shorten drops the context of the last matches, since a page must keep every match.
func (r *SearchFilesResult) shorten(share float64, _ args.Object) bool {
	var withContext []*files.Match
	for i, m := range r.Matches {
		if len(m.Before)+len(m.After) > 0 {
			withContext = append(withContext, &r.Matches[i])
		}
	}
	if withContext == nil {
		return false
	}

	for _, m := range withContext[portion(len(withContext), share):] {
		m.Before = nil
		m.After = nil
	}
	if r.TruncationReason != "reply_size" {
		r.Next = strings.TrimPrefix(r.Next+"; lower page_size to see the context of every match", "; ")
	}
	r.Truncated = true
	r.TruncationReason = "reply_size"
	return true
}

func (r *EditFileResult) shorten(share float64, _ args.Object) bool {
	diff := &r.Diff
	if r.Preview != nil {
		diff = &r.Preview.Diff
	}
	if *diff == "" {
		return false
	}

	*diff = wholeLines(*diff, portion(len(*diff), share))
	r.Truncated = true
	r.Warnings = []string{"the diff is cut short in this reply, and the edit is not"}
	return true
}
