package store

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"scribe/store/internal/layout"
)

// ignoreRules keep what is local or fleeting out of git.
func ignoreRules() []string {
	var rules []string
	for _, dir := range []string{layout.State, layout.Vectors, layout.Backups} {
		rules = append(rules, "/"+path.Base(dir)+"/")
	}
	return append(rules, "*.lock", "*.tmp", layout.ToolLog, layout.ToolLog+".*", pythonDatabaseRule)
}

// The Python Scribe's database may hold the entries of every repository on the
// machine. The rule also covers SQLite's files beside it.
const (
	pythonDatabase     = Dir + "/scribe.db"
	pythonDatabaseRule = "/scribe.db*"
)

const unionMerge = " merge=union"

// attributeRules name each live log in full, so that none matches an archive
// or a document. Git falls back to its own merge where no "scribe" driver is
// registered.
func attributeRules() []string {
	rules := []string{"*.md merge=scribe"}
	for _, name := range layout.ProjectLogs() {
		rules = append(rules, name+unionMerge)
	}
	return append(rules, "*.jsonl"+unionMerge)
}

// MergeByUnion makes git merge a file of lines by keeping both sides' lines.
func (w *Workspace) MergeByUnion(file string) error {
	dir, name := path.Split(file)
	hasUsualRule := path.Ext(name) == ".jsonl" || slices.Contains(layout.ProjectLogs(), name)
	if hasUsualRule && layout.InRecord(file) {
		return nil
	}

	// A project outside Dir gets all its rules at once, so that two branches write the same ones.
	if folder := layout.OlderProjectFolder(file); hasUsualRule && folder != "" {
		return w.addRules(folder+"/.gitattributes", attributeRules()...)
	}
	return w.addRules(dir+".gitattributes", gitPattern(name)+unionMerge)
}

// MergeByDriver sends the documents of one name, below a folder outside Dir, to
// scribe's merge driver.
func (w *Workspace) MergeByDriver(dir, name string) error {
	return w.addRules(dir+"/.gitattributes", name+" merge=scribe")
}

// MergeIndex keeps a generated list of files from being what conflicts. It
// merges by union, or where merges must do without attributes, stays out of git.
func (w *Workspace) MergeIndex(file string) error {
	if w.index == nil {
		return w.MergeByUnion(file)
	}
	dir, name := path.Split(file)
	return w.addRules(dir+".gitignore", gitPattern(name))
}

// Ignore adds rules to the .gitignore at the top of the workspace.
func (w *Workspace) Ignore(rules ...string) error {
	return w.addRules(".gitignore", rules...)
}

// NameInUnionRule returns the file that MergeByUnion wrote a rule for.
func NameInUnionRule(rule string) (name string, ok bool) {
	pattern, ok := strings.CutSuffix(rule, unionMerge)
	name = strings.NewReplacer("[[:space:]]", " ", `\\`, `\`, `\`, "").Replace(strings.TrimPrefix(pattern, "/"))
	return name, ok && strings.HasPrefix(pattern, "/")
}

// gitPattern matches one name in the folder of the file that holds the rule.
func gitPattern(name string) string {
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, " ", "[[:space:]]", "\t", "?", "\n", "?")
	return "/" + escape.Replace(name)
}

// Unignore has git take in files below Dir that a rule further up ignores. The
// patterns go first in Dir's own .gitignore, whose other rules then still hold.
func (w *Workspace) Unignore(patterns ...string) error {
	rules := make([]string, len(patterns))
	for i, pattern := range patterns {
		rules[i] = "!" + pattern
	}
	return w.changeRules(Dir+"/.gitignore", rules, true)
}

// addRules appends to a file those of the lines that it lacks.
func (w *Workspace) addRules(file string, rules ...string) error {
	return w.changeRules(file, rules, false)
}

func (w *Workspace) changeRules(file string, rules []string, first bool) error {
	if content, err := w.withRules(file, rules, first); err != nil || content == nil {
		return err
	}
	if _, err := w.resolveInPlace(file); err != nil {
		return err // Git does not read its rules through a link either.
	}

	tx := &Tx{w: w, locked: []string{"rules"}, locks: []string{stateLockFor("rules")}}
	release, err := w.lock(tx.locks)
	if err != nil {
		return err
	}
	defer release()
	defer tx.discard()

	content, err := w.withRules(file, rules, first)
	if err != nil || content == nil {
		return err
	}
	if err := tx.Write(file, content); err != nil {
		return err
	}
	return tx.commit()
}

// withRules returns the file's content with the rules added, or nil if it has
// them all.
func (w *Workspace) withRules(file string, rules []string, first bool) ([]byte, error) {
	old, form, err := w.ReadText(file)
	if err != nil && !IsMissing(err) {
		return nil, err
	}

	lines := strings.Split(strings.ReplaceAll(string(old), "\r\n", "\n"), "\n")
	missing := slices.DeleteFunc(slices.Clone(rules), func(rule string) bool { return slices.Contains(lines, rule) })
	if len(missing) == 0 {
		return nil, nil
	}

	eol := "\n"
	if bytes.Contains(old, []byte("\r\n")) {
		eol = "\r\n"
	}
	added := []byte(strings.Join(missing, eol) + eol)
	if first {
		return form.Encode(append(added, old...))
	}
	if len(old) > 0 && !bytes.HasSuffix(old, []byte("\n")) {
		old = append(old, eol...)
	}
	return form.Encode(append(old, added...))
}

// LacksRules lists those of the workspace's git files that lack a rule which it needs. Prepare adds them.
func (w *Workspace) LacksRules() []string {
	needed := ignoreRules()
	if !w.Exists(pythonDatabase) && !w.Exists(pythonDatabase+"-wal") {
		// Release 1 did not write this one, and its workspaces are sound.
		needed = slices.DeleteFunc(needed, func(rule string) bool { return rule == pythonDatabaseRule })
	}

	var files []string
	if content, _ := w.withRules(Dir+"/.gitignore", needed, false); content != nil {
		files = append(files, Dir+"/.gitignore")
	}
	if content, _ := w.withRules(Dir+"/.gitattributes", attributeRules(), false); content != nil {
		files = append(files, Dir+"/.gitattributes")
	}
	return files
}

// ignoreLocks keeps out of git the locks, and the temporary files beside them,
// that the workspace's own ignore rules do not reach.
func (w *Workspace) ignoreLocks(locks []string) error {
	for _, name := range locks {
		if layout.InRecord(name) {
			continue
		}

		dir, base := path.Split(name)
		pattern := gitPattern(base)
		if folder := layout.OlderProjectFolder(name); folder != "" {
			dir = folder + "/"
			pattern = "*.lock"
		}
		if err := w.addRules(dir+".gitignore", pattern, tempPattern); err != nil {
			return err
		}
	}
	return nil
}
