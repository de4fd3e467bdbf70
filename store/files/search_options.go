package files

import (
	"cmp"
	"math"

	"scribe/store"
)

// The output modes of Search.
const (
	Content          = "content"
	FilesWithMatches = "files_with_matches"
	Count            = "count"
)

// SearchOptions say what to look for, where, and how much to return.
type SearchOptions struct {
	Pattern         string `json:"pattern"`
	Regex           bool   `json:"regex"`
	CaseInsensitive bool   `json:"case_insensitive"`
	Multiline       bool   `json:"multiline"` // A match may span lines, and "." matches a line end.

	Path          string  `json:"path"`             // A folder or a file; the root.
	Glob          string  `json:"glob"`             // Such as "*.{c,h}", "src/**/*.go" or "!*_test.go".
	Type          string  `json:"type"`             // A language or an extension.
	SkipBinary    *bool   `json:"skip_binary"`      // true
	MaxFileSizeMB float64 `json:"max_file_size_mb"` // 10

	OutputMode    string `json:"output_mode"` // Content
	ContextLines  int    `json:"context_lines"`
	BeforeContext *int   `json:"before_context"` // ContextLines
	AfterContext  *int   `json:"after_context"`  // ContextLines
	LineNumbers   *bool  `json:"line_numbers"`   // true

	Page     int `json:"page"`      // 1
	PageSize int `json:"page_size"` // 10, at most 100
	// The two limits on matches have a default only for Content, so that counts are true.
	MaxMatchesPerFile int `json:"max_matches_per_file"` // 50
	MaxTotalMatches   int `json:"max_total_matches"`    // 200
	MaxFiles          int `json:"max_files"`            // 100 files with a match
}

// A search is checked options, with their defaults filled in.
type search struct {
	pattern *pattern
	filter  filter
	mode    string

	before, after           int
	lineNumbers, skipBinary bool
	maxSize                 int64

	page, pageSize            int
	perFile, total, fileLimit int
}

func orElse[T any](given *T, fallback T) T {
	if given != nil {
		return *given
	}
	return fallback
}

func (o SearchOptions) compile() (*search, error) {
	s := &search{
		mode:        cmp.Or(o.OutputMode, Content),
		before:      orElse(o.BeforeContext, o.ContextLines),
		after:       orElse(o.AfterContext, o.ContextLines),
		lineNumbers: orElse(o.LineNumbers, true),
		skipBinary:  orElse(o.SkipBinary, true),
		maxSize:     int64(cmp.Or(o.MaxFileSizeMB, 10) * (1 << 20)),
		page:        cmp.Or(o.Page, 1),
		pageSize:    cmp.Or(o.PageSize, 10),
		perFile:     cmp.Or(o.MaxMatchesPerFile, math.MaxInt),
		total:       cmp.Or(o.MaxTotalMatches, math.MaxInt),
		fileLimit:   cmp.Or(o.MaxFiles, 100),
	}
	if s.mode == Content {
		s.perFile = cmp.Or(o.MaxMatchesPerFile, 50)
		s.total = cmp.Or(o.MaxTotalMatches, 200)
	}

	err := o.check(s)
	if err != nil {
		return nil, err
	}
	if s.filter, err = newFilter(o.Glob, o.Type); err != nil {
		return nil, err
	}
	q := query{text: o.Pattern, regex: o.Regex, ignoreCase: o.CaseInsensitive, multiline: o.Multiline}
	s.pattern, err = q.compile()

	return s, err
}

func (o SearchOptions) check(s *search) error {
	const maxPageSize, maxMegabytes = 100, 1024
	switch {
	case !(o.MaxFileSizeMB >= 0 && o.MaxFileSizeMB <= maxMegabytes):
		return store.Invalid("max_file_size_mb must be between 0 and %d", maxMegabytes).
			WithHint("read_file searches a file of any size")
	case (s.mode == Count || s.mode == FilesWithMatches) && (s.before != 0 || s.after != 0):
		return store.Invalid("context lines do not apply to the output_mode %s", s.mode)
	}
	return cmp.Or(
		checkChoice("output_mode", s.mode, Content, FilesWithMatches, Count),
		checkRange("context_lines", o.ContextLines, maxContext),
		checkRange("before_context", s.before, maxContext),
		checkRange("after_context", s.after, maxContext),
		checkRange("page", o.Page, maxNumber),
		checkRange("page_size", o.PageSize, maxPageSize),
		checkRange("max_matches_per_file", o.MaxMatchesPerFile, maxNumber),
		checkRange("max_total_matches", o.MaxTotalMatches, maxNumber),
		checkRange("max_files", o.MaxFiles, maxNumber),
	)
}
