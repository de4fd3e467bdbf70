package cmd

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/rogpeppe/go-internal/txtar"
)

var update = flag.Bool("update", false, "rewrite the generated pages and the expected files")

// TestScripts runs each file of testdata/script in a folder of its own. There,
// $P is the folder of a project named billing, and these commands are added:
//
//	repo               makes the folder a git repository with that project, committed
//	commit             commits everything
//	exits N CMD...     runs a command that must exit with N
//	json PATH VALUE... compares keys of the last stdout, as in: json entries.0.message hello
//	capture NAME RE    sets a variable to the first group of RE in the last stdout
//	replace FILE A B   replaces text in a file; \n is a line end
func TestScripts(t *testing.T) {
	testdata, err := filepath.Abs("../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join(testdata, "script"), UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			skipIfLong(env, filepath.Join(testdata, "script"))
			for name, value := range isolated {
				env.Setenv(name, value)
			}
			env.Setenv("P", strings.TrimSuffix(projectDir, "/"))
			env.Setenv("TESTDATA", testdata)
			env.Setenv("TODAY", time.Now().UTC().Format(time.DateOnly))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"repo": scriptRepo, "commit": scriptCommit, "exits": scriptExits, "json": scriptJSON, "capture": scriptCapture, "replace": scriptReplace,
		},
	})
}

// skipIfLong leaves the long scripts out under -short. Their time goes into starting programs.
func skipIfLong(env *testscript.Env, dir string) {
	const mostLines = 40

	name := strings.TrimPrefix(filepath.Base(env.WorkDir), "script-")
	script, err := txtar.ParseFile(filepath.Join(dir, name+".txtar"))
	if err != nil {
		env.T().Fatal(err)
	}
	if testing.Short() && bytes.Count(script.Comment, []byte("\n")) > mostLines {
		env.T().Skip("it is a long script")
	}
}

func scriptRepo(ts *testscript.TestScript, _ bool, flags []string) {
	ts.Check(ts.Exec("git", "init", "--quiet", "--initial-branch=main"))
	ts.Check(ts.Exec("scribe", append([]string{"init", "billing"}, flags...)...))
	scriptCommit(ts, false, nil)
}

func scriptCommit(ts *testscript.TestScript, _ bool, _ []string) {
	ts.Check(ts.Exec("git", "add", "--all"))
	ts.Check(ts.Exec("git", "commit", "--quiet", "--allow-empty", "--message", "Change"))
}

func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err, exit := ts.Exec(args[1], args[2:]...), (*exec.ExitError)(nil); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, not %s", code, args[0])
	}
}

func scriptJSON(ts *testscript.TestScript, negated bool, args []string) {
	for ; len(args) > 1; args = args[2:] {
		if got := lookUp(json.RawMessage(ts.ReadFile("stdout")), args[0]); (got == args[1]) == negated {
			ts.Fatalf("%s is %s, and was compared with %s", args[0], got, args[1])
		}
	}
}

// lookUp returns the text at a dotted path. "#" is the length of a list.
func lookUp(value json.RawMessage, path string) string {
	for key := range strings.SplitSeq(path, ".") {
		var list []json.RawMessage
		var object map[string]json.RawMessage
		i, notIndex := strconv.Atoi(key)
		switch {
		case json.Unmarshal(value, &object) == nil && object[key] != nil:
			value = object[key]
		case json.Unmarshal(value, &list) == nil && key == "#":
			return strconv.Itoa(len(list))
		case notIndex == nil && i < len(list):
			value = list[i]
		default:
			return "absent"
		}
	}
	text := string(value)
	_ = json.Unmarshal(value, &text) // Anything but a string stays JSON.
	return text
}

func scriptCapture(ts *testscript.TestScript, _ bool, args []string) {
	groups := regexp.MustCompile("(?m)" + args[1]).FindStringSubmatch(ts.ReadFile("stdout"))
	if groups == nil {
		ts.Fatalf("stdout has no %s", args[1])
	}
	ts.Setenv(args[0], groups[1])
}

func scriptReplace(ts *testscript.TestScript, _ bool, args []string) {
	ends := strings.NewReplacer(`\n`, "\n", `\r`, "\r")
	content, old := ts.ReadFile(args[0]), ends.Replace(args[1])
	if !strings.Contains(content, old) {
		ts.Fatalf("%s has no %q", args[0], old)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(content, old, ends.Replace(args[2]))), 0o666))
}
