package install

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"scribe/store"
)

// verification is the check that a hook runs for one workspace.
type verification struct {
	dir string // The workspace, relative to the top of the work tree.
}

func (v verification) command() string {
	if v.dir == "." {
		return "scribe verify --staged"
	}
	return "scribe -C " + shellQuote("./"+v.dir) + " verify --staged"
}

// guarded runs the command only where there is a scribe and a record. The bare
// folder proves no record, since its ignored state outlives a change of branch.
// HEAD is asked too, so that deleting the record does not skip the check.
func (v verification) guarded() string {
	record := path.Join(v.dir, store.Dir)
	condition := "command -v scribe >/dev/null 2>&1"
	if v.dir != "." {
		condition += " && [ -d " + shellQuote(v.dir) + " ]" // A sparse checkout may lack it.
	}
	return "if " + condition + " && { [ -f " + shellQuote(record+"/format") + " ] || git cat-file -e " +
		shellQuote("HEAD:"+record) + " 2>/dev/null; }; then " + v.command() + " || exit 1; fi"
}

func (v verification) line() string {
	return v.guarded() + " # scribe install"
}

// lineFor returns what a person should add to a script, in its own language.
func (v verification) lineFor(script string) string {
	switch program := interpreter(script); {
	case strings.HasPrefix(program, "python"):
		return `if __import__("subprocess").call(["sh", "-c", ` + strconv.Quote(v.guarded()) + `]): raise SystemExit(1)`
	case program == "node":
		return `if (require("child_process").spawnSync("sh", ["-c", ` + strconv.Quote(v.guarded()) +
			`], {stdio: "inherit"}).status) process.exit(1);`
	}
	return v.line()
}

// isIn reports whether a script or a configuration runs the check in any words.
func (v verification) isIn(script string) bool {
	for line := range strings.Lines(script) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") {
			continue
		}
		if strings.Contains(line, v.command()) || v.isAmong(words(line)) {
			return true
		}
	}
	return false
}

func (v verification) isAmong(words []string) bool {
	for i, word := range words {
		program := path.Base(word)
		args := words[i+1:]
		if v.dir != "." {
			if len(args) < 2 || args[0] != "-C" || path.Clean(args[1]) != v.dir {
				continue
			}
			args = args[2:]
		} else if word == "scribe-verify" || word == "scribe-verify-system" { // Our hooks for pre-commit.
			return true
		}
		if program == "scribe" && len(args) > 0 && args[0] == "verify" {
			return true
		}
	}
	return false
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

// interpreter returns the program that runs a script. Git gives one that names
// none to sh.
func interpreter(script string) string {
	first, _, _ := strings.Cut(script, "\n")
	first, named := strings.CutPrefix(first, "#!")
	if !named {
		return "sh"
	}
	for word := range strings.FieldsSeq(first) {
		if program := path.Base(word); program != "env" && word[0] != '-' && !strings.Contains(word, "=") {
			return program
		}
	}
	return ""
}

// isShell reports whether only a POSIX shell reads the script. One that hands
// itself to another program is in two languages, and our line is in one.
func isShell(script string) bool {
	for line := range strings.Lines(script) {
		namesItself := strings.Contains(line, ` "$0"`) || strings.Contains(line, " $0")
		if namesItself && strings.Contains(line, "exec") && !strings.Contains(line, "dirname") && !strings.Contains(line, "basename") {
			return false
		}
	}
	shells := []string{"sh", "bash", "dash", "ash", "ksh", "mksh", "zsh"}
	return slices.Contains(shells, interpreter(script)) && !strings.Contains(script, "\x00")
}
