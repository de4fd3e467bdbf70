package layout

import "testing"

func TestWhatALogOwns(t *testing.T) {
	for _, test := range []struct {
		live, file string
		want       bool
	}{
		{"p/BUG_LOG.md", "p/BUG_LOG.md", true},
		{"p/BUG_LOG.md", "p/BUG_LOG.md.archive_1.md", true},
		{"p/BUG_LOG.md", "p/BUG_LOG.old.md", true},
		{"p/BUG_LOG.md", "p/BUG_LOG.d/1.md", true},
		{"p/BUG_LOG.md", "p/BUG_LOG.d/.1.md", false},
		{"p/BUG_LOG.md", "p/BUG_LOG.d/1.txt", false},
		{"p/BUG_LOG.md", "p/BUG_LOG.md.lock", false},
		{"p/BUG_LOG.md", "p/BUG_LOG.d/deeper/1.md", false},
		{"p/BUG_LOG.md", "q/BUG_LOG.md", false},
		{"notes.md", "notes.d/12.md", false},
		{"notes.md", "notes.d/20260102_030405.000006_abc.md", true},
		{"notes.md", "notes.fr.md", false},
		{"work.log", "work.log.archive_1.md", true},
	} {
		if got := InLog(test.live, test.file); got != test.want {
			t.Errorf("InLog(%q, %q) is %v", test.live, test.file, got)
		}
	}
}

func TestNamesTellLogsListsAndRoots(t *testing.T) {
	only := func(name string, ok bool) string { return map[bool]string{true: name}[ok] }
	for _, test := range []struct{ file, log, list, root string }{
		{"p/DOC_LOG.md.x.md", "p/DOC_LOG.md", "", ""},
		{"p/DOC_LOG.d/1.md", "p/DOC_LOG.md", "", ""},
		{"conf.d/DOC_LOG.md", "conf.d/DOC_LOG.md", "", ""},
		{"CHANGE_LOG.md", "", "", ""},
		{".scribe/TOMBSTONES.d/1.jsonl", "", ".scribe/TOMBSTONES.jsonl", "."},
		{"a/b/.scribe/p/PROJECT.jsonl", "", "a/b/.scribe/p/PROJECT.jsonl", "a/b"},
		{"a.scribe/data.jsonl", "", "", ""},
	} {
		log, list, root := only(UsualLog(test.file)), only(ListOf(test.file)), only(RootOf(test.file))
		if log != test.log || list != test.list || root != test.root {
			t.Errorf("%s has the log %q, the list %q and the root %q", test.file, log, list, root)
		}
	}
}
