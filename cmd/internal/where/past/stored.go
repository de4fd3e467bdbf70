package past

import (
	"strings"

	"scribe/cmd/internal/where/cache"
)

const cacheName = "commits"

func encode(commits []Commit) []byte {
	var content []byte
	for _, commit := range commits {
		content = cache.AppendBytes(content, commit.item)
		content = cache.AppendBytes(content, commit.Message)
		content = cache.AppendNumber(content, uint64(commit.record))
		content = appendTexts(content, commit.Files)
		content = appendTexts(content, commit.Entries)

		content = cache.AppendNumber(content, uint64(len(commit.renames)))
		for _, r := range commit.renames {
			content = cache.AppendBytes(content, r.from)
			content = cache.AppendBytes(content, r.to)
		}
	}
	return content
}

// decode returns the commits by their items, or none if any of them is broken.
func decode(content []byte) map[string]Commit {
	commits := map[string]Commit{}
	for fields := cache.FieldsOf(content); fields.More(); {
		commit := Commit{item: fields.Text(), Message: fields.Text()}
		commit.Hash, _, _ = strings.Cut(commit.item, " ")
		commit.record = recordState(fields.Number())
		commit.Files = readTexts(fields)
		commit.Entries = readTexts(fields)

		for left := fields.Number(); left > 0 && !fields.Broken(); left-- {
			commit.renames = append(commit.renames, rename{from: fields.Text(), to: fields.Text()})
		}

		if fields.Broken() {
			return map[string]Commit{}
		}
		commits[commit.item] = commit
	}
	return commits
}

func appendTexts(content []byte, texts []string) []byte {
	content = cache.AppendNumber(content, uint64(len(texts)))
	for _, text := range texts {
		content = cache.AppendBytes(content, text)
	}
	return content
}

func readTexts(fields *cache.Fields) []string {
	var texts []string
	for left := fields.Number(); left > 0 && !fields.Broken(); left-- {
		texts = append(texts, fields.Text())
	}
	return texts
}
