package files

import (
	"io/fs"
	"os"
	"path"

	"scribe/store"
	"scribe/store/docs"
	"scribe/store/text"
)

// Reading is the reply to a Read. The mode decides which of Chunk, Chunks and
// Matches it has.
type Reading struct {
	Mode string `json:"mode"`
	Scan Scan   `json:"scan"`
	Frontmatter

	Chunk   *Chunk   `json:"chunk,omitempty"`  // line_range, page and full; symbol, if one has the name
	Chunks  []Chunk  `json:"chunks,omitzero"`  // chunk and full_stream; symbol, if several have
	Matches []Match  `json:"matches,omitzero"` // search
	Symbols []Symbol `json:"symbols,omitzero"` // outline and symbol

	PageNumber   int  `json:"page_number,omitempty"`
	PageSize     int  `json:"page_size,omitempty"`
	TotalPages   int  `json:"total_pages,omitempty"`
	MaxMatches   int  `json:"max_matches,omitempty"`
	TotalMatches *int `json:"total_matches,omitempty"` // In the whole file.

	// Truncated means that the reply holds less than was asked for.
	Truncated bool `json:"truncated"`
	// Next says in words how to get more, whenever the reply is truncated or a
	// page or stream goes on. NextLine or NextChunk is where.
	Next      string `json:"next,omitempty"`
	NextLine  int    `json:"next_line,omitempty"`
	NextChunk *int   `json:"next_chunk_index,omitempty"`
}

// Chunk is a run of a file's text, with its line ends as stored.
type Chunk struct {
	Index     *int `json:"chunk_index,omitempty"`
	LineStart int  `json:"line_start"`
	LineEnd   int  `json:"line_end"`
	// The body lines are what document edits count, below the frontmatter. They
	// are set if there is frontmatter and the chunk reaches past it.
	BodyLineStart int    `json:"body_line_start,omitempty"`
	BodyLineEnd   int    `json:"body_line_end,omitempty"`
	Content       string `json:"content"`
}

// A selection keeps the part of a file that one mode asks for.
type selection interface {
	visit(p piece)
	// report adds that part to a reading whose Scan is complete.
	report(r *Reading) error
}

// Read describes a file and returns the part that the options select. It passes
// over the whole file once, in memory that does not grow with the file unless
// symbols are asked for.
func Read(w *store.Workspace, opts ReadOptions) (*Reading, error) {
	mode, selected, err := opts.selection()
	if err != nil {
		return nil, err
	}
	resolved, err := Guard(w, opts.Path)
	if err != nil {
		return nil, err
	}

	file, info, err := open(w, resolved)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	r := &Reading{Mode: mode}
	r.Scan = Scan{AbsolutePath: w.Abs(resolved), RepoRelativePath: resolved, ByteSize: info.Size()}
	if err := r.fill(file, selected); err != nil {
		return nil, store.FileError("read", resolved, err)
	}
	return r, nil
}

// open is Workspace.OpenFile with the errors of the file tools.
func open(w *store.Workspace, resolved string) (*os.File, fs.FileInfo, error) {
	switch info, err := w.Stat(resolved); {
	case store.IsMissing(err):
		return nil, nil, notFound(w, resolved)
	case err == nil && info.IsDir():
		return nil, nil, store.Errorf("NOT_A_FILE", "%s is a folder", resolved).
			WithHint("list it with: scribe tree %s", resolved)
	case err == nil && !info.Mode().IsRegular():
		return nil, nil, store.Errorf("NOT_A_FILE", "%s is not a regular file", resolved)
	}
	return w.OpenFile(resolved)
}

func notFound(w *store.Workspace, resolved string) error {
	failure := store.Errorf("FILE_NOT_FOUND", "%s does not exist", resolved)
	failure.Cause = fs.ErrNotExist
	dir, name := path.Split(resolved)
	entries, _ := w.ReadDir(dir) // Without them there is only no hint.
	var names []string
	for _, entry := range entries {
		if secretKind(entry.Name()) == "" {
			names = append(names, entry.Name())
		}
	}
	if near := text.Near(name, names); len(near) > 0 {
		return failure.WithHint("did you mean %s?", dir+near[0])
	}
	return failure
}

func binaryFile(name string) *store.Error {
	return store.Errorf("BINARY_FILE", "%s is a binary file", name)
}

func (r *Reading) fill(file *os.File, selected selection) error {
	name := r.Scan.RepoRelativePath
	head, err := readHead(file)
	switch {
	case err != nil:
		return err
	case isBinary(head) && r.Mode != ScanOnly:
		return binaryFile(name).WithHint("the mode scan_only gives its size and hash")
	case isBinary(head):
		return r.Scan.measureBinary(file)
	}

	front := frontReader{done: !docs.IsMarkdown(name)}
	err = r.Scan.measureText(newDecoder(name, file, r.Scan.ByteSize, head), func(p piece) {
		front.visit(p)
		selected.visit(p)
	})
	if err != nil {
		return err
	}

	r.Frontmatter = front.parse()
	return selected.report(r)
}

// chunk returns the text of an excerpt with both kinds of line number.
func (r *Reading) chunk(e *excerpt) Chunk {
	c := Chunk{LineStart: e.first, LineEnd: e.last, Content: string(e.text)}
	if above := r.LineCount; above > 0 && e.last > above {
		c.BodyLineStart = max(e.first-above, 1)
		c.BodyLineEnd = e.last - above
	}
	return c
}
