// Package where ranks the files that a task will touch. docs/where.md explains the signals.
//
// It works in two rounds. Every file is scored by its terms, its path and its
// history, which the packages index and past read through a cache. Then the best
// few are opened, for their definitions and for the task's phrases.
//
// Nothing is written but the cache, and the answer is the same without it.
package where

import (
	"os"
	"path/filepath"
	"sync"
	"time"

	"scribe/cmd/internal/symbols"
	"scribe/cmd/internal/where/cache"
	"scribe/cmd/internal/where/index"
	"scribe/cmd/internal/where/past"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/git"
	"scribe/store/text"
	"scribe/tree"
)

// Question is a task, and the workspace to find its files in.
type Question struct {
	Task      string
	Limit     int
	Workspace *store.Workspace
	Settings  *config.Settings
	Cache     cache.Folder
	Now       time.Time
	Progress  func(done, total int) // May be nil.
}

// Answer is the files, the best first, and what the record says of them.
type Answer struct {
	Files     []File
	Decisions []Note
	Failures  []Note
	Warnings  []string
}

// File is a file that the task may touch.
type File struct {
	Path    string
	Kind    Kind
	Score   float64
	Why     []string         // The weightiest first. Secrets are masked.
	Symbols []symbols.Symbol // Those that match the task, the best first.
}

// Find answers a question.
func Find(q Question) (Answer, error) {
	t, err := parseTask(text.MaskSecrets(q.Task))
	if err != nil {
		return Answer{}, err
	}
	if q.Cache != "" {
		q.Cache.Sweep()
	}

	// Git reads the history while the files are searched.
	repo := git.At(q.Workspace.Root())
	var commits []past.Commit
	var historyErr error
	var reading sync.WaitGroup
	if repo.Exists() {
		reading.Go(func() { commits, historyErr = past.Read(repo, q.Cache) })
	}
	files, err := q.search(repo, t)
	reading.Wait()
	if err != nil {
		return Answer{}, err
	}

	r, err := readRecord(q.Workspace, q.Settings, files)
	if err != nil {
		return Answer{}, err
	}

	ranking := newRanking(t, files, messagesOf(commits, r, files))
	var answer Answer
	answer.Files = ranking.best(q.Workspace, q.Limit)
	answer.Decisions = r.notes(r.decisions, answer.Files)
	answer.Failures = r.notes(r.failures, answer.Files)
	answer.Warnings = warnings(t, repo, historyErr, files)
	return answer, nil
}

// search counts the task's terms in every file.
func (q Question) search(repo git.Repo, t *task) (fileList, error) {
	paths, err := q.list(repo)
	if err != nil {
		return nil, err
	}

	root, err := os.OpenRoot(q.Workspace.Root())
	if err != nil {
		return nil, store.FileError("open", q.Workspace.Root(), err)
	}
	defer root.Close()

	return index.Search{Root: root, Cache: q.Cache, Terms: &t.set, Now: q.Now, Progress: q.Progress}.Run(paths), nil
}

// list falls back on the files of the map where git cannot be asked. Reading the history then fails too, with a warning.
func (q Question) list(repo git.Repo) ([]string, error) {
	if repo.Exists() {
		paths, err := index.ListWithGit(q.Workspace.Root())
		if err == nil {
			return paths, nil
		}
		if _, historyErr := repo.Ancestry(1); historyErr == nil {
			return nil, err
		}
	}

	settings, err := q.Settings.Tree()
	if err != nil {
		return nil, err
	}
	return index.List(q.Workspace.Root(), tree.Options{Defaults: settings.DefaultIgnores, Ignore: settings.Ignore})
}

// CacheOf returns the cache of a workspace, which is none outside git.
func CacheOf(root string) cache.Folder {
	repo, found := tree.FindRepository(root)
	if !found {
		return ""
	}

	// One work tree may hold several workspaces.
	name := "where"
	if below, err := filepath.Rel(repo.WorkTree, root); err == nil && below != "." {
		name += "-" + text.Hash([]byte(below))[:12]
	}
	return cache.Folder(filepath.Join(repo.GitDir, "scribe", name))
}
