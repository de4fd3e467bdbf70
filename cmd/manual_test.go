package cmd

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

const generatedMark = "<!-- The rest is generated: go test ./cmd -run Reference -update -->\n"

// checkGenerated holds the end of a page to what the tables give.
func checkGenerated(t *testing.T, page, want string) {
	content, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	prose, got, _ := strings.Cut(strings.ReplaceAll(string(content), "\r\n", "\n"), generatedMark)
	if *update {
		err = os.WriteFile(page, []byte(prose+generatedMark+want), 0o666)
	} else if got != want {
		err = errors.New("it is out of date; run: go test ./cmd -run Reference -update")
	}
	if err != nil {
		t.Errorf("%s: %v", page, err)
	}
}

var inCell = strings.NewReplacer("|", `\|`, "*", `\*`, "$", `\$`).Replace

func flagTable(flags []cli.Flag) string {
	if len(flags) == 0 {
		return ""
	}
	table := "\n| Flag | |\n|---|---|\n"
	for _, flag := range flags {
		table += fmt.Sprintf("| `%s` | %s |\n", shell.FlagForm(flag), inCell(shell.FlagAbout(flag)))
	}
	return table
}

func TestReferenceOfCommands(t *testing.T) {
	env := shell.New()
	page := "\n## Flags of every command\n" + flagTable(env.GlobalFlags())
	shell.Walk(root(env), func(name string, c *shell.Command) {
		if len(c.Examples) == 0 {
			t.Errorf("%s has no example", name)
		}

		level := strings.Repeat("#", max(strings.Count(name, " ")+1, 2))
		about := strings.TrimSpace(strings.TrimSuffix(c.Usage, ".") + ".\n" + c.Description)
		page += fmt.Sprintf("\n%s %s\n\n%s\n", level, strings.TrimSpace(name+" "+c.ArgsUsage), about)
		page += flagTable(c.Flags) + "\n```sh\n" + strings.Join(c.Examples, "\n") + "\n```\n"
	})
	checkGenerated(t, "../docs/commands.md", page)
}

func TestReferenceOfTools(t *testing.T) {
	var page string
	for _, one := range new(tool.Session).Tools() {
		page += fmt.Sprintf("\n### %s\n\n%s\n", one.Name, one.Summary)
		schema := one.Schema()
		rows := ""
		for _, m := range schema.Properties {
			var property struct {
				Type, Description string
				Enum              []string
				Items             struct{ Enum []string }
			}
			if err := json.Unmarshal(m.Value, &property); err != nil {
				t.Fatal(err)
			}

			if slices.Contains(schema.Required, m.Key) {
				property.Type += ", required"
			}
			if !slices.Contains([]string{"agent", "format", "repo_root"}, m.Key) {
				about := strings.Join(append(property.Enum, property.Items.Enum...), ", ") + property.Description
				rows += fmt.Sprintf("| `%s` | %s | %s |\n", m.Key, property.Type, inCell(about))
			}
		}

		if rows != "" {
			page += "\n| Argument | Type | |\n|---|---|---|\n" + rows
		}
	}
	checkGenerated(t, "../docs/mcp.md", page)
}

// exampleLine finds a scribe command in a code block: alone, after a prompt,
// after a pipe, or as the value of a key in a CI recipe.
var exampleLine = regexp.MustCompile(`^\s*(?:\$ |- )?(?:run: )?((?:echo .*\| )?scribe .*?)(?:\s+# .*)?$`)

// mayFail matches the examples whose point is a check, or that name an ID.
var mayFail = regexp.MustCompile(`--check|--require|log (accept|redact|show)|--supersedes|--closes|project restore`)

func documentedExamples(t *testing.T) []string {
	pages, _ := filepath.Glob("../docs/*.md")
	// The other two programs run their own examples. The tutorial's are run in their order.
	pages = slices.DeleteFunc(pages, func(page string) bool {
		return slices.Contains([]string{"html.md", "teams.md", "tutorial.md"}, filepath.Base(page))
	})

	var examples []string
	for _, page := range pages {
		content, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}

		language := ""
		for line := range strings.Lines(string(content)) {
			line = strings.TrimRight(line, "\r\n")
			if after, isFence := strings.CutPrefix(line, "```"); isFence {
				language = after
			}
			if found := exampleLine.FindStringSubmatch(line); found != nil && slices.Contains([]string{"sh", "console", "yaml"}, language) {
				examples = append(examples, found[1])
			}
		}
	}

	slices.Sort(examples)
	return slices.Compact(examples)
}

// The reference holds every example of --help, so these are run too.
func TestTheManualsExamplesRun(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the examples are for a POSIX shell")
	}
	if testing.Short() {
		t.Skip("it runs each example in a repository of its own")
	}

	start := newRepository(t)
	start.write("README.md", "# Billing\n")
	start.write("src/charge.go", "package src\n\nfunc Charge() {}\n\nfunc (Queue) Retry() {\n"+strings.Repeat("\tCharge()\n", 20)+"}\n")
	start.must("scribe", "log", "append", "Wrote src/charge.go")
	start.commit("Charge")
	start.must("git", "update-ref", "refs/remotes/origin/main", "HEAD")

	examples := documentedExamples(t)
	if len(examples) < 60 {
		t.Fatalf("only %d examples were found", len(examples))
	}
	for _, example := range examples {
		t.Run(example, func(t *testing.T) {
			t.Parallel()
			r := repository{t, t.TempDir()}
			if err := os.CopyFS(r.dir, os.DirFS(start.dir)); err != nil {
				t.Fatal(err)
			}

			cmd := r.command("sh", "-c", example)
			cmd.Env = append(os.Environ(), "GITHUB_BASE_REF=main", "GITHUB_STEP_SUMMARY=summary.md", "CI_MERGE_REQUEST_DIFF_BASE_SHA=HEAD~1")
			out, err := cmd.CombinedOutput()

			var exit *exec.ExitError
			isFailedCheck := errors.As(err, &exit) && exit.ExitCode() == 1 && mayFail.MatchString(example)
			if err != nil && !isFailedCheck {
				t.Errorf("%v: %s", err, out)
			}
		})
	}
}
