package cmd

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
)

const listLine = `{"jsonrpc":"2.0","id":1,"method":"tools/list"}`

// exchangeWith is exchange for one line, and a server with more variables and flags.
func (r repository) exchangeWith(variables []string, line string, flags ...string) []byte {
	r.Helper()
	cmd := r.command("scribe-server", flags...)
	cmd.Env = append(os.Environ(), variables...)
	cmd.Stdin = strings.NewReader(line)
	out, err := cmd.Output()
	if err != nil {
		r.Fatal(err)
	}
	return out
}

func TestTheCoreToolsAreTheDailyLoopInLittleRoom(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	if list := r.exchangeWith(nil, listLine, "--tools", "core"); len(list) > 8000 {
		t.Errorf("tools/list has %d bytes", len(list))
	}

	c := r.connect("", "--tools", "core")
	core := (&tool.Session{Core: true}).ToolNames()
	for _, name := range new(tool.Session).ToolNames() {
		isNamed := regexp.MustCompile(`\b` + name + `\b`).MatchString(c.InitializeResult().Instructions)
		if isNamed && !slices.Contains(core, name) {
			t.Errorf("the instructions name %s, which is no core tool", name)
		}
		if !regexp.MustCompile(`\b` + name + `\b`).MatchString(toolNames) {
			t.Errorf("the help of scribe call lacks %s", name)
		}
	}
	for _, one := range (&tool.Session{Core: true}).Tools() {
		for _, required := range one.Schema().Required {
			if one.Schema().Properties.Get(required) == nil {
				t.Errorf("%s hides %s, which it requires", one.Name, required)
			}
		}
	}

	c.text("append_entry", `{"message": "a", "emoji": "🎯"}`, false, "🎯") // Its schema leaves that argument out.
	refusal := r.exchangeWith(nil, callLine("1", "rotate_log", `{}`), "--tools", "core")
	if !strings.Contains(lookUp(refusal, "error.message"), "scribe call rotate_log") {
		t.Errorf("a tool outside the core gave %s", refusal)
	}
}

func TestTheHintsAreTrue(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	c := r.connect("")
	repeated := map[string]string{
		"set_project":    `{"name": "billing", "description": "Charges"}`,
		"rotate_log":     `{"confirm": true}`,
		"next":           `{"claim": true}`,
		"delete_project": `{"name": "old", "confirm": true}`,
	}
	c.text("set_project", `{"name": "old"}`, false, "")
	c.text("set_project", `{"name": "billing"}`, false, "")
	c.text("append_entry", `{"message": "a"}`, false, "")

	for offered, err := range c.Tools(t.Context(), nil) {
		hints := offered.Annotations
		if err != nil || hints.OpenWorldHint == nil || *hints.OpenWorldHint || hints.DestructiveHint == nil {
			t.Fatalf("%s has the hints %+v, %v", offered.Name, hints, err)
		}
		needsApproval := slices.Contains([]string{"delete_project", "manage_docs", "generate_doc_templates", "edit_file"}, offered.Name)
		if *hints.DestructiveHint != needsApproval || (offered.Name == "read_doc" && !hints.ReadOnlyHint) {
			t.Errorf("%s has the hints %+v", offered.Name, hints)
		}
		if hints.ReadOnlyHint || !hints.IdempotentHint {
			continue
		}

		c.text(offered.Name, repeated[offered.Name], false, "")
		r.commit("Once")
		c.result(offered.Name, repeated[offered.Name])
		if status := r.must("git", "status", "--porcelain"); status != "" {
			t.Errorf("the same %s again changed:\n%s", offered.Name, status)
		}
	}
}

// plainNames need no description. Nor does an argument that lists its choices.
const plainNames = "agent agents repo_root project project_name name author description tags status emoji message reason task " +
	"timestamp_utc include_metadata page page_size page_number confirm dry_run content section start_line end_line line depth " +
	"path pattern glob regex multiline case_insensitive case_sensitive context_lines new_string replace_all " +
	"start_chunk max_chunks max_matches max_matches_per_file max_total_matches max_files " +
	"log_type log_types rotate_all threshold_entries archive_path rotation_id"

func TestEveryArgumentIsDescribedOrPlain(t *testing.T) {
	var check func(owner string, properties args.Object)
	check = func(owner string, properties args.Object) {
		for _, m := range properties {
			hasWords := func(path string) bool { return lookUp(m.Value, path) != "absent" }
			isDescribed := hasWords("description") || hasWords("enum") || hasWords("items.enum")
			if !isDescribed && !slices.Contains(strings.Fields(plainNames), m.Key) {
				t.Errorf("%s.%s needs a description", owner, m.Key)
			}
			inner, _ := args.ParseObject(json.RawMessage(lookUp(m.Value, "properties")))
			check(owner+"."+m.Key, inner)
		}
	}
	for _, one := range new(tool.Session).Tools() {
		check(one.Name, one.Schema().Properties)
	}
}

func TestWhatReplacesARetiredNameExists(t *testing.T) {
	session := &tool.Session{Now: time.Now}
	docs, _ := session.Lookup("manage_docs")
	known := strings.Join(slices.Concat(session.ToolNames(), docs.Arguments()), " ") + string(args.Marshal(docs.Schema())) +
		" log_type reminder_config"

	for _, retired := range slices.Concat(tool.RetiredTools(), tool.RetiredActions()) {
		for _, name := range regexp.MustCompile(`[a-z]+(_[a-z]+)+`).FindAllString(retired.Instead, -1) {
			if !strings.Contains(known, name) {
				t.Errorf("%s is to be replaced by %s, which does not exist", retired.Name, name)
			}
		}
	}
	for _, retired := range tool.RetiredTools() {
		if _, err := session.Lookup(retired.Name); err == nil || !strings.Contains(tool.Failure(err).Suggestion, retired.Instead) {
			t.Errorf("%s gives %v", retired.Name, err)
		}
	}
}

func TestAServerInAnUnrelatedFolderFollowsClaudeCode(t *testing.T) {
	t.Parallel()
	project := newRepository(t)
	linked := repository{t, filepath.Join(t.TempDir(), "linked")}
	project.must("git", "worktree", "add", "--quiet", linked.dir)
	plain := repository{t, t.TempDir()}
	clone := repository{t, t.TempDir()}
	clone.must("git", "init", "--quiet")
	other := newRepository(t)

	for i, c := range []struct {
		start, want repository
		flags       []string
	}{
		{start: plain, want: project},
		{start: clone, want: project},
		{start: linked, want: linked},
		{start: other, want: other},
		{start: plain, want: other, flags: []string{"-C", other.dir}},
	} {
		name := fmt.Sprint("p", i)
		call := callLine("1", "set_project", `{"name": "`+name+`"}`)
		c.start.exchangeWith([]string{"CLAUDE_PROJECT_DIR=" + project.dir}, call, c.flags...)
		c.want.read(".scribe/docs/dev_plans/" + name + "/PROGRESS_LOG.md")
	}
	for _, unrelated := range []repository{plain, clone} {
		if _, err := os.Stat(filepath.Join(unrelated.dir, ".scribe")); err == nil {
			t.Errorf("a record was made in %s", unrelated.dir)
		}
	}
}

func TestAReplySaysWhenItWorkedInAnotherWorktree(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	linked := filepath.Join(t.TempDir(), "linked")
	r.must("git", "worktree", "add", "--quiet", linked)
	c := r.connect("")

	there := fmt.Sprintf(`"repo_root": %q`, linked)
	const note = "linked, not in the server's own folder"
	c.text("append_entry", `{"message": "a", `+there+`}`, false, note)
	c.text("append_entry", `{"message": "a", "format": "compact", `+there+`}`, false, `"worked_in"`)
	c.text("manage_docs", `{"action": "append", "doc": "architecture", "content": "a", `+there+`}`, false, note)
	c.text("set_project", `{"name": "billing", "agent": "ana", `+there+`}`, false, note)
	c.text("rotate_log", `{"confirm": true, "agent": "ana"}`, false, note)

	if text := c.text("append_entry", `{"message": "a", "agent": "bo"}`, false, ""); strings.Contains(text, "worked in") {
		t.Errorf("a write at home gave %s", text)
	}
}

func TestOnlyTheFirstReplySaysThatTheDatabaseIsNotWritten(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	call := callLine("1", "append_entry", `{"message": "a"}`) + "\n"
	out := r.exchangeWith([]string{"SCRIBE_STORAGE_BACKEND=postgres"}, call+strings.Replace(call, "1", "2", 1))

	first, second, _ := strings.Cut(string(out), "\n")
	if !strings.Contains(first, "scribe team push") || strings.Contains(second, "scribe team push") || r.messages()["a"] != 2 {
		t.Errorf("the replies are %s", out)
	}
}
