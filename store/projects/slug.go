package projects

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"scribe/store"
	"scribe/store/internal/portable"
	"scribe/store/text"
)

const (
	maxNameBytes = 1000
	maxSlugBytes = 120
)

func checkName(name string) error {
	switch {
	case strings.TrimSpace(name) == "":
		return store.Invalid("a project needs a name").WithHint("scribe init NAME")
	case len(name) > maxNameBytes:
		return store.Errorf("LIMIT_EXCEEDED", "the project's name is longer than the limit of %d bytes", maxNameBytes)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return store.Invalid("the project name %q has a control character or is not UTF-8", name)
	}
	return nil
}

// fold makes equal the spellings of one name: they differ only in letter
// case, in Unicode form, or between space, hyphen and underscore.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '-' {
			return '_'
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(strings.TrimSpace(name)))
}

// slug returns the folder for a name. For ASCII it is the Python Scribe's:
// each run of punctuation becomes one underscore. Letters of every script are
// kept.
func slug(name string) string {
	var out strings.Builder
	inPunctuation := false
	for _, r := range fold(name) {
		isOfWord := unicode.In(r, unicode.Letter, unicode.Number, unicode.Mc, unicode.Mn) && !unicode.Is(unicode.Variation_Selector, r)
		keep := isOfWord || r == '_'
		switch {
		case keep:
			out.WriteRune(r)
		case !inPunctuation:
			out.WriteByte('_')
		}
		inPunctuation = !keep
	}

	folder := strings.Trim(out.String(), "_")
	if folder == "" || len(folder) > maxSlugBytes || portable.IsReserved(folder) {
		return distinctSlug(cmp.Or(folder, "project"), name)
	}
	return folder
}

// distinctSlug tells apart names that have one slug, as "C++" and "C#" do.
func distinctSlug(folder, name string) string {
	folder = strings.ToValidUTF8(folder[:min(len(folder), maxSlugBytes)], "")
	return folder + "_" + text.Hash([]byte(fold(name)))[:8]
}
