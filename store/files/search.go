package files

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"
	"sync"

	"scribe/store"
	"scribe/store/git"
	"scribe/tree"
)

// Found is the reply to a Search: one page of Matches, Files or Counts, in the
// byte order of the paths. The totals cover every page.
type Found struct {
	OutputMode string      `json:"output_mode"`
	Matches    []Match     `json:"matches,omitzero"`
	Files      []string    `json:"files,omitzero"`
	Counts     []FileCount `json:"counts,omitzero"`

	TotalMatches     int        `json:"total_matches"` // Lines that match.
	FilesSearched    int        `json:"files_searched"`
	FilesWithMatches int        `json:"files_with_matches"`
	FilesSkipped     int        `json:"files_skipped"`
	Skipped          Skipped    `json:"skip_details,omitzero"`
	Pagination       Pagination `json:"pagination"`

	// Truncated means that a limit hid something. The reason names the first
	// such option, or is "reply_size" if context lines were dropped.
	Truncated        bool     `json:"truncated"`
	TruncationReason string   `json:"truncation_reason,omitempty"`
	Next             string   `json:"next,omitempty"` // How to get the rest.
	Warnings         []string `json:"-"`              // What could not be read.
}

// FileCount is the number of lines that match in a file.
type FileCount struct {
	File  string `json:"file"`
	Count int    `json:"count"`
}

// Skipped counts the files that were not searched, by cause. Secrets are not among them.
type Skipped struct {
	Binary     int `json:"binary,omitempty"`
	TooLarge   int `json:"too_large,omitempty"`
	Unreadable int `json:"unreadable,omitempty"`
}

// Pagination places a page among the rows of a search.
type Pagination struct {
	Page         int  `json:"page"`
	PageSize     int  `json:"page_size"`
	TotalMatches int  `json:"total_matches"` // Rows: matches, or else files.
	TotalPages   int  `json:"total_pages"`
	HasNext      bool `json:"has_next"`
	HasPrev      bool `json:"has_prev"`
}

// Search finds the lines that match in the files that git tracks or does not
// ignore, or in the one file named. It follows no link below the path, and
// passes over what Guard refuses without a word. The same files always give the
// same reply.
func Search(w *store.Workspace, opts SearchOptions) (*Found, error) {
	s, err := opts.compile()
	if err != nil {
		return nil, err
	}
	found := &Found{OutputMode: s.mode}
	names, err := s.list(w, cmp.Or(opts.Path, "."), found)
	if err != nil {
		return nil, err
	}
	counts := s.tally(names, s.countAll(w, names), found)
	if err := s.paginate(w, counts, found); err != nil {
		return nil, err
	}
	return found, nil
}

// list returns the files to search, relative to the root.
func (s *search) list(w *store.Workspace, start string, found *Found) ([]string, error) {
	resolved, err := Guard(w, start)
	if err != nil {
		return nil, err
	}

	base, _ := path.Split(resolved)
	below := slices.Values([]string{path.Base(resolved)})
	var names []string
	if info, err := w.Stat(resolved); err == nil && info.IsDir() {
		scanned, err := scanFolder(w.Abs(resolved), found)
		if err != nil {
			return nil, store.FileError("search", resolved, err)
		}
		for _, warning := range scanned.Warnings() {
			found.warn(warning.String())
		}
		base = strings.TrimPrefix(resolved+"/", "./")
		below = scanned.Files()
		names = make([]string, 0, scanned.FileCount())
	} else {
		file, _, err := open(w, resolved)
		if err != nil {
			return nil, err
		}
		defer file.Close()
	}

	for name := range below {
		name = base + name
		if s.filter.accepts(base, name) {
			names = append(names, name)
		}
	}
	return names, nil
}

// scanFolder lists a folder while git's index is read.
func scanFolder(dir string, found *Found) (*tree.Tree, error) {
	options := tree.Options{NoDefaults: true, NoFollow: true}
	repo := git.At(dir)
	if !repo.Exists() {
		return tree.Scan(dir, options)
	}

	var asked sync.WaitGroup
	defer asked.Wait()
	tracked := sync.OnceValues(repo.TrackedFiles)
	asked.Go(func() { _, _ = tracked() })

	options.Tracked = func() []string {
		paths, err := tracked()
		if err != nil {
			found.warn("tracked files that match an ignore rule are not searched, since git's index cannot be read: " + err.Error())
		}
		return paths
	}
	return tree.Scan(dir, options)
}

func (f *Found) warn(warning string) {
	const most = 10
	if len(f.Warnings) < most {
		f.Warnings = append(f.Warnings, warning)
	} else if len(f.Warnings) == most {
		f.Warnings = append(f.Warnings, "further warnings are left out")
	}
}

func (f *Found) truncate(reason, advice string) {
	if !f.Truncated {
		f.Truncated = true
		f.TruncationReason = reason
	}
	if !strings.Contains(f.Next, advice) {
		f.advise(advice)
	}
}

func (f *Found) advise(advice string) {
	f.Next = strings.TrimPrefix(f.Next+"; "+advice, "; ")
}

func (f *Found) reach(limit string) {
	f.truncate(limit, "raise "+limit+" or narrow the search for the matches that it hides")
}

// tally goes through the outcomes in order until a limit stops it, and returns
// the files that have matches.
func (s *search) tally(names []string, outcomes []outcome, found *Found) (counts []FileCount) {
	for i, o := range outcomes {
		if o.matches > 0 && len(counts) == s.fileLimit {
			found.reach("max_files")
			break
		}

		found.record(names[i], o)
		allowed := min(o.matches, s.perFile)
		kept := min(allowed, s.total-found.TotalMatches)
		if kept > 0 {
			counts = append(counts, FileCount{names[i], kept})
			found.TotalMatches += kept
		}

		if kept < allowed {
			found.reach("max_total_matches")
			break
		}
		if allowed < o.matches {
			found.reach("max_matches_per_file")
		}
	}

	found.FilesWithMatches = len(counts)
	found.FilesSkipped = found.Skipped.Binary + found.Skipped.TooLarge + found.Skipped.Unreadable
	if found.Skipped.TooLarge > 0 {
		found.advise("raise max_file_size_mb to search the files that are too large")
	}
	return counts
}

func (f *Found) record(name string, o outcome) {
	switch o.fate {
	case searched:
		f.FilesSearched++
	case skippedBinary:
		f.Skipped.Binary++
	case skippedLarge:
		f.Skipped.TooLarge++
	case unreadable:
		f.Skipped.Unreadable++
		f.warn(store.FileError("read", name, o.err).Error())
	}
}

func (s *search) paginate(w *store.Workspace, counts []FileCount, found *Found) error {
	rows := len(counts)
	if s.mode == Content {
		rows = found.TotalMatches
	}
	pages := max(1, (rows+s.pageSize-1)/s.pageSize)
	if s.page > pages {
		return store.Invalid("there is no page %d: the search has %d", s.page, pages)
	}

	found.Pagination = Pagination{
		Page:         s.page,
		PageSize:     s.pageSize,
		TotalMatches: rows,
		TotalPages:   pages,
		HasNext:      s.page < pages,
		HasPrev:      s.page > 1,
	}
	if s.page < pages {
		found.advise(fmt.Sprintf("go on with page=%d", s.page+1))
	}

	from := (s.page - 1) * s.pageSize
	to := min(s.page*s.pageSize, rows)
	switch s.mode {
	case Content:
		found.Matches = s.quoteAll(w, counts, from, to)
		found.fit()
	case Count:
		found.Counts = append([]FileCount{}, counts[from:to]...)
	case FilesWithMatches:
		found.Files = []string{}
		for _, c := range counts[from:to] {
			found.Files = append(found.Files, c.File)
		}
	}
	return nil
}

// fit drops the context of the last matches until the page fits a reply.
func (f *Found) fit() {
	size := 0
	for _, m := range f.Matches {
		size += m.size()
	}
	for i := len(f.Matches) - 1; size > MaxReplyBytes; i-- {
		m := &f.Matches[i]
		size -= m.size()
		m.Before = nil
		m.After = nil
		size += m.size()
		f.truncate("reply_size", "lower page_size to see the context of every match")
	}
}
