package view

import (
	"strconv"
	"strings"

	"scribe/cmd/internal/tool"
	"scribe/store/files"
)

func (p *page) tree(r *tool.TreeResult) {
	p.WriteString(r.XML)
}

func (p *page) file(r *tool.ReadFileResult) {
	if r.Mode == files.Outline {
		p.outline(r)
		return
	}

	scan := r.Scan
	if p.hasReader() || r.Mode == files.ScanOnly {
		facts := p.format("%s, %s, %s, %s line ends, %s", tool.Count(int(scan.ByteSize), "byte"), tool.Count(scan.LineCount, "line"),
			scan.Encoding, scan.NewlineType, tool.Count(scan.ChunkCount, "chunk"))
		p.line("%s  %s", p.paint(bold, scan.RepoRelativePath), p.painted(faint, facts))
		p.line("%s", p.dim("sha256: "+scan.SHA256))
	}
	if r.Present && (p.Client || r.Mode == files.ScanOnly) {
		p.line("%s", p.dim("frontmatter: "+tool.Count(r.LineCount, "line")+", which the line numbers of document edits leave out"))
	}

	chunks := r.Chunks
	if r.Chunk != nil {
		chunks = []files.Chunk{*r.Chunk}
	}
	for _, chunk := range chunks {
		if p.hasReader() || p.Numbers {
			p.numbered(chunk.Content, chunk.LineStart)
		} else {
			p.text(chunk.Content)
		}
	}

	p.lines(r.Matches)
	if r.TotalMatches != nil && *r.TotalMatches == 0 && p.hasReader() {
		p.line("%s", p.dim("No line matches."))
	}
}

// outline prints a line for each symbol, indented below those that enclose it.
func (p *page) outline(r *tool.ReadFileResult) {
	const deepest = 8

	if p.hasReader() {
		facts := tool.Count(r.Scan.LineCount, "line") + ", " + tool.Count(len(r.Symbols), "symbol")
		p.line("%s  %s", p.paint(bold, r.Scan.RepoRelativePath), p.dim(facts))
	}

	digits := len(strconv.Itoa(r.Scan.LineCount))
	var enclosing []files.Symbol
	for _, symbol := range r.Symbols {
		for len(enclosing) > 0 && !encloses(enclosing[len(enclosing)-1], symbol) {
			enclosing = enclosing[:len(enclosing)-1]
		}

		lines := padded(p.paint(green, strconv.Itoa(symbol.Line)+"-"+strconv.Itoa(symbol.EndLine)), 2*digits+1)
		kind := padded(p.dim(symbol.Kind), len("interface"))
		p.line("%s  %s  %s%s", lines, kind, spaces(2*min(len(enclosing), deepest)), p.signature(symbol))
		enclosing = append(enclosing, symbol)
	}
}

func encloses(outer, inner files.Symbol) bool {
	if outer.Name == inner.Parent {
		return inner.EndLine <= outer.EndLine
	}
	return outer.Line < inner.Line && inner.EndLine < outer.EndLine
}

// signature makes the name stand out, and adds it where the signature lacks it.
func (p *page) signature(symbol files.Symbol) marked {
	head, _, _ := strings.Cut(symbol.Signature, symbol.Name+"(")
	if head == symbol.Signature {
		head, _, _ = strings.Cut(symbol.Signature, symbol.Name)
	}
	if head == symbol.Signature {
		return p.format("%s … %s", symbol.Signature, p.paint(bold, symbol.Name))
	}
	return p.format("%s%s%s", head, p.paint(bold, symbol.Name), symbol.Signature[len(head)+len(symbol.Name):])
}

// lines prints matches as grep does: ":" after the number of a match, "-" for context.
func (p *page) lines(matches []files.Match) {
	for i, m := range matches {
		if i > 0 && (len(m.Before) > 0 || len(matches[i-1].After) > 0) {
			p.line("%s", p.dim("--"))
		}

		own := strings.Split(m.Line, "\n")
		p.matchLines(m, m.Before, m.LineNumber-len(m.Before), "-")
		p.matchLines(m, own, m.LineNumber, ":")
		p.matchLines(m, m.After, m.LineNumber+len(own), "-")
	}
}

// matchLines prints some lines of a match, each after its file and number where those are known.
func (p *page) matchLines(m files.Match, lines []string, first int, separator string) {
	for i, text := range lines {
		if m.File != "" {
			p.WriteString(string(p.paint(magenta, m.File)) + separator)
		}
		if m.LineNumber > 0 {
			p.WriteString(string(p.paint(green, strconv.Itoa(first+i))) + separator)
		}
		p.text(text + "\n")
	}
}

func (p *page) matches(r *tool.SearchFilesResult) {
	p.lines(r.Matches)
	for _, file := range r.Files {
		p.line("%s", file)
	}
	for _, count := range r.Counts {
		p.line("%s:%d", p.paint(magenta, count.File), count.Count)
	}

	if p.hasReader() {
		found := tool.Count(r.TotalMatches, "matching line") + " in " + tool.Count(r.FilesWithMatches, "file")
		p.line("%s", p.painted(faint, p.format("%s; %d searched, %d skipped.", found, r.FilesSearched, r.FilesSkipped)))
	}
}

func (p *page) fileEdited(r *tool.EditFileResult) {
	if r.Preview != nil {
		p.diff(r.Preview.Diff)
		return
	}

	p.done("Made %s in %s", tool.Count(r.Applied.ReplacementsMade, "replacement"), r.Path)
	p.backups(r.Applied.BackupPath)
	if p.Client {
		p.line("sha256: %s", r.Hashes.After)
	}
}
