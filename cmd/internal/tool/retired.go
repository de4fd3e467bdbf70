package tool

import "scribe/store"

// Retired is a name of the Python Scribe that scribe does not have.
type Retired struct {
	Name    string
	Instead string // What to use in its place.
}

// RetiredTools lists the Python Scribe's tools that have another name here, or no use.
func RetiredTools() []Retired {
	return []Retired{
		{"append_event", "append_entry"},
		{"open_bug", "append_entry with status=bug, and manage_docs with action=create_bug_report for a report"},
		{"open_security", "append_entry with log_type=security and the meta severity, area and impact, " +
			"and manage_docs with action=create_security_report for a report"},
		{"link_fix", "append_entry with closes=ID, where ID is the bug's"},
		{"list_open_cases", "read_doc with action=project_health, which lists the open bugs"},
		{"get_case_status", "query_entries with id=ID, where ID is that of the bug's entry"},
		{"project_health", "read_doc with action=project_health"},
		{"health_check", "scribe_doctor"},
		{"analyze_logs", "query_entries, and scribe verify in a shell to find damaged lines"},
		{"vector_search", "read_doc with query"},
		{"query_reminders", "get_project, whose reply has the reminder that is due"},
		{"configure_reminders", "reminder_config in .scribe/config/scribe.yaml"},
		{"reset_reminders", "reminder_config in .scribe/config/scribe.yaml; a reminder returns by itself after its cooldown"},
		{"authorize_repo_root", "a server that was started as: scribe mcp --allow-root DIR"},
		{"write_barrier", "any tool as it is: a write is on disk before its reply is sent"},
		{"progress_log_projection", "read_recent: the log's file is the only copy"},
		{"backfill_case_registry", "read_doc with action=project_health, which finds the bugs in the files"},
	}
}

// RetiredActions is RetiredTools for the actions of manage_docs.
func RetiredActions() []Retired {
	const health = "the action project_health"
	return []Retired{
		{"quality_check", health},
		{"quality_handoff_check", health},
		{"scaffold_quality_check", health},
		{"stale_cleanup_scan", health},
		{"topology_scan", "the actions list_docs and validate_crosslinks"},
		{"metadata_scan", "the action list_docs"},
		{"metadata_repair", "the action frontmatter_update"},
		{"rehome_doc", "git mv, and then the action create with metadata.register_existing"},
		{"apply_global_changelog", "the action append on the changelog"},
		{"preview_reconciliation", "dry_run on the edit, or scribe report in a shell"},
		{"regenerate_intelligence_exports", "the action search, which needs no export"},
		{"ingestion_manifest_inspect", "the action list_docs"},
	}
}

// Replacement adds to the error for an unknown name what replaces it, if it is
// one of the retired. Otherwise it adds the known names that are near.
func Replacement(unknown *store.Error, name string, retired []Retired, known []string) *store.Error {
	for _, r := range retired {
		if r.Name == name {
			return unknown.WithHint("that was the Python Scribe's; use %s", r.Instead)
		}
	}
	return unknown.WithChoices(name, known)
}
