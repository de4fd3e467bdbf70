package projects

import (
	"slices"
	"strings"

	"scribe/store/text"
)

// SameName reports whether two texts are spellings of one project's name or slug.
func SameName(a, b string) bool {
	return fold(a) == fold(b)
}

// Matches reports whether the project's name or slug has a text in it, and it
// has one of the tags, if any are given. Letter case does not count.
func (p *Project) Matches(part string, tags []string) bool {
	lower := func(s string) string { return strings.ToLower(text.Composed(s)) }
	if !strings.Contains(lower(p.Name), lower(part)) && !strings.Contains(text.Composed(p.Slug), lower(part)) {
		return false
	}

	hasTag := func(tag string) bool {
		return slices.ContainsFunc(p.Tags, func(own string) bool { return text.EqualFold(own, tag) })
	}
	return len(tags) == 0 || slices.ContainsFunc(tags, hasTag)
}

// IsTest reports whether the name is such as demo_x, sample2 or test_<hex>. That
// follows the Python Scribe, but only whole words count.
func (p *Project) IsTest() bool {
	words := strings.FieldsFunc(strings.ToLower(p.Name), func(r rune) bool { return strings.ContainsRune(" -_.", r) })
	if len(words) == 0 {
		return false
	}

	first := words[0]
	if first == "test" || first == "temp" {
		last := words[len(words)-1]
		return len(last) >= 8 && strings.Trim(last, "0123456789abcdef") == ""
	}
	return slices.Contains([]string{"demo", "example", "mock", "sample"}, strings.TrimRight(first, "0123456789"))
}
