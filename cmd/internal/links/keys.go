// Package links reads what entries say of each other and of the work: which
// entry replaces which, the files that one is about, and what comes next.
//
// All of it is ordinary metadata, and an entry never changes, so a link stands
// in the later entry and names the earlier. Anyone can write such metadata by
// hand: a link may name nothing, and links may form a circle. Neither is an error.
package links

import (
	"encoding/json"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/store/logs"
)

// The keys of the metadata.
const (
	KindKey       = "kind"        // Its value is Decision for a decision.
	SupersedesKey = "supersedes"  // IDs of entries, with commas between them.
	AboutKey      = "about"       // A JSON list of paths from the workspace's root.
	BugKey        = "bug_id"      // The bug that the entry speaks of, or closes.
	NextKey       = "next"        // The text of a hand-off.
	BranchKey     = "next_branch" // The branch that the hand-off was left on.
	ModelKey      = "model"       // The model that made the edits.
)

// Decision is the kind of an entry that was logged as a decision.
const Decision = "decision"

// ShortestID is the fewest digits that can stand for an entry's ID.
const ShortestID = 4

// MeansDecision reports whether a status, as someone typed it, is Decision.
func MeansDecision(status string) bool {
	return strings.EqualFold(strings.TrimSpace(status), Decision)
}

// IsDecision reports whether an entry was logged as a decision.
func IsDecision(e logs.Entry) bool {
	kind, _ := e.Meta.Get(KindKey)
	return kind == Decision
}

// About returns the files and folders that an entry is about. A value that is
// no JSON list, such as that of --meta about=main.go, is one path.
func About(e logs.Entry) []string {
	value, _ := e.Meta.Get(AboutKey)
	if value == "" {
		return nil
	}

	var paths []string
	if json.Unmarshal([]byte(value), &paths) != nil {
		return []string{value}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

// IsAbout reports whether an entry is about a file, or about a folder that holds it.
func IsAbout(e logs.Entry, file string) bool {
	return slices.ContainsFunc(About(e), func(path string) bool {
		return path == "." || path == file || strings.HasPrefix(file, strings.TrimSuffix(path, "/")+"/")
	})
}

// AboutField returns the metadata that names an entry's files.
func AboutField(paths []string) logs.Field {
	return logs.Field{Key: AboutKey, Value: string(args.Marshal(paths))}
}

// Supersedes returns the IDs that an entry names as those it replaces, as they
// are written. Graph.Predecessors follows them.
func Supersedes(e logs.Entry) []string {
	value, _ := e.Meta.Get(SupersedesKey)
	words := strings.FieldsFunc(strings.ToLower(value), func(r rune) bool { return strings.ContainsRune(`, []"`, r) })

	// Eight digits are what the log shows. Fewer, in metadata, may be any number or word.
	const shortestStored = 8
	return slices.DeleteFunc(words, func(word string) bool { return len(word) < shortestStored || !isHex(word) })
}

// SupersedesField returns the metadata that names the entries which one replaces.
func SupersedesField(ids []string) logs.Field {
	return logs.Field{Key: SupersedesKey, Value: strings.Join(ids, ",")}
}

// Short returns the digits of an ID that the log shows.
func Short(id string) string {
	return id[:min(len(id), 8)]
}

func isHex(word string) bool {
	return strings.Trim(word, "0123456789abcdef") == ""
}
