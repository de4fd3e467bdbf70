package docs

import (
	"cmp"
	"os"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/text"
)

// MergeFiles merges the three temporary files that git hands to a merge driver
// into ours, which keeps its encoding, and counts the conflicts. name is the
// document's own, for errors. After an error ours is as it was.
func MergeFiles(base, ours, theirs string, markerSize int, name string) (conflicts int, err error) {
	var texts [3][]byte
	var forms [3]text.Form
	for i, file := range []string{base, ours, theirs} {
		raw, err := os.ReadFile(file)
		if err != nil {
			return 0, store.FileError("read", file, err)
		}
		if texts[i], forms[i], err = store.DecodeText(cmp.Or(name, file), raw); err != nil {
			return 0, err
		}
	}

	merged, conflicts := markdown.Merge(texts[0], texts[1], texts[2], markdown.Markers{Size: markerSize})
	form := forms[1]
	if form == forms[0] {
		form = forms[2]
	}

	raw, err := form.Encode(merged)
	if err != nil {
		raw = merged // UTF-8 holds what the two sides' encodings cannot.
	}
	return conflicts, store.FileError("write", ours, os.WriteFile(ours, raw, 0o666))
}
