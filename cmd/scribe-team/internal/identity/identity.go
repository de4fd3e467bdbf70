// Package identity tells which repository a workspace is a clone of.
//
// The answer never depends on a remote's URL or a folder's name. It is the
// first of: what File says; a hash of the first commit and the workspace's
// place in the work tree; for a shallow clone, the one repository in the
// database that has this one's project records.
package identity

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"path/filepath"
	"strings"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store"
	"scribe/store/git"
	"scribe/store/projects"
	"scribe/store/text"
)

// File pins the identity. It is meant to be committed.
const File = store.Dir + "/team-id"

const length = 32

// Of returns a workspace's identity, or "" if it has no commit and no File.
func Of(ctx context.Context, db database.Querier, w *store.Workspace, registry projects.Registry) (string, error) {
	if id, err := Pinned(w); id != "" || err != nil {
		return id, err
	}

	repo := git.At(w.Root())
	if !repo.Exists() {
		return "", nil
	}

	commit, folder, err := repo.Origin()
	if failure, ok := errors.AsType[*store.Error](err); ok && failure.Code == "SHALLOW_CLONE" {
		if id, err := ByRecords(ctx, db, w, registry); id != "" || err != nil {
			return id, err
		}
		return "", failure.WithHint("push once from a full clone, or commit %s, or run %s", File, failure.Hint)
	}
	if err != nil || commit == "" {
		return "", err
	}
	return text.Hash([]byte(commit + "\n" + folder))[:length], nil
}

// Pinned returns the identity that File holds, or "" if there is no such file.
func Pinned(w *store.Workspace) (string, error) {
	content, _, err := w.ReadText(File)
	if store.IsMissing(err) {
		return "", nil
	}

	id := strings.TrimSpace(string(content))
	if err == nil && (len(id) != length || strings.Trim(id, "0123456789abcdef") != "") {
		return "", store.Errorf("CONFIG_ERROR", "%s should hold %d hexadecimal digits, not %.40q", File, length, id).
			WithHint("scribe team status shows each repository's identity")
	}
	return id, err
}

// ByRecords returns the one repository that has this one's projects, or "".
// It relies on the time in each line of a PROJECT.jsonl, which is to the
// millisecond: only a copy of a repository has the same line.
func ByRecords(ctx context.Context, db database.Querier, w *store.Workspace, registry projects.Registry) (string, error) {
	all, err := registry.All()
	if err != nil {
		return "", err
	}

	var hashes []string
	for _, p := range all {
		records, err := w.Records(p.RecordFile())
		if err != nil {
			return "", err
		}
		for _, record := range records {
			hashes = append(hashes, text.Hash(record.JSON))
		}
	}

	ids, err := database.Column[string](ctx, db, `SELECT DISTINCT repository_id FROM team.records WHERE sha256 = ANY ($1)`, hashes)
	if len(ids) != 1 {
		return "", err
	}
	return ids[0], err
}

// Create writes a random identity to File, unless another process has just
// written one, and returns the one that counts.
func Create(w *store.Workspace) (id string, err error) {
	err = w.Update([]string{File}, func(tx *store.Tx) (err error) {
		if id, err = Pinned(w); id != "" || err != nil {
			return err
		}
		id = text.Hash([]byte(rand.Text()))[:length]
		return tx.Write(File, []byte(id+"\n"))
	})
	return id, err
}

// Name suggests what to call a repository: the last word of its origin's URL,
// which is never a password, or else its folder.
func Name(w *store.Workspace) string {
	url, _ := git.At(w.Root()).Config("remote.origin.url") // Without git or a remote, it is empty.
	url, _, _ = strings.Cut(url, "?")
	url = strings.TrimRight(strings.TrimSuffix(strings.TrimRight(url, `/\`), ".git"), `/\.`)
	return database.Text(cmp.Or(url[strings.LastIndexAny(url, `/\:@`)+1:], filepath.Base(w.Root())))
}
