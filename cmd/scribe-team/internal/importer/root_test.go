package importer

import (
	"slices"
	"testing"

	"scribe/cmd/scribe-team/internal/python"
)

func TestALogIsFoundWithinItsRoot(t *testing.T) {
	for _, c := range []struct{ root, log, want string }{
		{root: "/home/bo/api/", log: "/home/bo/api/notes/LOG.md", want: "notes/LOG.md"},
		{root: "/home/bo/api", log: "/home/bo/API/LOG.md"},
		{root: "/home/bo/api", log: "/home/bo/api/../LOG.md"},
		{root: "/home/bo/api", log: "/home/bo/api2/LOG.md"},
		{root: `C:\Users\Ana`, log: `c:\users\ana\Notes\LOG.md`, want: "Notes/LOG.md"},
		{root: `C:\`, log: `C:\LOG.md`, want: "LOG.md"},
		{root: `\\?\C:\api`, log: `C:/api/LOG.md`, want: "LOG.md"},
		{root: `\\server\Share`, log: `\\SERVER\share\LOG.md`, want: "LOG.md"},
	} {
		if got := logPath(python.Project{Root: c.root, ProgressLog: c.log}); got != c.want {
			t.Errorf("%+v gives %q", c, got)
		}
	}
}

func TestEachOtherFolderIsListedOnce(t *testing.T) {
	source := &python.Contents{Others: []python.Project{{Root: "/api/"}, {Root: "/api"}, {}, {Root: `c:\web`}, {Root: `C:\Web`}}}
	if got := OtherRoots(source); !slices.Equal(got, []string{"/api", `C:\Web`}) {
		t.Errorf("the folders are %q", got)
	}
}
