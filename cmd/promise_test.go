package cmd

import (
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
