package cmd

import (
	"path/filepath"
	"strings"
	"testing"

	"scribe/cmd/internal/promisetest"
	"scribe/cmd/internal/shell"
)

var otherHelpLines = []string{
	"help log", "log help", "log help append", "-h doc show", "log -n 5 --help", "log append text -h", "rotate --all help",
	"merge-driver --help", "__complete --help", "version --help", "why a b c --help",
}

var completionLines = []string{
	"completion bash", "completion zsh", "completion fish",
	`__complete -- ""`, "__complete -- -", "__complete -- lo", `__complete -- log ""`, "__complete -- log append --",
	`__complete -- log append --status ""`, `__complete -- log query -n ""`, `__complete -- completion ""`,
	"__complete -- call re", `__complete -- doc show ""`, `__complete -- doc check ""`, `__complete -- project use ""`,
	`__complete -- doc show architecture --section ""`, `__complete -- --project ""`, `__complete -- --json -C . doc ""`,
	"__complete -- rotate --", "__complete -- tree --f", `__complete -- project set --status ""`, `__complete -- nothing ""`,
}

var wrongLines = []string{
	// Commands.
	"lgo", "h", "*", "-", "-5", "append_entry", "team", "log apend", "log h", "log *", "doc sho", "file reed", "rotate histroy",
	"rotate --all history", "--version log", "help nothing", "log help nothing", "completion tcsh", "call nothing",
	// Flags.
	"--jsno", "-v", "log --limt 3", "log append --stauts=info x", "log append -x", "log append -n5 x", "--status info log", "file --all",
	"--help=true", "-help", "--generate-bash-completion", "log append --nothing --help", "log append --nothing --other",
	// Values.
	"log -n x", "log -n=", "log -n 99999999999", "log -n x --nothing", "log --nothing -n x", "log -n x --page y", "log -n x --help",
	"log -n 1 --limit 2", "log -n1 -n2", "--agent a log --agent b", "--json=maybe log", "log --jsonl=maybe", "log --jsonl --jsonl=false",
	"--format compact tree --format xml", "log append x --meta a", "log append x --meta =a", "log append x --meta a=1 --meta a=2",
	"log query --relevance NaN", "log query --relevance Inf", "doc show architecture --lines 0", "doc show architecture --lines 5:2",
	"file read a --chunk x", "verify --base=", `log append "\xff"`, `log append x --why "a\xff"`, `--agent "\xff" log`,
	// Arguments.
	"why", "why a b", "status a", "doc show", "doc append", "log append a b", "log append -- --a --b", "log append ---a b", "merge-driver a",
	"__complete", "-- log", "log -- append", "rotate -- history", "file -- read", "log -n 1 append", "log -- --",
	// Flags that do not go together.
	"log append", "log append x --file y", "log query --regex --exact", "doc patch architecture", "install --yes", "report",
	"doc checklist --create", "doc check", "file edit a", "project set", "prime --client claude", "call search --arg x",
}

// A --json at the end of these would be the missing value, or outrank the wrong one.
var wrongEndings = []string{
	"log -n", "--json log -n", "log append x --status", "--json log append x --status", "-C", "--json -C",
	"--format yaml status", "--format yaml --help",
}

func runScribe(env *shell.Env, words []string) int {
	return env.Main(root(env), words)
}

func TestReferenceOfCommandLines(t *testing.T) {
	golden, err := filepath.Abs("../testdata/golden")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(newRepository(t).dir)
	t.Setenv("PATH", t.TempDir()) // A plugin would be among the near names.

	var helpLines []string
	shell.Walk(root(shell.New()), func(name string, _ *shell.Command) {
		helpLines = append(helpLines, strings.TrimSpace(strings.TrimPrefix(name, "scribe")+" --help"))
	})

	for file, lines := range map[string][]string{
		"help.txt":       append(helpLines, otherHelpLines...),
		"manual.txt":     {"__manual"},
		"completion.txt": completionLines,
		"usage.txt":      append(promisetest.AlsoAsJSON(wrongLines...), wrongEndings...),
	} {
		promisetest.CheckGolden(t, filepath.Join(golden, file), promisetest.Transcript(t, runScribe, lines), *update)
	}
}
