// Package git finds repositories and reads the settings that decide what they ignore, without running git.
package git

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// A Repository is a work tree and the folders that hold its metadata.
type Repository struct {
	WorkTree  string
	GitDir    string // this work tree's own: HEAD, config.worktree
	CommonDir string // shared by linked worktrees: config, info/exclude
}

// Find returns the repository whose work tree holds the absolute path dir.
func Find(dir string) (Repository, bool) {
	for {
		if repo, ok := Open(dir); ok {
			return repo, true
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return Repository{}, false
		}
		dir = parent
	}
}

// Open returns the repository whose work tree starts at dir. A stray .git does not make one.
func Open(dir string) (Repository, bool) {
	gitDir := filepath.Join(dir, ".git")
	if target, ok := strings.CutPrefix(readLine(gitDir), "gitdir: "); ok {
		gitDir = resolve(dir, target)
	}

	repo := Repository{WorkTree: dir, GitDir: gitDir, CommonDir: gitDir}
	if common := readLine(filepath.Join(gitDir, "commondir")); common != "" {
		repo.CommonDir = resolve(gitDir, common)
	}

	if !repo.hasHead() || !isFolder(repo.CommonDir, "objects") || !isFolder(repo.CommonDir, "refs") {
		return Repository{}, false
	}
	return repo, true
}

func (r Repository) head() string { return readLine(filepath.Join(r.GitDir, "HEAD")) }

func (r Repository) hasHead() bool {
	const sha1Digits = 40
	head := r.head()
	if ref, ok := strings.CutPrefix(head, "ref:"); ok {
		return strings.HasPrefix(strings.TrimSpace(ref), "refs/")
	}
	return len(head)-len(strings.TrimLeft(head, "0123456789abcdefABCDEF")) >= sha1Digits
}

func isFolder(dir, name string) bool {
	info, err := os.Stat(filepath.Join(dir, name))
	return err == nil && info.IsDir()
}

// resolve reads path from dir. It leaves ".." to the system, which knows about links.
func resolve(dir, path string) string {
	if !filepath.IsAbs(path) {
		path = dir + string(filepath.Separator) + path
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return filepath.Clean(path)
}

func readLine(path string) string {
	text, _ := ReadFile(path) // What cannot be read marks no repository.
	return strings.TrimRight(text, "\r\n")
}

// ReadFile returns the text of one of git's files, which is empty if there is no such file. It refuses
// pipes and devices, which could block for ever.
func ReadFile(path string) (string, error) {
	const maxSize = 100 << 20 // git's own limit for an ignore file
	if path == os.DevNull {
		return "", nil
	}

	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return "", nil
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", errors.New("not a regular file")
	case info.Size() > maxSize:
		return "", errors.New("larger than 100 MiB")
	}

	// The file may have become a pipe since it was looked at.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return "", err
	}
	defer file.Close()

	data := make([]byte, info.Size())
	n, err := io.ReadFull(file, data)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return string(data[:n]), err
}
