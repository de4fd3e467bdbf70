package tool

import (
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/files"
	"scribe/store/projects"
)

// ReadFileRequest asks for a part of a file.
type ReadFileRequest struct {
	Common
	Path            string  `json:"path" arg:"required"`
	Mode            string  `json:"mode" enum:"scan_only,chunk,line_range,page,full_stream,search,full,outline,symbol"`
	Symbol          string  `json:"symbol" doc:"A definition to read: name or Parent.name"`
	ChunkIndex      []int   `json:"chunk_index" doc:"Chunks have 200 lines, and count from 0"`
	StartLine       int     `json:"start_line"`
	EndLine         int     `json:"end_line"`
	PageNumber      int     `json:"page_number"`
	PageSize        int     `json:"page_size"`
	StartChunk      int     `json:"start_chunk"`
	MaxChunks       int     `json:"max_chunks"`
	Search          string  `json:"search" alias:"query" doc:"Text to find"`
	SearchMode      string  `json:"search_mode" enum:"literal,regex,smart,fuzzy"`
	CaseInsensitive bool    `json:"case_insensitive"`
	ContextLines    int     `json:"context_lines"`
	MaxMatches      int     `json:"max_matches"`
	FuzzyThreshold  float64 `json:"fuzzy_threshold" arg:"hidden"`
}

// ReadFileResult is a file's description and the part asked for.
type ReadFileResult struct {
	Reply
	*files.Reading
}

func readFile(c *call, r *ReadFileRequest) (*ReadFileResult, error) {
	c.recorded = true
	reading, err := files.Read(c.workspace, files.ReadOptions{
		Path:            r.Path,
		Mode:            r.Mode,
		ChunkIndex:      r.ChunkIndex,
		StartLine:       r.StartLine,
		EndLine:         r.EndLine,
		PageNumber:      r.PageNumber,
		PageSize:        r.PageSize,
		StartChunk:      r.StartChunk,
		MaxChunks:       r.MaxChunks,
		Search:          r.Search,
		SearchMode:      r.SearchMode,
		CaseInsensitive: r.CaseInsensitive,
		ContextLines:    r.ContextLines,
		MaxMatches:      r.MaxMatches,
		FuzzyThreshold:  r.FuzzyThreshold,
		Symbol:          r.Symbol,
		FindSymbols:     findSymbols,
	})
	if err != nil {
		return nil, err
	}

	boundSymbols(c, reading)
	scan := reading.Scan
	c.provenance = &provenance{
		Path:     scan.AbsolutePath,
		SHA256:   scan.SHA256,
		Size:     scan.ByteSize,
		Encoding: scan.Encoding,
		Mode:     reading.Mode,
	}

	return &ReadFileResult{Reading: reading}, nil
}

// SearchFilesRequest looks for text in files.
type SearchFilesRequest struct {
	Common
	Pattern           string  `json:"pattern" arg:"required"`
	Path              string  `json:"path"`
	Glob              string  `json:"glob"`
	Type              string  `json:"type" doc:"A language or extension"`
	Regex             bool    `json:"regex"`
	CaseInsensitive   bool    `json:"case_insensitive"`
	Multiline         bool    `json:"multiline"`
	OutputMode        string  `json:"output_mode" enum:"content,files_with_matches,count"`
	ContextLines      int     `json:"context_lines"`
	BeforeContext     *int    `json:"before_context" arg:"hidden"`
	AfterContext      *int    `json:"after_context" arg:"hidden"`
	Page              int     `json:"page"`
	PageSize          int     `json:"page_size"`
	MaxMatchesPerFile int     `json:"max_matches_per_file"`
	MaxTotalMatches   int     `json:"max_total_matches"`
	MaxFiles          int     `json:"max_files"`
	LineNumbers       *bool   `json:"line_numbers" arg:"hidden"`
	SkipBinary        *bool   `json:"skip_binary" arg:"hidden"`
	MaxFileSizeMB     float64 `json:"max_file_size_mb" arg:"hidden"`
}

// SearchFilesResult is a page of matches.
type SearchFilesResult struct {
	Reply
	*files.Found
}

func searchFiles(c *call, r *SearchFilesRequest) (*SearchFilesResult, error) {
	found, err := files.Search(c.workspace, files.SearchOptions{
		Pattern:           r.Pattern,
		Regex:             r.Regex,
		CaseInsensitive:   r.CaseInsensitive,
		Multiline:         r.Multiline,
		Path:              r.Path,
		Glob:              r.Glob,
		Type:              r.Type,
		SkipBinary:        r.SkipBinary,
		MaxFileSizeMB:     r.MaxFileSizeMB,
		OutputMode:        r.OutputMode,
		ContextLines:      r.ContextLines,
		BeforeContext:     r.BeforeContext,
		AfterContext:      r.AfterContext,
		LineNumbers:       r.LineNumbers,
		Page:              r.Page,
		PageSize:          r.PageSize,
		MaxMatchesPerFile: r.MaxMatchesPerFile,
		MaxTotalMatches:   r.MaxTotalMatches,
		MaxFiles:          r.MaxFiles,
	})
	if err != nil {
		return nil, err
	}

	c.warnings = append(c.warnings, found.Warnings...)
	return &SearchFilesResult{Found: found}, nil
}

// EditFileRequest replaces exact text in a file.
type EditFileRequest struct {
	Scoped
	Path         string  `json:"path" arg:"required"`
	Old          string  `json:"old_string" arg:"required" doc:"Must occur once, unless replace_all"`
	New          *string `json:"new_string" arg:"required"`
	ReplaceAll   bool    `json:"replace_all"`
	DryRun       *bool   `json:"dry_run"`
	ExpectedHash string  `json:"expected_hash" alias:"expected_sha256,if_hash" doc:"The sha256 that read_file gave"`
}

// EditFileResult is the edit, previewed or made.
type EditFileResult struct {
	Reply
	*files.Edit
}

func editFile(c *call, r *EditFileRequest) (*EditFileResult, error) {
	c.recorded = true
	file, err := files.Guard(c.workspace, r.Path)
	if err != nil {
		return nil, err
	}
	if err := checkNotRecord(c, file); err != nil {
		return nil, err
	}

	// The edit goes in a project's doc log if there is one, and always in the tool log.
	p, err := c.project()
	if err != nil && c.named != "" {
		return nil, err
	}

	var edit *files.Edit
	var backup string
	dryRun := valueOr(r.DryRun, true)
	err = c.apply(dryRun, func(plan *store.Plan) (err error) {
		edit, backup, err = r.plan(c, plan, p, file)
		return err
	})
	if err != nil {
		return nil, err
	}

	if !dryRun {
		if backup != "" {
			backup = c.workspace.Abs(backup)
		}
		edit.MarkApplied(backup)
		c.provenance = &provenance{Path: c.workspace.Abs(file), SHA256: edit.Hashes.After, Size: int64(len(edit.New)), Mode: "edit"}
	}

	return &EditFileResult{Edit: edit}, nil
}

func (r *EditFileRequest) plan(c *call, plan *store.Plan, p *projects.Project, file string) (edit *files.Edit, backup string, err error) {
	// The plan reads first, so that a change in between makes it start again.
	_, _ = plan.ReadFile(file)
	edit, err = files.PlanEdit(c.workspace, files.EditOptions{
		Path:         r.Path,
		OldString:    r.Old,
		NewString:    *r.New,
		ReplaceAll:   r.ReplaceAll,
		ExpectedHash: r.ExpectedHash,
	})
	if err != nil || !edit.Changed {
		return edit, "", err
	}

	if backup, err = plan.Backup(file, "edit"); err != nil {
		return nil, "", err
	}
	if err := plan.Write(file, edit.New); err != nil || p == nil {
		return edit, backup, err
	}

	editor := c.editor(p, plan)
	d, isDoc := editor.Owning(file)
	if !isDoc {
		d.Key = file
	}
	if isDoc || docs.IsGoverned(file) {
		remedy := "scribe file edit " + ShellWord(file) + " --old SECRET --new REMOVED --confirm"
		if err := c.screenSecrets(newText{Subject: file, Text: string(edit.New), Before: string(edit.Old), Remedy: remedy}); err != nil {
			return nil, "", err
		}
	}

	return edit, backup, editor.Record(docs.Change{Doc: d, Action: "edit_file", Before: edit.Hashes.Before, After: edit.Hashes.After})
}

// checkNotRecord refuses the files that only ever grow.
func checkNotRecord(c *call, file string) error {
	set, err := c.allLogs()
	if set.OnlyGrows(file) {
		return store.Errorf("LOG_IS_IMMUTABLE", "%s is a log, and entries never change", file).
			WithHint("scribe log append adds an entry; scribe log redact removes a secret")
	}
	return err
}
