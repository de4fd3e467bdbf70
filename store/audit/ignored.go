package audit

import (
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/git"
	"scribe/store/internal/checkout"
	"scribe/store/internal/history"
	"scribe/store/internal/layout"
)

// Exclusion is an ignore rule that keeps some of the record out of git.
type Exclusion struct {
	File      string // One of the files that it keeps out.
	Rule      string // Such as `"docs/" in .gitignore:3`.
	OnPurpose bool   // The rule names the record's folder.
	Mendable  bool   // Admit can override it.

	override []string // The patterns that do.
}

// Finding describes the exclusion to a person.
func (e Exclusion) Finding() Finding {
	f := Finding{Code: "RECORD_IGNORED", File: e.File, Line: 1}
	f.Message = "the rule " + e.Rule + " keeps " + e.File + " out of git, so it is neither shared nor proved"

	switch {
	case e.Mendable:
		f.Hint = "scribe doctor --fix"
	case e.OnPurpose:
		f.Hint = "if that is not meant, remove the rule"
	default:
		f.Hint = "narrow that rule, or add an exception after it: scribe cannot override it"
	}
	return f
}

// Exclusions lists the rules that keep the record's files, or the next ones
// that it will have, out of git. Without the git program it finds none.
func (a *Auditor) Exclusions() ([]Exclusion, error) {
	r, err := a.onDisk()
	if err != nil || !r.exists() || !a.git.Exists() || !checkout.HasProgram() {
		return nil, err
	}
	files, err := r.filesToShare()
	if err != nil {
		return nil, err
	}

	input := strings.Join(append([]string{layout.Dir}, files...), "\x00")
	out, err := history.Run(a.workspace.Root(), input, "check-ignore", "--verbose", "-z", "--stdin")
	if err != nil && !history.FoundNothing(err) {
		return nil, nil // Git refuses a path behind a link or in a submodule, where its rules do not reach.
	}
	return exclusionsIn(strings.Split(out, "\x00")), nil
}

// filesToShare lists the files that should be in git, and stands in for those to come.
func (r *record) filesToShare() ([]string, error) {
	files, err := r.allFiles()
	files = slices.DeleteFunc(files, func(file string) bool {
		_, isRegistered := r.registered[file] // Its owner chose its place.
		return isRegistered || (!layout.InRecord(file) && !r.workspace.Exists(file))
	})
	files = append(files, layout.Format, layout.Dir+"/.gitignore", layout.Dir+"/.gitattributes", config.RepoFile(r.workspace))

	for _, log := range r.catalog.Logs {
		if !layout.InRecord(log.Path) && !r.workspace.Exists(log.Path) {
			continue
		}
		files = append(files, log.Path+".archive.md")
		if r.settings.LogLayout == config.PerBranch {
			files = append(files, layout.PartsDir(log.Path)+"/part"+path.Ext(log.Path))
		}
	}
	return files, err
}

// exclusionsIn reads git's answer: a source, a line, a pattern and a path for each match.
func exclusionsIn(fields []string) []Exclusion {
	var found []Exclusion
	isDirIgnored := false // Then git reads no rule inside it.

	for ; len(fields) >= 4; fields = fields[4:] {
		source := fields[0]
		pattern := fields[2]
		file := fields[3]
		if _, isOurs := layout.RootOf(source); isOurs || strings.HasPrefix(pattern, "!") || path.Base(file) == "INDEX.md" {
			continue
		}
		isDirIgnored = isDirIgnored || file == layout.Dir

		e := Exclusion{
			File:      file,
			Rule:      `"` + pattern + `" in ` + source + ":" + fields[1],
			OnPurpose: strings.Contains(pattern, layout.Dir[1:]),
		}
		e.Mendable = !e.OnPurpose && !isDirIgnored && layout.InRecord(file)

		i := slices.IndexFunc(found, func(known Exclusion) bool { return known.Rule == e.Rule && known.Mendable == e.Mendable })
		if i < 0 {
			i = len(found)
			found = append(found, e)
		}
		found[i].override = append(found[i].override, overrideOf(pattern, file)...)
	}
	return found
}

// overrideOf returns the patterns that take a file back in, below Dir. A rule
// that goes by name is undone whole, for the files to come, unless it matches
// any name: that would let in an editor's litter too.
func overrideOf(pattern, file string) []string {
	name := strings.TrimPrefix(pattern, "**/")
	goesByName := !strings.Contains(strings.TrimSuffix(name, "/"), "/")
	if goesByName && strings.Trim(name, "*.") != "" {
		return []string{name}
	}

	if extension := path.Ext(file); extension == ".md" || extension == ".jsonl" {
		return []string{"*/", "*" + extension}
	}
	return []string{"*/", path.Base(file)}
}

// Admit overrides the ignore rules that keep the record out of git by accident,
// as "docs/" does, and returns the exclusions that remain.
func Admit(w *store.Workspace, settings *config.Settings) ([]Exclusion, error) {
	a := &Auditor{workspace: w, settings: settings, git: git.At(w.Root())}
	var tried []string

	// Git names one rule for each file, and another may lie behind it.
	for {
		exclusions, err := a.Exclusions()
		if err != nil {
			return nil, err
		}

		var patterns []string
		for i, e := range exclusions {
			for _, pattern := range e.override {
				if e.Mendable && !slices.Contains(tried, pattern) {
					patterns = append(patterns, pattern)
					tried = append(tried, pattern)
				}
			}
			exclusions[i].Mendable = false
		}

		if len(patterns) == 0 {
			return exclusions, nil
		}
		if err := w.Unignore(patterns...); err != nil {
			return nil, err
		}
	}
}
