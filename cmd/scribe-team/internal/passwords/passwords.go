// Package passwords keeps a password that was typed on the command line out of
// the list of processes, and out of every error that quotes an argument.
package passwords

import (
	"regexp"
	"strings"
)

const mask = "***"

var (
	// inURL also matches a URL with a mistyped start, or with an @ in its password.
	inURL     = regexp.MustCompile(`(?is)^((?:--?[\w-]+=)?(?:[a-z][\w+.-]*://|postgres[\w+]*:/*)[^:]*:).*@`)
	inKeyword = regexp.MustCompile(`(?is)(password\s*=\s*).+`)
)

// typed holds the arguments of this process that Hide masked, by their masked form.
var typed = map[string]string{}

// Mask cuts a database's address short where its password starts. Any other word stays as it is.
func Mask(word string) string {
	// Either kind of password may hold what marks the other, so all from the first mark on is masked.
	start := len(word)
	for _, pattern := range []*regexp.Regexp{inURL, inKeyword} {
		if found := pattern.FindStringSubmatchIndex(word); found != nil {
			start = min(start, found[3])
		}
	}

	if start == len(word) {
		return word
	}
	return word[:start] + mask
}

// Hide returns the arguments with their passwords masked. They must be those of
// os.Args, which must not be read afterwards.
func Hide(arguments []string) []string {
	words := make([]string, len(arguments))
	for i, argument := range arguments {
		word := strings.Clone(argument)
		words[i] = Mask(word)
		if words[i] == word {
			continue
		}

		for Reveal(valueOf(words[i])) != valueOf(words[i]) {
			words[i] += "*" // Another address starts the same way.
		}
		typed[valueOf(words[i])] = valueOf(word)
		erase(argument)
	}
	return words
}

// valueOf drops the name from --name=value.
func valueOf(word string) string {
	if _, value, ok := strings.Cut(word, "="); ok && strings.HasPrefix(word, "-") {
		return value
	}
	return word
}

// Reveal returns an argument, or a flag's value, as it was typed.
func Reveal(word string) string {
	if original, ok := typed[word]; ok {
		return original
	}
	return word
}
