package tool

import "strings"

// coreArguments returns the arguments that a tool shows in a core session, or nil
// if that offers no such tool. The tool takes all its other arguments too.
func coreArguments(name string) []string {
	shown, isCore := map[string]string{
		"set_project":   "name root description",
		"prime":         "project",
		"next":          "project claim release",
		"where":         "task n",
		"why":           "path",
		"append_entry":  "project message status why meta supersedes closes about next",
		"read_recent":   "project n",
		"query_entries": "project message all_text start status limit page id decisions",
		"read_doc":      "project action doc section start_line query",
		"manage_docs":   "project action doc doc_name section content start_line end_line patch patch_source_hash metadata dry_run",
	}[name]
	if !isCore {
		return nil
	}
	return strings.Fields("agent format repo_root " + shown)
}
