package markdown

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// AnchorStyle is a rule for turning a heading into a link's fragment.
type AnchorStyle string

// The anchor styles. The zero value means GitHubAnchors.
const (
	GitHubAnchors AnchorStyle = "github" // exactly what GitHub renders
	ASCIIAnchors  AnchorStyle = "ascii"  // folded to ASCII, with "_" as "-"
)

func githubSlug(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ' || r == '-':
			return '-'
		case unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_':
			return unicode.ToLower(r)
		case r > unicode.MaxASCII && unicode.In(r, unicode.M, unicode.Nl, unicode.Pc):
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

func asciiSlug(text string) string {
	slug := looseSlug(strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return -1
		}
		return r
	}, norm.NFKD.String(text)))
	if slug == "" {
		return "section"
	}
	return slug
}

// emojiSelector is invisible, and GitHub keeps it in a slug when it drops the emoji before it.
const emojiSelector = '\ufe0f'

// looseSlug ignores case, Unicode form, punctuation and the kind and number of separators.
func looseSlug(text string) string {
	words := strings.FieldsFunc(githubSlug(norm.NFC.String(strings.ReplaceAll(text, "\t", " "))), func(r rune) bool {
		return r == '-' || r == '_' || r == emojiSelector
	})
	return strings.Join(words, "-")
}

// slugSet numbers repeated slugs as GitHub does.
type slugSet map[string]int

func (s slugSet) unique(base string) string {
	slug := base
	for _, taken := s[slug]; taken; _, taken = s[slug] {
		s[base]++
		slug = base + "-" + strconv.Itoa(s[base])
	}
	s[slug] = 0
	return slug
}

// slugs returns the fragment of each heading of the outline.
func (d *Document) slugs(style AnchorStyle) []string {
	slug := githubSlug
	if style == ASCIIAnchors {
		slug = asciiSlug
	}
	taken := make(slugSet, len(d.outline.Headings))
	slugs := make([]string, len(d.outline.Headings))
	for i, h := range d.outline.Headings {
		slugs[i] = taken.unique(slug(d.plain(h.Text)))
	}
	return slugs
}
