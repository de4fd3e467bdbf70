package view

import (
	"slices"
	"strings"

	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/tool"
	"scribe/store/logs"
)

// detailsOfRuns are the keys of a run that its message repeats, or that only scribe has a use for.
var detailsOfRuns = []string{links.KindKey, "command", "folder", "exit_code", "signal", "fingerprint", "order"}

// pairsOf returns metadata as it is stored, less the reasoning, which has lines of its own.
func pairsOf(meta logs.Meta) (pairs []string) {
	for _, f := range withoutReasoning(meta) {
		pairs = append(pairs, f.Key+"="+f.Value)
	}
	return pairs
}

// phrasesOf is pairsOf for a list of entries: what scribe itself put there is in words.
func phrasesOf(meta logs.Meta) (phrases []string) {
	for _, f := range withoutReasoning(meta) {
		if phrase := phraseOf(f, logs.Entry{Meta: meta}); phrase != "" {
			phrases = append(phrases, phrase)
		}
	}
	return phrases
}

func withoutReasoning(meta logs.Meta) logs.Meta {
	if _, ok := meta.Reasoning(); !ok {
		return meta
	}
	return slices.DeleteFunc(slices.Clone(meta), func(f logs.Field) bool { return f.Key == logs.ReasoningKey })
}

// phraseOf returns "" for a field that a list leaves out. One that only shares
// a key with scribe's, such as next=tuesday, stays as it was written.
func phraseOf(f logs.Field, e logs.Entry) string {
	_, isHandOff := links.HandOffOf(e)
	_, hasOrder := e.Meta.Get("order")
	isRun := hasOrder && evidence.IsRun(e.Meta)

	switch {
	case isRun && slices.Contains(detailsOfRuns, f.Key):
		return ""
	case isRun && f.Key == "duration":
		return "took " + f.Value
	case f.Key == links.KindKey && f.Value == links.Decision:
		return links.Decision
	case f.Key == links.SupersedesKey && len(links.Supersedes(e)) > 0:
		return "replaces " + shortIDs(links.Supersedes(e), " and ")
	case f.Key == links.AboutKey && strings.HasPrefix(f.Value, `["`):
		return "about " + firstFiles(links.About(e))
	case isHandOff && f.Key == links.NextKey:
		return "next: " + f.Value
	case isHandOff && f.Key == links.BranchKey:
		return ""
	}
	return f.Key + "=" + f.Value
}

// firstFiles keeps a list readable after an agent has edited hundreds.
func firstFiles(files []string) string {
	const most = 5
	if len(files) <= most {
		return strings.Join(files, ", ")
	}
	return strings.Join(files[:most], ", ") + " and " + tool.Count(len(files)-most, "more file")
}
