package cmd

import (
	"bytes"
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// action is what the tests need of action.yml.
type action struct {
	Inputs map[string]struct{ Default string }
	Runs   struct {
		Steps []struct {
			Run string
			Env map[string]string
		}
	}
}

// actionRun is how a run of the action ended.
type actionRun struct {
	code                 int
	log, summary, report string
}

func readAction(t *testing.T) action {
	var a action
	if err := yaml.Unmarshal([]byte(repository{t, ".."}.read("action.yml")), &a); err != nil {
		t.Fatal(err)
	}
	return a
}

// runAction runs the last step as GitHub would. The context has the values of expressions, such as "inputs.base".
func (r repository) runAction(context map[string]string) actionRun {
	r.Helper()
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		r.Skip("the action needs bash, and this test a POSIX system")
	}

	a := readAction(r.T)
	step := a.Runs.Steps[len(a.Runs.Steps)-1]
	source, err := filepath.Abs("..")
	if err != nil {
		r.Fatal(err)
	}
	runner := repository{r.T, r.TempDir()}
	runner.write("summary", "")
	runner.write("output", "")

	cmd := r.command("bash", "-c", step.Run)
	cmd.Env = append(os.Environ(), "GITHUB_ACTIONS=true", "GITHUB_ACTION_PATH="+source, "GITHUB_WORKSPACE="+r.dir, "RUNNER_TEMP="+runner.dir,
		"GITHUB_STEP_SUMMARY="+runner.dir+"/summary", "GITHUB_OUTPUT="+runner.dir+"/output",
		"GITHUB_BASE_REF="+context["github.base_ref"], "GITHUB_REF="+context["github.ref"])
	always := map[string]string{"inputs.binary": "scribe", "github.event.repository.default_branch": "main"}
	for name, expression := range step.Env {
		key := strings.Trim(expression, "${} ")
		cmd.Env = append(cmd.Env, name+"="+cmp.Or(context[key], always[key], a.Inputs[strings.TrimPrefix(key, "inputs.")].Default))
	}

	var log bytes.Buffer
	cmd.Stdout = &log
	cmd.Stderr = &log
	if err := cmd.Run(); cmd.ProcessState == nil {
		r.Fatal(err)
	}

	run := actionRun{code: cmd.ProcessState.ExitCode(), log: log.String(), summary: runner.read("summary")}
	if file, found := strings.CutPrefix(strings.TrimSpace(runner.read("output")), "report="+runner.dir); found {
		run.report = runner.read(file)
	}
	return run
}

// pullRequest returns a repository whose last commit follows origin/main, and logs an entry.
func pullRequest(t *testing.T) repository {
	r := newRepository(t)
	r.must("scribe", "log", "append", "Already merged")
	r.commit("Log")
	r.must("git", "update-ref", "refs/remotes/origin/main", "HEAD")

	r.must("scribe", "log", "append", "Retry failed charges")
	r.commit("Retry")
	return r
}

func TestTheActionPutsNoExpressionInAScript(t *testing.T) {
	for _, step := range readAction(t).Runs.Steps {
		if strings.Contains(step.Run, "${{") {
			t.Errorf("GitHub would paste a value into %q", step.Run)
		}
	}
}

func TestTheActionFindsTheBaseOfEachEvent(t *testing.T) {
	r := pullRequest(t)
	start := strings.TrimSpace(r.must("git", "rev-parse", "HEAD~2"))
	r.must("git", "update-ref", "refs/remotes/origin/old", start)

	for name, test := range map[string]struct {
		context   map[string]string
		fromStart bool
	}{
		"pull request":           {map[string]string{"github.base_ref": "old"}, true},
		"merge queue":            {map[string]string{"github.event.merge_group.base_sha": start}, true},
		"push to main":           {map[string]string{"github.ref": "refs/heads/main", "github.event.before": start}, true},
		"first push to main":     {map[string]string{"github.ref": "refs/heads/main", "github.event.before": strings.Repeat("0", 40)}, false},
		"push to another branch": {map[string]string{"github.ref": "refs/heads/retry", "github.event.before": start}, false},
		"a base that is given":   {map[string]string{"github.base_ref": "old", "inputs.base": "HEAD~"}, false},
	} {
		run := r.runAction(test.context)
		hasBoth := strings.Contains(run.summary, "Already merged")
		if run.code != 0 || !strings.Contains(run.summary, "Retry failed charges") || hasBoth != test.fromStart || run.report != run.summary {
			t.Errorf("%s: %+v", name, run)
		}
	}
}

func TestTheActionReportsEvenWhenVerifyFails(t *testing.T) {
	r := pullRequest(t)
	want := func(run actionRun) {
		t.Helper()
		isReported := strings.Contains(run.summary, "verify failed") && strings.Contains(run.report, "Retry failed charges")
		if run.code != 1 || !strings.Contains(run.log, "::error") || !isReported {
			t.Errorf("%+v", run)
		}
	}

	for _, gates := range []string{"checklist", "log, checklist", "log\nchecklist\n"} {
		want(r.runAction(map[string]string{"inputs.require": gates}))
	}

	const log = projectDir + "PROGRESS_LOG.md"
	r.write(log, strings.Replace(r.read(log), "Already merged", "Never merged", 1))
	r.commit("Rewrite")
	want(r.runAction(nil))
}

func TestTheActionRefusesWrongInputsAndRunsNoneAsACommand(t *testing.T) {
	r := pullRequest(t)
	for _, input := range []string{"require", "base", "binary", "directory"} {
		for _, value := range []string{`"; touch planted; "$(touch planted)`, "--help"} {
			run := r.runAction(map[string]string{"inputs." + input: value})
			if changed := r.must("git", "status", "--porcelain"); run.code == 0 || changed != "" {
				t.Errorf("%s as %s changes %q and gives %+v", value, input, changed, run)
			}
		}
	}
}

func TestTheActionFailsInAShallowClone(t *testing.T) {
	clone := repository{t, t.TempDir()}
	source := pullRequest(t)
	source.must("git", "branch", "base", "HEAD~")
	clone.must("git", "clone", "--quiet", "--depth=1", "--no-single-branch", "file://"+filepath.ToSlash(source.dir), ".")

	run := clone.runAction(map[string]string{"github.base_ref": "base"})
	if run.code == 0 || !strings.Contains(run.log, "fetch") || !strings.Contains(run.summary, "could not be made") {
		t.Errorf("%+v", run)
	}
}

func TestTheActionCutsASummaryThatGitHubWouldRefuse(t *testing.T) {
	r := pullRequest(t)
	r.write("long", "#!/bin/sh\nyes 'é, a line of the report' | head -n 50000\n")
	if err := os.Chmod(filepath.Join(r.dir, "long"), 0o755); err != nil {
		t.Fatal(err)
	}

	run := r.runAction(map[string]string{"inputs.binary": "./long"})
	if len(run.summary) > 1<<20 || !strings.Contains(run.summary, "report\n\n**The report is cut short") || strings.Count(run.report, "\n") != 50000 {
		t.Errorf("the summary has %d bytes, and the report %d", len(run.summary), len(run.report))
	}
}
