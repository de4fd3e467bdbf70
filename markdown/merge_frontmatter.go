package markdown

import (
	"cmp"
	"encoding/json"
	"strings"

	"scribe/markdown/internal/front"
)

// frontmatter merges the blocks key by key. It reports false if one cannot be
// taken apart, and the files must be merged as plain lines.
func (m *merger) frontmatter(base, ours, theirs layout) (string, bool) {
	var blocks [3]front.Block
	var entries [3]map[string]front.Entry
	for i, side := range []layout{base, ours, theirs} {
		parsed, err := side.frontBlock()
		if err != nil || !parsed.Editable() || side.hasOtherFrontmatter() {
			return "", false
		}
		blocks[i] = parsed
		entries[i] = map[string]front.Entry{}
		for _, e := range parsed.Entries {
			entries[i][e.Key] = e
		}
	}

	var yaml strings.Builder
	for _, key := range mergedOrder(blocks[1], blocks[2], entries[1]) {
		b := entries[0][key]
		o := entries[1][key]
		t := entries[2][key]
		yaml.WriteString(m.text(b.Above, o.Above, t.Above))
		if base.opener == "" && o.Text != "" && t.Text != "" {
			// Both sides made the block. What a first edit puts there by itself is no one's choice.
			if isGenerated(t, base) {
				t = o
			} else if isGenerated(o, base) {
				o = t
			}
		}
		yaml.WriteString(m.entry(key, b, o, t))
	}
	yaml.WriteString(m.text(blocks[0].Tail, blocks[1].Tail, blocks[2].Tail))

	if _, err := front.Parse(yaml.String()); err != nil && m.conflicts == 0 {
		return cmp.Or(ours.opener, theirs.opener) + m.conflict(ours.yaml, theirs.yaml) + cmp.Or(ours.closer, theirs.closer), true
	}

	opener := pick(base.opener, ours.opener, theirs.opener)
	closer := pick(base.closer, ours.closer, theirs.closer)
	if opener == "" && yaml.Len() > 0 {
		opener = base.opener
		closer = base.closer // one side removed the block, and the other changed it
	}
	return opener + yaml.String() + closer, true
}

// isGenerated reports whether an entry has the value that scribe gives it in the
// first frontmatter of a document.
func isGenerated(e front.Entry, document layout) bool {
	switch e.Key {
	case "status":
		return e.JSON() == `"draft"`
	case "tags", "related_docs":
		return e.JSON() == "[]"
	case "title":
		var title string
		d, err := Parse([]byte(document.src))
		return err == nil && json.Unmarshal([]byte(e.JSON()), &title) == nil && title == d.Title()
	}
	return false
}

// mergedOrder lists our keys, with those that only they have after the key that
// precedes them on their side.
func mergedOrder(ours, theirs front.Block, have map[string]front.Entry) []string {
	var keys []string
	following := map[string][]string{}
	previous := ""
	first := true
	for _, e := range theirs.Entries {
		if _, shared := have[e.Key]; shared {
			previous = e.Key
			first = false
		} else if first {
			keys = append(keys, e.Key)
		} else {
			following[previous] = append(following[previous], e.Key)
		}
	}

	for _, e := range ours.Entries {
		keys = append(append(keys, e.Key), following[e.Key]...)
	}
	return keys
}

// entry merges one key. An entry that a side lacks has no Text.
func (m *merger) entry(key string, base, ours, theirs front.Entry) string {
	switch {
	case ours.Text == base.Text || theirs.Text == base.Text:
		return pick(base.Text, ours.Text, theirs.Text)
	case ours.Text == "" || theirs.Text == "":
		return m.conflict(ours.Text, theirs.Text)
	case key == front.DateKey && theirs.JSON() > ours.JSON():
		return theirs.Text
	case key == front.DateKey || ours.JSON() == theirs.JSON():
		return ours.Text
	case base.Text == "" && (key == "created_by" || key == "maintained_by"):
		return ours.Text
	}
	return m.text(base.Text, ours.Text, theirs.Text)
}
