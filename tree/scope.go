package tree

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"scribe/tree/internal/git"
	"scribe/tree/internal/ignore"
)

const gitignore = ".gitignore"

// A scope is the ignore rules that git has in force in one folder.
type scope struct {
	rules      *ignore.Rules
	ignoreCase bool
}

// ignores may change the case of path.
func (in scope) ignores(path []byte, nameAt int, isFolder bool) bool {
	if in.ignoreCase {
		ignore.Fold(path)
	}
	return in.rules.Ignores(path, nameAt, isFolder)
}

func (in scope) isGitDir(name string) bool {
	return name == ".git" || (in.ignoreCase && strings.EqualFold(name, ".git"))
}

// inherit returns the rules that reach the root from above, and whether they ignore the root itself.
func (s *scanner) inherit(repo git.Repository) (in scope, ignored bool) {
	in = s.repositoryScope(repo, 0)
	base := 0
	for name := range strings.FieldsFuncSeq(s.lead, func(r rune) bool { return r == '/' }) {
		in = s.pushGitignore(in, filepath.Join(repo.WorkTree, s.lead[:base]), base)
		if in.ignores([]byte(s.lead[:base+len(name)]), base, true) {
			return in, true
		}
		base += len(name) + 1
	}
	return in, false
}

// enter returns the rules for the entries of f. A nested repository starts afresh, as it does for git.
func (s *scanner) enter(f *folder, entries []dirEntry, in scope) scope {
	var hasGit, hasGitignore bool
	for _, e := range entries {
		if e.name[0] == '.' {
			// Where names ignore case, git finds these under any spelling; elsewhere, opening them fails.
			hasGit = hasGit || strings.EqualFold(e.name, ".git")
			hasGitignore = hasGitignore || strings.EqualFold(e.name, gitignore)
		}
	}

	base := len(s.lead) + len(f.path)
	if hasGit && f.path != "" {
		if repo, ok := git.Open(s.absolute(f.path)); ok {
			f.isRepository = true
			in = s.repositoryScope(repo, base)
		}
	}
	if hasGitignore {
		in = s.pushGitignore(in, s.absolute(f.path), base)
	}
	return in
}

func (s *scanner) repositoryScope(repo git.Repository, base int) scope {
	settings := repo.Settings()
	for _, problem := range settings.Problems {
		s.log.addError(UnreadableFile, s.display(problem.Path), problem)
	}

	in := scope{ignoreCase: settings.IgnoreCase}
	for _, path := range settings.ExcludeFiles {
		in = s.push(in, path, base)
	}
	return in
}

func (s *scanner) pushGitignore(in scope, dir string, base int) scope {
	path := filepath.Join(dir, gitignore)
	info, err := os.Lstat(path)
	switch {
	case err == nil && info.IsDir():
		return in
	case err == nil && info.Mode().Type() == fs.ModeSymlink:
		s.log.addError(UnreadableFile, s.display(path), errors.New("git does not read a .gitignore that is a link"))
		return in
	}
	return s.push(in, path, base)
}

func (s *scanner) push(in scope, path string, base int) scope {
	text, err := git.ReadFile(path)
	if err != nil {
		s.log.addError(UnreadableFile, s.display(path), err)
		return in
	}

	var problems []error
	in.rules, problems = in.rules.Push(text, base, in.ignoreCase)
	for _, problem := range problems {
		s.log.addError(MalformedGitignore, s.display(path), problem)
	}
	return in
}

// display returns how a warning names the file at path.
func (s *scanner) display(path string) string {
	workTree := s.absolute(strings.Repeat("../", strings.Count(s.lead, "/")))
	if _, ok := within(workTree, path); !ok {
		return path
	}
	relative, _ := within(s.root, path)
	return relative
}
