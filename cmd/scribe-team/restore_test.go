package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scribe/store/logs"
)

// restored returns a new folder with the repository restored to it, and verified.
func (f folder) restored() folder {
	f.Helper()
	out := folder{f.TB, f.TempDir(), f.url}
	result := reply[restoreResult](f, "restore", out.dir)
	equal(f, "the restore's error and warnings", result.Error+strings.Join(result.Warnings, "\n"), "")
	out.scribe("verify")
	return out
}

// files returns the contents of the files below a folder whose names end in one of some ways.
func (f folder) files(ends ...string) map[string]string {
	found := map[string]string{}
	check(f, fs.WalkDir(os.DirFS(f.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		for _, end := range ends {
			if err == nil && entry.Type().IsRegular() && strings.HasSuffix(name, end) && !strings.HasPrefix(name, ".scribe/templates/") {
				found[name] = f.read(name)
			}
		}
		return err
	}))
	return found
}

func TestAwkwardTextComesBackByteForByte(t *testing.T) {
	r := newTeam(t).repository("api")
	awkward := func() {
		for _, text := range []string{"nul \x00 byte", `'; DROP TABLE x; -- "q"`, "100% a_b", "two\nlines\r\n", `\. \N \x00`, "tab\t", "bad \xff byte", strings.Repeat("é", 2000)} {
			r.append(progressLog, r.seal(logs.Entry{Time: noon, Emoji: text, Agent: text, Project: "billing", Message: text, Meta: logs.Meta{{Key: text, Value: text}}}).Line)
		}
		mark := r.log(strings.Repeat("x%", logs.MaxEntrySize/2)).ID
		r.append(progressLog, "[?] [2026-03-02 12:00:00 UTC] [Agent: bo] [Project: billing] caf\xe9 in Windows-1252, a raw \x00, no ID "+mark)
	}
	awkward()
	r.append(progressLog, "Prose among the entries.", "  [✅] [2026-03-02 12:00:00 UTC] [Agent: bo] [Project: billing] indented \r")
	r.scribe("rotate", "--confirm")
	awkward()
	r.write(projectDir+"ODD.md", "\xff\xfe#\x00 \x00U\x00\r\x00\n\x00")
	r.write(projectDir+"EMPTY.md", "")
	r.scribe("doc", "create", "twice", "--type", "bug", "--category", "logic", "--title", "Paid twice")
	r.push()
	r.agrees("--json")
	for _, text := range []string{"%", "_", "0% a_", "'; DROP", "two\nlines", `\N`, "café"} {
		equal(t, text+" is found", strings.Contains(r.agrees("--json", "--", text), `"count":0`), false)
	}
	out := r.restored()
	want, got := r.files(".md", "PROJECT.jsonl", "ROTATIONS.jsonl"), out.files(".md", ".jsonl")
	equal(t, "files", len(got), len(want))
	for name, content := range want {
		equal(t, name, got[name], content)
	}
	equal(t, "entries that the restored workspace adds", out.push().Added.Entries, 0)
}

func TestBranchesThatBothRotatedRestoreToOneSoundRecord(t *testing.T) {
	r := newTeam(t).repository("api")
	r.write(".scribe/config/scribe.yaml", "log_layout: per-branch\nlogs:\n  deploys:\n    path: ops/DEPLOYS.md\n")
	r.scribe("log", "append", "shared")
	r.scribe("log", "append", "deployed", "--type", "deploys")
	r.commit()
	for name, clone := range map[string]folder{"left": r.clone(), "right": r.clone()} {
		clone.scribe("log", "append", name)
		clone.push()
		clone.scribe("rotate", "--confirm")
		clone.scribe("log", "append", name+" live")
		clone.push()
	}
	out := r.restored()
	equal(t, "entries", strings.Count(out.scribe("log", "query", "--jsonl", "--type", "all"), "\n"), 6)
	equal(t, "the custom log", out.agrees("--type", "deploys", "--fields", "message"), "deployed\n")
}

func TestRestoreOverwritesOnlyWhenAsked(t *testing.T) {
	r := newTeam(t).repository("api")
	r.log("one")
	r.push()
	out := r.restored()
	equal(t, "files that a second restore writes", len(reply[restoreResult](r, "restore", out.dir).Written), 0)

	const checklist = projectDir + "CHECKLIST.md"
	out.write(checklist, "mine\n")
	check(t, os.Remove(filepath.Join(out.dir, progressLog)))
	r.fails("FILE_EXISTS", "restore", out.dir)
	equal(t, "logs after a refusal", len(out.files("PROGRESS_LOG.md")), 0)

	r.scribe("team", "restore", out.dir, "--keep")
	equal(t, "the kept file", out.read(checklist), "mine\n")
	equal(t, "the missing file", out.read(progressLog), r.read(progressLog))

	backups := reply[restoreResult](r, "restore", out.dir, "--overwrite").Backups
	equal(t, "the replaced file", out.read(checklist), r.read(checklist))
	equal(t, "its backup", out.read(backups+"/"+checklist), "mine\n")
}

func TestRestoreWritesOnlyRecordFilesInsideItsFolder(t *testing.T) {
	team := newTeam(t)
	r := team.repository("api")
	id := r.push().RepoID
	parent := team.folder("reader")
	parent.scribe("init", "outer")
	check(t, os.MkdirAll(filepath.Join(parent.dir, "out"), 0o777))
	check(t, os.Symlink("..", filepath.Join(parent.dir, "out", "link")))
	paths := []string{"../stray.md", filepath.Join(parent.dir, "stray.md"), "link/stray.md", ".git/hooks/stray.md", "stray.sh", ".env"}
	for _, path := range paths {
		team.exec("INSERT INTO team.document_names VALUES ($1, 'billing', $2, 'key', 'custom', 0)", id, path)
		team.exec("INSERT INTO team.document_versions (repository_id, path, sha256, changed_at, content) VALUES ($1, $2, '', now(), 'stray')", id, path)
	}
	team.exec("INSERT INTO team.logs (repository_id, project, type, path, rank, header) VALUES ($1, '', 'x', '../stray.log', 9, 'stray')", id)
	team.exec("INSERT INTO team.records (repository_id, path, sha256, line) VALUES ($1, 'stray.json', '', 'stray')", id)

	equal(t, "warnings", len(reply[restoreResult](parent, "restore", "out", "--repo", "api").Warnings), len(paths)+2)
	for name, content := range parent.files("") {
		if strings.HasPrefix(content, "stray") || (strings.Contains(name, "billing") && !strings.HasPrefix(name, "out/")) {
			t.Errorf("restore wrote %s", name)
		}
	}
	parent.at("out").scribe("verify")
}

func TestRestoreKeepsOutOfAnotherRecordAndUndoesNoRedaction(t *testing.T) {
	team := newTeam(t)
	ours, other := team.repository("ours"), team.repository("other")
	secret := ours.log("secret")
	ours.push()
	ours.fails("REPO_MISMATCH", "restore", other.dir, "--keep")
	ours.scribe("log", "redact", secret.ID, "--reason", "a key")
	ours.fails("REDACTION_NOT_PUSHED", "restore", ".", "--overwrite")
	ours.push()
	ours.scribe("team", "restore", ".", "--overwrite")
	equal(t, "the log has the secret", strings.Contains(ours.read(progressLog), "secret"), false)
}
