package evidence

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"scribe/store/logs"
	"scribe/store/text"
)

// The metadata of a run's entry.
const (
	keyKind        = "kind"
	keyCommand     = "command"
	keyFolder      = "folder"
	keyExitCode    = "exit_code"
	keySignal      = "signal"
	keyDuration    = "duration"
	keyFingerprint = "fingerprint"
	keyChanged     = "changed_during_run"
	keyOrder       = "order"
	keyOutput      = "output"

	kindRun = "run"
)

// Run is one run of a command.
type Run struct {
	ID      string    `json:"id"` // Of its entry.
	Time    time.Time `json:"time"`
	Agent   string    `json:"agent"`
	Project string    `json:"-"` // A reply names its own.

	Command  string  `json:"command"`
	Folder   string  `json:"folder,omitempty"` // From the workspace's root, unless it is that.
	ExitCode int     `json:"exit_code"`
	Signal   string  `json:"signal,omitempty"` // The one that ended it.
	Seconds  float64 `json:"duration_seconds"`

	Fingerprint string `json:"fingerprint,omitempty"`        // Of the code that it started on, if that is known.
	Changed     string `json:"changed_during_run,omitempty"` // The first few files, in words.

	// Order is when it ended, in microseconds since 1970: an entry's time has
	// only seconds, and a merge may put the lines in any order.
	Order int64 `json:"-"`

	line string
}

// Passed reports whether the command succeeded.
func (r Run) Passed() bool {
	return r.ExitCode == 0
}

// Counts reports whether the run says anything about some code.
func (r Run) Counts() bool {
	return r.Fingerprint != "" && r.Changed == ""
}

// Name is the text by which runs are of the same command. The same words in
// another folder test other code, so there it is "cd FOLDER && COMMAND".
func (r Run) Name() string {
	if r.Folder == "" {
		return r.Command
	}
	return "cd " + quoted(r.Folder) + " && " + r.Command
}

// Proof is the proof of an item that the run ticks.
func (r Run) Proof() string {
	return "run " + r.ID
}

// Entry returns the run as an entry that is yet to be sealed.
func (r Run) Entry(output string) logs.Entry {
	e := logs.Entry{Time: r.Time, Agent: r.Agent, Project: r.Project, Status: "success", Message: r.message()}
	if !r.Passed() {
		e.Status = "error"
	} else if r.Changed != "" {
		e.Status = "warn"
	}
	e.Emoji = logs.EmojiOf(e.Status)

	add := func(key, value string) {
		if value != "" {
			e.Meta = append(e.Meta, logs.Field{Key: key, Value: value})
		}
	}
	add(keyKind, kindRun)
	add(keyCommand, r.Command)
	add(keyFolder, r.Folder)
	add(keyExitCode, strconv.Itoa(r.ExitCode))
	add(keySignal, r.Signal)
	add(keyDuration, fmt.Sprintf("%.3fs", r.Seconds))
	add(keyFingerprint, r.Fingerprint)
	add(keyChanged, r.Changed)
	add(keyOrder, strconv.FormatInt(r.Order, 10))
	add(keyOutput, output)
	return e
}

func (r Run) message() string {
	const longest = 200

	name := clip(r.Name(), longest)
	switch {
	case r.Signal != "":
		return "Ended by " + r.Signal + ": " + name
	case !r.Passed():
		return fmt.Sprintf("Failed with exit code %d: %s", r.ExitCode, name)
	case r.Changed != "":
		return "Passed, but the code changed during the run: " + name
	}
	return "Passed: " + name
}

// IsRun reports whether an entry says that it is of a run.
func IsRun(meta logs.Meta) bool {
	kind, _ := meta.Get(keyKind)
	return kind == kindRun
}

// runOf reads an entry. One that has no checksum, or fails it, is no run.
func runOf(e logs.Entry) (Run, bool) {
	get := func(key string) string {
		value, _ := e.Meta.Get(key)
		return value
	}

	exitCode, err := strconv.Atoi(get(keyExitCode))
	isWhole := e.IsSealed() && !e.Damaged
	if !isWhole || !IsRun(e.Meta) || err != nil || get(keyCommand) == "" {
		return Run{}, false
	}

	order, err := strconv.ParseInt(get(keyOrder), 10, 64)
	if err != nil {
		order = e.Time.UnixMicro()
	}
	duration, _ := time.ParseDuration(get(keyDuration)) // It is only shown.

	return Run{
		ID:          e.ID,
		Time:        e.Time,
		Agent:       e.Agent,
		Project:     e.Project,
		Command:     get(keyCommand),
		Folder:      get(keyFolder),
		ExitCode:    exitCode,
		Signal:      get(keySignal),
		Seconds:     duration.Seconds(),
		Fingerprint: get(keyFingerprint),
		Changed:     get(keyChanged),
		Order:       order,
		line:        e.Line,
	}, true
}

// CommandText joins a command's words as one would type them in a POSIX shell, with secrets masked.
func CommandText(words []string) string {
	typed := make([]string, len(words))
	for i, word := range words {
		typed[i] = quoted(word)
	}
	return storable(strings.Join(typed, " "))
}

// storable masks a command's secrets. It cuts one of thousands of words short,
// and ends it with a hash that keeps it apart from others.
func storable(command string) string {
	const longest = 4000

	command = text.MaskSecrets(command)
	if short := clip(command, longest); short != command {
		return short + text.Hash([]byte(command))[:12]
	}
	return command
}

func clip(words string, longest int) string {
	if letters := []rune(words); len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return words
}

func quoted(word string) string {
	needsQuotes := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-+=.,:/@%^", r)
	}
	if word != "" && !strings.ContainsFunc(word, needsQuotes) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
