package tree

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"sync"
)

// A WarningKind names what went wrong.
type WarningKind string

// The kinds of warning.
const (
	UnreadableFile      WarningKind = "unreadable_file"      // an ignore or configuration file was not used
	UnreadableDirectory WarningKind = "unreadable_directory" // the folder is left out
	MalformedGitignore  WarningKind = "malformed_gitignore"  // the file's other lines still apply
	SymlinkLoop         WarningKind = "symlink_loop"         // the link is not followed
	BrokenSymlink       WarningKind = "broken_symlink"       // the link is left out
	IgnoredDirectory    WarningKind = "ignored_directory"    // git ignores the scanned folder, so the tree is empty
	TooManyWarnings     WarningKind = "too_many_warnings"    // ends a long or shortened list
)

const manyWarnings = 100

// A Warning is a problem that the scan worked around.
type Warning struct {
	Kind WarningKind
	// Path is relative to the scanned folder, or absolute for a file outside its repository.
	Path    string
	Target  string // the text of the link, for a SymlinkLoop
	Message string
}

// String returns "kind: path - message" as one line that is safe to print on a terminal.
func (w Warning) String() string {
	line := string(w.Kind) + ": " + w.Path
	if w.Target != "" {
		line += " -> " + w.Target
	}
	if w.Path != "" && w.Message != "" {
		line += " - "
	}
	return string(appendText(nil, line+w.Message))
}

func truncated() Warning { return Warning{Kind: TooManyWarnings, Message: "truncated"} }

// warningLog collects warnings from several goroutines.
type warningLog struct {
	mu       sync.Mutex
	warnings []Warning
}

func (l *warningLog) add(w Warning) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.warnings = append(l.warnings, w)
}

// addError keeps the cause of err and drops the absolute path that it repeats.
func (l *warningLog) addError(kind WarningKind, path string, err error) {
	message := cause(err).Error()
	l.add(Warning{Kind: kind, Path: path, Message: strings.ToUpper(message[:1]) + message[1:]})
}

func cause(err error) error {
	for {
		pathErr, ok := errors.AsType[*fs.PathError](err)
		if !ok {
			return err
		}
		err = pathErr.Err
	}
}

// sorted returns each warning once, in an order that does not depend on the scheduler.
func (l *warningLog) sorted() []Warning {
	slices.SortFunc(l.warnings, func(a, b Warning) int {
		// Going by length puts line 9 before line 10.
		aLead, _, _ := strings.Cut(a.Message, ":")
		bLead, _, _ := strings.Cut(b.Message, ":")
		return cmp.Or(
			cmp.Compare(a.Path, b.Path),
			cmp.Compare(a.Kind, b.Kind),
			cmp.Compare(len(aLead), len(bLead)),
			cmp.Compare(a.Message, b.Message),
		)
	})

	warnings := slices.Compact(l.warnings)
	if len(warnings) > manyWarnings {
		warnings = append(warnings, truncated())
	}
	return warnings
}
