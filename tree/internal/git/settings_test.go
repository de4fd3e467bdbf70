package git

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// read returns the configuration that a file of this text gives, and the file's path.
func read(t *testing.T, text string) (*config, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "config")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}

	c := &config{}
	c.read(path, 0)
	return c, path
}

func TestAValueIsWhatGitReads(t *testing.T) {
	for _, text := range []string{
		"[core]\nk = v\n",
		"[CORE]\nK = v\n",
		"[core]\n\tk=a b  c\n",
		"[core]\nk = \"a ;b\" ; c\n",
		"[core]\r\nk = v\r\n",
		"[core]\nk = a\nk = b\n",
		"[core]\nk = C:\\\\x\n",
		"[core]\nk = \"a\\tb\"\n",
		"[core]\nk = é\n",
		"[core]\nk =\n",
		"[core]\nk = v",
		"[a \"b c\"]\nx = 1\n[core]\nk = v\n",
		"[a]\nx-y = 1\n[core]\nk = v\n",
		"[alias]\nx = a\\tb\n[core]\nk = v\n",
		"[alias]\nx = \"a \\\n b\"\n[core]\nk = v\n",

		// The decoder of go-git v5.19.4 refuses or misreads each of these.
		"[core]\nk = a\\\nb\n",
		"[core]\nk\n",
		"[core] k = v\n",
		"\ufeff[core]\nk = v\n",
		"[branch.main]\nx = 1\n[core]\nk = v\n",
		"[user]\nname = Jos\xe9\n[core]\nk = v\n",
		"[a \"\"]\nx = 1\n[core]\nk = v\n",
		"[a \"b\\.c\"]\nx = 1\n[core]\nk = v\n",
		"[3d]\nx = 1\n[core]\nk = v\n",
	} {
		c, path := read(t, text)
		out, err := exec.Command("git", "config", "--file", path, "--type=bool-or-str", "core.k").Output()
		if err != nil {
			t.Fatalf("git cannot read %q: %v", text, err)
		}

		got := c.get("core.k", "absent")
		if got == "" {
			got = "false" // As git prints it for this type.
		}
		if want := strings.TrimSuffix(string(out), "\n"); got != want || len(c.problems) > 0 {
			t.Errorf("%q gives %q and %v, want %q", text, got, c.problems, want)
		}
	}
}

func TestAFileThatIncludesItselfIsReported(t *testing.T) {
	c, _ := read(t, "[include]\npath = config\npath = config\n[core]\nk = v\n")
	if len(c.problems) == 0 || c.get("core.k", "") != "v" {
		t.Errorf("got %q and %v", c.get("core.k", ""), c.problems)
	}
}

func TestTruthIsSpelledAsInGit(t *testing.T) {
	for value, want := range map[string]bool{"true": true, "YES": true, "on": true, "-1": true, "0": false, "off": false, "": false} {
		if isTrue(value) != want {
			t.Errorf("isTrue(%q) is not %v", value, want)
		}
	}
}
