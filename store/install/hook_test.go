//go:build unix

package install_test

import (
	"os"
	"strings"
	"testing"

	"scribe/store/install"
)

const (
	// The lines that release 1 writes for the top of the work tree, and for a folder.
	topLine = "if command -v scribe >/dev/null 2>&1 && { [ -f .scribe/format ] || git cat-file -e HEAD:.scribe 2>/dev/null; }; " +
		"then scribe verify --staged || exit 1; fi # scribe install\n"
	apiLine = "if command -v scribe >/dev/null 2>&1 && [ -d api ] && " +
		"{ [ -f api/.scribe/format ] || git cat-file -e HEAD:api/.scribe 2>/dev/null; }; " +
		"then scribe -C ./api verify --staged || exit 1; fi # scribe install\n"
	oddLine = `if command -v scribe >/dev/null 2>&1 && [ -d 'it'\''s $a b' ] && ` +
		`{ [ -f 'it'\''s $a b/.scribe/format' ] || git cat-file -e 'HEAD:it'\''s $a b/.scribe' 2>/dev/null; }; ` +
		`then scribe -C './it'\''s $a b' verify --staged || exit 1; fi # scribe install` + "\n"
	oddFolder = "it's $a b"

	// work stands for a hook's other commands. It does damage if asked to.
	work = noteMine + "\n[ -z \"${DAMAGE-}\" ] || : >damage\n"
)

func TestTheRecordIsVerifiedBeforeAndAfterTheOtherCommands(t *testing.T) {
	for name, script := range map[string]string{
		"plain":         "#!/bin/sh\n" + work,
		"no first line": work,
		"exit":          "#!/bin/sh\n" + work + "exit 0",
		"exec":          "#!/bin/sh\nexec \"$(dirname \"$0\")/other\"",
		"set -eu":       "#!/usr/bin/env sh\nset -eu\n" + work,
		"options":       "#!/bin/sh -eu\n" + work,
		"its own trap":  "#!/bin/sh\ntrap '" + work + "' EXIT\n",
		"cd and PATH":   "#!/bin/sh\n" + work + "cd /\nPATH=\n",
		"bash":          "#!/usr/bin/env bash\nmain() {\n" + work + "}\n[[ ${BASH_SOURCE[0]} == \"$0\" ]] && main\n",
		"sourced":       "#!/bin/sh\n. \"$(dirname \"$0\")/other\"\n",
	} {
		t.Run(name, func(t *testing.T) {
			c := newRepo(t)
			c.write(hookFile, script, 0o750)
			c.write(".git/hooks/other", "#!/bin/sh\n"+work+"exit 0", 0o755)
			before := c.snapshot()

			c.install()
			c.wantStep(c.install(), hookStep, install.Present)
			c.wantCommit(around, true)
			c.wantCommit("mine\n", true, "PATH="+toolsDir)
			c.wantCommit(around, false, "DAMAGE=1")
			c.wantCommit(verified, false)

			must(t, os.Remove(c.path("damage")))
			c.remove()
			c.wantSnapshot(before)
		})
	}
}

func TestAFailureOfTheOtherCommandsStillStopsTheCommit(t *testing.T) {
	for name, script := range map[string]string{
		"exit":         "#!/bin/sh\n" + work + "exit 3\n",
		"last command": "#!/bin/sh\n" + work + "false\n",
		"exec":         "#!/bin/sh\n" + work + "exec sh -c false\n",
		"set -e":       "#!/bin/sh\nset -e\n" + work + "false\ntrue\n",
		"option -e":    "#!/bin/sh -e\n" + work + "false\ntrue\n",
		"bash -e":      "#!/bin/bash -e\n" + work + "false\ntrue\n",
	} {
		t.Run(name, func(t *testing.T) {
			c := newRepo(t)
			c.write(hookFile, script, 0o755)
			c.install()
			c.wantCommit(verified+"mine\n", false)
		})
	}
}

func TestTheHookRepeatsNoWarningAndHidesNoFailure(t *testing.T) {
	c := newRepo(t)
	c.write(hookFile, work, 0o755)
	c.install()

	for setting, want := range map[string]string{"SCRIBE_SAYS=a warning": "a warning\n", "SCRIBE_SAYS=": ""} {
		if _, out, _ := c.try([]string{setting}, "commit", "-q", "--allow-empty", "-m", "try"); out != want {
			t.Errorf("with %s, the hook says %q", setting, out)
		}
	}
	if _, out, _ := c.try([]string{"DAMAGE=1"}, "commit", "-q", "--allow-empty", "-m", "try"); out != "an entry was changed\n" {
		t.Errorf("the hook says %q", out)
	}
}

func TestOnlyARefusalOfTheGateDropsIt(t *testing.T) {
	c := newRepo(t)
	c.install()
	c.wantCommit(verified, false, "SCRIBE_EXIT=2")
	c.wantCommit(verified, false, "SCRIBE_EXIT=1", "SCRIBE_SAYS=unknown gate")
}

func TestRelease1IsGivenEachRecordWithoutTheGate(t *testing.T) {
	c := newRepo(t)
	c.install()
	c.wantCommit(strings.Repeat("scribe -C ./ verify --staged\n", 2), true, "RELEASE_1=1")

	c.write(oddFolder+"/.scribe/format", "1\n", 0o644)
	c.write("é/.scribe/format", "1\n", 0o644)
	c.git("add", oddFolder, "é")
	first := "scribe -C ./" + oddFolder + "/ verify --staged\n"
	each := first + "scribe -C ./é/ verify --staged\n"
	c.wantCommit(each+each, true, "RELEASE_1=1", "GIT_LITERAL_PATHSPECS=1")
	c.wantCommit(first, false, "RELEASE_1=1", "SCRIBE_EXIT=1")

	if _, out, ok := c.try([]string{"RELEASE_1=1"}, "--work-tree=.", "commit", "--allow-empty", "-m", "try"); !ok {
		t.Errorf("with a relative work tree: %s", out)
	}

	must(t, os.RemoveAll(c.path("é"))) // As in a sparse checkout.
	c.wantCommit(first+first, true, "RELEASE_1=1")
}

func TestTheLinesOfRelease1AreUpgradedInPlace(t *testing.T) {
	const start = "#!/bin/sh\nset -e\n"
	for _, upgradeFirst := range []bool{true, false} {
		c := newRepo(t)
		c.write(hookFile, start+oddLine+apiLine+topLine+work, 0o755)

		if upgradeFirst {
			c.wantStep(c.plan(install.Options{}), hookStep, install.ToUpdate)
			c.install()
			if got := c.read(hookFile); !strings.HasPrefix(got, start+"# scribe:begin") || !strings.HasSuffix(got, "# scribe:end\n"+work) {
				t.Errorf("the hook is %s", got)
			}
			c.wantCommit(around, true)
		}

		c.remove()
		if got := c.read(hookFile); got != start+work {
			t.Errorf("removal left %q", got)
		}
	}
}

func TestALineOfRelease1ThatWasEditedIsTheUsers(t *testing.T) {
	c := newRepo(t)
	edited := strings.Replace(topLine, "--staged", "--staged --require log", 1)
	c.write(hookFile, edited, 0o755)

	c.wantStep(c.install(), hookStep, install.Present)
	c.wantStep(c.remove(), hookStep, install.Skipped)
	if got := c.read(hookFile); got != edited {
		t.Errorf("the hook is %q", got)
	}
}

func TestAMergeIsVerifiedToo(t *testing.T) {
	c := newRepo(t)
	c.install()
	c.commitAll()
	c.git("switch", "-qc", "side")
	c.write("a", "", 0o644)
	c.commitAll()
	c.git("switch", "-q", "main")

	if calls, _, ok := c.try([]string{"SCRIBE_EXIT=1"}, "merge", "-s", "ours", "--no-edit", "side"); ok || calls != verified {
		t.Errorf("the merge ran %q and passed: %v", calls, ok)
	}
}

func TestWorkspacesShareOneBlockThatNamesNoFolder(t *testing.T) {
	c := newRepo(t)
	for _, dir := range []string{oddFolder, "api"} {
		must(t, os.MkdirAll(c.path(dir+"/.scribe"), 0o755))
		c.sub(dir).install()
	}
	c.commitAll()

	c.git("mv", "api", "moved")
	c.sub("moved").wantCommit(twice, true)
	c.wantStep(c.sub("moved").plan(install.Options{}), hookStep, install.Present)

	c.wantStep(c.sub("moved").remove(), hookStep, install.Skipped)
	c.wantCommit(twice, true)
	c.wantStep(c.sub(oddFolder).remove(), hookStep, install.Removed)
	c.wantCommit("", true)
}

func TestRemovingOneWorkspaceKeepsTheRelease1LineOfAnother(t *testing.T) {
	c := newRepo(t)
	for _, dir := range []string{oddFolder, "api"} {
		must(t, os.MkdirAll(c.path(dir+"/.scribe"), 0o755))
		c.sub(dir).install()
	}
	c.commitAll()
	c.write(hookFile, apiLine+oddLine, 0o755)

	c.sub("api").remove()
	if got := c.read(hookFile); got != oddLine {
		t.Errorf("the hook is %q", got)
	}
}
