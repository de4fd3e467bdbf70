package store

import (
	"bytes"
	"path"
	"slices"
	"strings"
)

// ignoreRules keep what is local or fleeting out of git.
var ignoreRules = []string{"/state/", "/vectors/", "/backups/", "*.lock", "*.tmp", "TOOL_LOG.jsonl", "TOOL_LOG.jsonl.*"}

// attributeRules name each live log in full, so that none matches an archive
// or a document. Git falls back to its own merge where no "scribe" driver is
// registered.
var attributeRules = []string{
	"*.md merge=scribe",
	"PROGRESS_LOG.md merge=union",
	"DOC_LOG.md merge=union",
	"SECURITY_LOG.md merge=union",
	"BUG_LOG.md merge=union",
	"*.jsonl merge=union",
}

// MergeByUnion makes git merge a file of lines by keeping both sides' lines.
func (w *Workspace) MergeByUnion(file string) error {
	dir, name := path.Split(file)
	covered := path.Ext(name) == ".jsonl" || slices.Contains(attributeRules, name+" merge=union")
	if covered && strings.HasPrefix(file, Dir+"/") {
		return nil
	}
	if folder := olderProjectFolder(file); covered && folder != "" {
		return w.addRules(folder+".gitattributes", attributeRules...)
	}
	return w.addRules(dir+".gitattributes", gitPattern(name)+" merge=union")
}

// olderProjectFolder returns, with its slash, the project's folder that a file
// outside Dir lies in, or "". Such a folder gets all its rules for git at once,
// so that two branches write the same ones.
func olderProjectFolder(file string) string {
	before, below, found := strings.Cut(file, "dev_plans/")
	if slug, _, isInside := strings.Cut(below, "/"); found && isInside {
		return before + "dev_plans/" + slug + "/"
	}
	return ""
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
	pattern, ok := strings.CutSuffix(rule, " merge=union")
	name = strings.NewReplacer("[[:space:]]", " ", `\\`, `\`, `\`, "").Replace(strings.TrimPrefix(pattern, "/"))
	return name, ok && strings.HasPrefix(pattern, "/")
}

// gitPattern matches one name in the folder of the file that holds the rule.
func gitPattern(name string) string {
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, " ", "[[:space:]]", "\t", "?", "\n", "?")
	return "/" + escape.Replace(name)
}

// addRules appends to a file those of the lines that it lacks.
func (w *Workspace) addRules(file string, rules ...string) error {
	if content, err := w.withRules(file, rules); err != nil || content == nil {
		return err
	}
	release, err := w.lock([]string{stateLockFor("rules")})
	if err != nil {
		return err
	}
	defer release()
	content, err := w.withRules(file, rules)
	if err != nil || content == nil {
		return err
	}
	tx := &Tx{w: w, locked: []string{"rules"}}
	defer tx.discard()
	if err := tx.Write(file, content); err != nil {
		return err
	}
	return tx.commit()
}

// withRules returns the file's content with the rules added, or nil if it has
// them all.
func (w *Workspace) withRules(file string, rules []string) ([]byte, error) {
	old, form, err := w.ReadText(file)
	if err != nil && !IsMissing(err) {
		return nil, err
	}
	eol := "\n"
	if bytes.Contains(old, []byte("\r\n")) {
		eol = "\r\n"
	}
	lines := strings.Split(strings.ReplaceAll(string(old), "\r\n", "\n"), "\n")
	missing := slices.DeleteFunc(slices.Clone(rules), func(rule string) bool { return slices.Contains(lines, rule) })
	if len(missing) == 0 {
		return nil, nil
	}
	if len(old) > 0 && !bytes.HasSuffix(old, []byte("\n")) {
		old = append(old, eol...)
	}
	return form.Encode(append(old, strings.Join(missing, eol)+eol...))
}

// LacksRules lists those of the workspace's git files that Prepare would add to.
func (w *Workspace) LacksRules() []string {
	var files []string
	if content, _ := w.withRules(Dir+"/.gitignore", ignoreRules); content != nil {
		files = append(files, Dir+"/.gitignore")
	}
	if content, _ := w.withRules(Dir+"/.gitattributes", attributeRules); content != nil {
		files = append(files, Dir+"/.gitattributes")
	}
	return files
}

// ignoreLocks keeps out of git the locks, and the temporary files beside them,
// that the workspace's own ignore rules do not reach.
func (w *Workspace) ignoreLocks(locks []string) error {
	for _, name := range locks {
		if strings.HasPrefix(name, Dir+"/") {
			continue
		}
		dir, base := path.Split(name)
		pattern := gitPattern(base)
		if folder := olderProjectFolder(name); folder != "" {
			dir = folder
			pattern = "*.lock"
		}
		if err := w.addRules(dir+".gitignore", pattern, tempPattern); err != nil {
			return err
		}
	}
	return nil
}
