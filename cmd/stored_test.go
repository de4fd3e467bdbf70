package cmd

import (
	"maps"
	"os"
	"strings"
	"testing"
)

// The workspaces of these tests were each written by a release. They are never
// written again: every later release must open them whole.

func openStored(t *testing.T, name string) repository {
	r := repository{t, t.TempDir()}
	if err := os.CopyFS(r.dir, os.DirFS("../testdata/"+name)); err != nil {
		t.Fatal(err)
	}

	r.must("git", "init", "--quiet", "--initial-branch=main")
	r.commit("Start")
	return r
}

// answer is what a command's JSON must have at a path.
type answer struct{ command, path, want string }

func (r repository) expect(answers []answer) {
	r.Helper()
	for _, a := range answers {
		reply := r.must("scribe", append(strings.Fields(a.command), "--json")...)
		if got := lookUp([]byte(reply), a.path); got != a.want {
			r.Errorf("%s: %s is %s, not %s", a.command, a.path, got, a.want)
		}
	}
}

func TestAWorkspaceOfFormat1OpensWhole(t *testing.T) {
	t.Parallel()
	r := openStored(t, "format-1")

	want := map[string]int{
		"Retry failed charges": 1, "a | b; c=d\n] \\n 第一 ": 1, "Refunds are paid twice": 1, "Use a queue": 1, "Written to a part": 1, "支付网关超时": 1,
	}
	if got := r.messages("--all-projects"); !maps.Equal(got, want) {
		t.Errorf("the entries are %#v", got)
	}

	r.expect([]answer{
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
	})
}

func TestAWorkspaceWithLinksAndEvidenceOpensWhole(t *testing.T) {
	t.Parallel()
	r := openStored(t, "format-1-linked")

	if got := r.messages(); len(got) != 11 || got["A tab\tand ``` in one entry"] != 1 {
		t.Errorf("the entries are %#v", got)
	}

	r.expect([]answer{
		{"verify", "checked", `{"projects":1,"entries":16,"archives":1,"documents":3}`},
		{"verify", "tombstones.0.reason", "rewritten by a formatter"},
		{"log query init", "entries.0.message", "Renamed **init**.py"},

		{"log decisions", "count", "1"},
		{"log decisions", "decisions.0.why", "One retry saved only half"},
		{"log decisions --all", "decisions.1.superseded_by.#", "1"},
		{"why charge.py", "entries.0.names_file", "true"},
		{"status", "open_bug_count", "1"},
		{"log query --status failure", "count", "2"},
		{"log query retried", "entries.0.meta.model", "a-model"},

		{"next", "items.0.text", "Alert on the last failure"},
		{"next", "waiting_items", "1"},
		{"next", "template_items", "9"},
		{"next", "hand_offs.0.text", "Send the alert to the on-call channel"},

		// The same code must have the same fingerprint in every release.
		{"verify --require evidence,no-secrets", "evidence.0.state", "passed"},
		{"verify --require evidence", "notices.0.code", "EVIDENCE_FAILED"},

		{"rotate --confirm", "rotations.0.sequence_number", "2"},
		{"verify --base HEAD", "compared", "16"},
		{"log decisions --all", "count", "2"},
	})
}
