package cmd

import (
	"maps"
	"os"
	"strings"
	"testing"

	"scribe/cmd/internal/promisetest"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func TestTheInterfaceOnlyGrows(t *testing.T) {
	env := shell.New()
	lines := promisetest.Interface{}
	lines.AddFlags("scribe", env.GlobalFlags())
	lines.AddCommands(root(env))
	for _, one := range env.Session.Tools() {
		for _, argument := range one.Arguments() {
			lines["argument "+one.Name+" "+argument] = true
		}
	}

	for name, result := range map[string]tool.Result{
		"set_project":               &tool.SetProjectResult{},
		"get_project":               &tool.ProjectResult{},
		"list_projects":             &tool.ListProjectsResult{},
		"delete_project":            &tool.DeleteProjectResult{},
		"restore":                   &tool.RestoreProjectResult{},
		"append_entry":              &tool.AppendResult{},
		"query_entries":             &tool.EntriesResult{},
		"log.decisions":             &tool.DecisionsResult{},
		"log.show":                  &tool.EntryResult{},
		"redact":                    &tool.RedactResult{},
		"rotate_log":                &tool.RotateResult{},
		"get_rotation_history":      &tool.HistoryResult{},
		"verify_rotation_integrity": &tool.VerifyRotationResult{},
		"docs.edit":                 &tool.EditResult{},
		"docs.batch":                &tool.BatchResult{},
		"docs.show":                 &tool.ShowResult{},
		"docs.list":                 &tool.DocsResult{},
		"docs.sections":             &tool.SectionsResult{},
		"docs.items":                &tool.ItemsResult{},
		"docs.links":                &tool.LinksResult{},
		"docs.search":               &tool.SearchResult{},
		"docs.health":               &tool.HealthResult{},
		"generate_doc_templates":    &tool.GenerateResult{},
		"templates":                 &tool.TemplatesResult{},
		"get_codebase_structure":    &tool.TreeResult{},
		"read_file":                 &tool.ReadFileResult{},
		"search":                    &tool.SearchFilesResult{},
		"edit_file":                 &tool.EditFileResult{},
		"next":                      &tool.NextResult{},
		"prime":                     &tool.PrimeResult{},
		"why":                       &tool.WhyResult{},
		"where":                     &tool.WhereResult{},
		"accept":                    &tool.AcceptResult{},
		"verify":                    &tool.VerifyResult{},
		"report":                    &tool.ReportResult{},
		"install":                   &tool.InstallResult{},
		"scribe_doctor":             &tool.DoctorResult{},
		"run":                       &tool.RunResult{},
	} {
		lines.AddReply(name, result)
	}

	lines.Check(t, "../testdata/interface.txt", *update)
}

// testdata/format-1 was written by the release that fixed format 1. It is never
// written again: every later release must open it whole.
func TestAWorkspaceOfFormat1OpensWhole(t *testing.T) {
	t.Parallel()
	r := repository{t, t.TempDir()}
	if err := os.CopyFS(r.dir, os.DirFS("../testdata/format-1")); err != nil {
		t.Fatal(err)
	}
	r.must("git", "init", "--quiet")
	r.commit("Start")

	want := map[string]int{
		"Retry failed charges": 1, "a | b; c=d\n] \\n 第一 ": 1, "Refunds are paid twice": 1, "Use a queue": 1, "Written to a part": 1, "支付网关超时": 1,
	}
	if got := r.messages("--all-projects"); !maps.Equal(got, want) {
		t.Errorf("the entries are %#v", got)
	}

	for _, c := range []struct{ command, path, want string }{
		{"verify", "checked", `{"projects":2,"entries":11,"archives":1,"documents":10}`},
		{"verify", "tombstones.#", "2"},
		{"log query queue", "entries.0.status", "plan"},
		{"log query 第一", "entries.0.agent", "b]o"},
		{"log --type decisions", "count", "1"},
		{"project show", "project.tags", `["api","q3"]`},
		{"project show", "project.meta.docs.core_docs_with_drift", `["architecture","checklist"]`},
		{"doc checklist", "items.1.proof", "agreed in review"},
		{"doc show readme", "content", "# Shop\n"},
		{"rotate history", "rotations.0.custom_metadata.release", "1.0"},
		{"status", "open_bug_count", "2"},
		{"template refresh", "seeded.#", "9"},
		{"project restore old", "project.total_entries", "1"},
		{"rotate --confirm", "rotations.0.sequence_number", "2"},
		{"verify --base HEAD", "ok", "true"},
	} {
		if got := lookUp([]byte(r.must("scribe", append(strings.Fields(c.command), "--json")...)), c.path); got != c.want {
			t.Errorf("%s: %s is %s, not %s", c.command, c.path, got, c.want)
		}
	}
}
