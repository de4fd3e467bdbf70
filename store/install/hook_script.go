package install

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"scribe/store"
)

const (
	// gatedCheck checks every record that a commit touches, when it runs at the top of the work tree.
	gatedCheck = "scribe verify --staged --require no-secrets"

	// hookBlock goes first in a hook. It verifies, runs the script again, and verifies once more.
	//
	// A subshell that sources the script keeps its interpreter and options, and
	// holds in its exit, exec and traps. The subshell stands in no condition,
	// which would turn set -e off inside it. The variable that stops the recursion
	// is not exported, so a commit that the other commands make is checked too.
	//
	// Release 1 knows no such gate and checks one record a run, so it gets each in turn.
	// It runs git from the record's folder, and so needs git's own folders as absolute paths.
	hookBlock = `# scribe:begin (checks the record before and after the rest of this hook)
if [ -z "${scribe_checking-}" ] && command -v scribe >/dev/null 2>&1; then
  scribe_checking=1
  scribe_check() {
    scribe_said=$(` + gatedCheck + ` 2>&1) && return
    case $?:$scribe_said in 2:*'unknown gate'*) ;; *) return 1 ;; esac
    scribe_said=$( # scribe 1.0 has no such gate, and checks one record at a time.
      [ -z "${GIT_WORK_TREE-}" ] || export GIT_DIR="$(git rev-parse --absolute-git-dir)" GIT_WORK_TREE="$PWD"
      records=$(git -c core.quotePath=false --no-literal-pathspecs ls-files ':(glob)**/.scribe/format')
      printf '%s\n' "$records" | while IFS= read -r file; do
        dir=./${file%.scribe/format}
        [ ! -d "$dir" ] || scribe -C "$dir" verify --staged 2>&1 || exit 1
      done
    )
  }
  scribe_check || { printf '%s\n' "$scribe_said" >&2; exit 1; }
  [ -z "$scribe_said" ] || printf '%s\n' "$scribe_said" >&2
  (. "$0")
  scribe_status=$?
  [ "$scribe_status" = 0 ] || exit "$scribe_status"
  scribe_check || { printf '%s\n' "$scribe_said" >&2; exit 1; }
  exit 0
fi
# scribe:end`
)

// verification is the check that a hook runs for one workspace.
type verification struct {
	dir string // The workspace, relative to the top of the work tree.
}

// ungated is the command that every release knows.
func (v verification) ungated() string {
	if v.dir == "." {
		return "scribe verify --staged"
	}
	return "scribe -C " + shellQuote("./"+v.dir) + " verify --staged"
}

// command is the check in one line, for where hookBlock cannot go. Release 1 refuses the gate with exit 2.
func (v verification) command() string {
	return gatedCheck + " || { [ $? = 2 ] && " + v.ungated() + "; }"
}

// textFor returns what a person should add to a script, in its own language.
func (v verification) textFor(script string) string {
	guarded := "! command -v scribe >/dev/null 2>&1 || " + v.command()

	switch program := interpreter(script); {
	case strings.HasPrefix(program, "python"):
		return fmt.Sprintf(`if __import__("subprocess").call(["sh", "-c", %q]): raise SystemExit(1)`, guarded)
	case program == "node":
		return fmt.Sprintf(`if (require("child_process").spawnSync("sh", ["-c", %q], {stdio: "inherit"}).status) process.exit(1);`, guarded)
	case isShell(script) && !mindsBeingSourced(script):
		return hookBlock
	}
	return guarded + " || exit 1"
}

// release1Line is the line that release 1 puts in a hook for the workspace.
func (v verification) release1Line() string {
	record := path.Join(v.dir, store.Dir)
	condition := "command -v scribe >/dev/null 2>&1"
	if v.dir != "." {
		condition += " && [ -d " + shellQuote(v.dir) + " ]"
	}

	const form = "if %s && { [ -f %s ] || git cat-file -e %s 2>/dev/null; }; then %s || exit 1; fi # scribe install"
	return fmt.Sprintf(form, condition, shellQuote(record+"/format"), shellQuote("HEAD:"+record), v.ungated())
}

// isRelease1Line reports whether release 1 wrote the line, for any workspace, and nobody has changed it.
func isRelease1Line(line string) bool {
	dir := "."
	if _, rest, found := strings.Cut(line, " && [ -d "); found {
		quoted, _, _ := strings.Cut(rest, " ] && { ")
		dir = strings.NewReplacer(`'\''`, "'", "'", "").Replace(quoted)
	}
	return line == verification{dir: dir}.release1Line()
}

// isIn reports whether a script or a configuration runs the check in any words.
func (v verification) isIn(script string) bool {
	for line := range strings.Lines(script) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") {
			continue
		}

		if strings.Contains(line, v.ungated()) || v.isAmong(words(line)) {
			return true
		}
	}
	return false
}

func (v verification) isAmong(words []string) bool {
	for i, word := range words {
		if word == "scribe-verify" || word == "scribe-verify-system" { // Our hooks for pre-commit.
			return true
		}
		if path.Base(word) == "scribe" && v.isCheckedBy(words[i+1:]) {
			return true
		}
	}
	return false
}

// isCheckedBy reports whether scribe, given these arguments at the top of the work tree, verifies the workspace.
func (v verification) isCheckedBy(args []string) bool {
	if len(args) > 2 && args[0] == "-C" {
		return path.Clean(args[1]) == v.dir && args[2] == "verify"
	}
	if len(args) == 0 || args[0] != "verify" {
		return false
	}
	return v.dir == "." || slices.Contains(args, "--staged")
}

func words(line string) []string {
	return strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(" \t\"'`,;&|()[]", c) })
}

func shellQuote(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./:"
	if strings.Trim(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// interpreter returns the program that runs a script. Git gives one that names none to sh.
func interpreter(script string) string {
	first, _, _ := strings.Cut(script, "\n")
	first, named := strings.CutPrefix(first, "#!")
	if !named {
		return "sh"
	}

	for word := range strings.FieldsSeq(first) {
		program := path.Base(word)
		isForEnv := word[0] == '-' || strings.Contains(word, "=")
		if program != "env" && !isForEnv {
			return program
		}
	}
	return ""
}

// isShell reports whether only a POSIX shell reads the script. One that hands
// itself to another program is in two languages, and our block is in one.
func isShell(script string) bool {
	for line := range strings.Lines(script) {
		namesItself := strings.Contains(line, ` "$0"`) || strings.Contains(line, " $0")
		namesAnother := strings.Contains(line, "dirname") || strings.Contains(line, "basename")
		if strings.Contains(line, "exec") && namesItself && !namesAnother {
			return false
		}
	}

	shells := []string{"sh", "bash", "dash", "ash", "ksh", "mksh", "zsh"}
	return slices.Contains(shells, interpreter(script)) && !strings.Contains(script, "\x00")
}

// mindsBeingSourced reports whether a script tests if it was sourced, and so might do nothing under hookBlock.
func mindsBeingSourced(script string) bool {
	signs := []string{"(return 0 2>", "(return 2>", "ZSH_EVAL_CONTEXT", "${#BASH_SOURCE[@]}"}
	return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(script, sign) })
}
