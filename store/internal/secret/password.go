package secret

import (
	"slices"
	"strings"
)

// passwordAt returns the password of the URL whose user starts at an offset.
func passwordAt(text string, at int) (Match, bool) {
	const longest = 1024
	authority := text[at:min(len(text), at+longest)]
	if end := strings.IndexAny(authority, " \t\r\n/\\\"`<>"); end >= 0 {
		authority = authority[:end]
	}

	hostAt := strings.LastIndexByte(authority, '@') + 1
	if hostAt == 0 || hostAt == len(authority) {
		return Match{}, false
	}
	user, password, _ := strings.Cut(authority[:hostAt-1], ":")
	if strings.ContainsAny(user, "[?#") || startsWithPort(password) || isPlaceholder(user, password) {
		return Match{}, false
	}

	// A token says more about what must be revoked, and is found in its turn.
	start := at + len(user) + 1
	if _, isToken := tokenAt(text, start); isToken {
		return Match{}, false
	}
	return Match{Kind: "password in a URL", Start: start, End: start + len(password), Masked: stars, Value: user + ":" + password}, true
}

// startsWithPort tells host:8080?to=ana@example.com from a user and a password.
func startsWithPort(text string) bool {
	digits := digit.span(text)
	return digits > 0 && digits < len(text) && strings.Contains("?#,;)]", text[digits:digits+1])
}

// isPlaceholder reports whether a password only stands for one.
func isPlaceholder(user, password string) bool {
	const shortest = 4
	switch {
	case len(password) < shortest:
		return true
	case strings.EqualFold(password, user): // As in postgres:postgres, an image's default.
		return true
	case user == "scott" && password == "tiger": // Oracle's sample account, which manuals borrow.
		return true
	case strings.Trim(password, "*xX.…•#_-") == "":
		return true
	}

	withoutOptions, _, _ := strings.Cut(password, ";") // As in IMAP's user:password;AUTH=PLAIN@host.
	return isVariable(password) || (withoutOptions != "" && isGenericWords(withoutOptions))
}

// isVariable knows the notations of shells, templates and format strings.
func isVariable(password string) bool {
	for _, pair := range [...][2]string{{"${", "}"}, {"$(", ")"}, {"#{", "}"}, {"%(", ")s"}, {"{", "}"}, {"[", "]"}, {"(", ")"}} {
		if strings.HasPrefix(password, pair[0]) && strings.HasSuffix(password, pair[1]) {
			return true
		}
	}

	name := strings.TrimPrefix(strings.TrimPrefix(password, "$env:"), "$")
	if strings.HasPrefix(password, "%") && strings.HasSuffix(password, "%") {
		name = strings.Trim(password, "%")
	}
	isName := (upper | digit | underscore).hasAll(name) || (lower | upper | underscore).hasAll(name)
	return name != password && isName
}

// genericWords are those that examples build a password from.
const genericWords = "password passwd passwort pass pwd pswd pw passphrase secret token key apikey pat credentials " +
	"my your some the a db api app access auth oauth basic x user username proxy personal here goes " +
	"changeme redacted masked hidden filtered removed example placeholder dummy test foo bar baz"

// isGenericWords reports whether a password is such as YOUR_PASSWORD or mypassword.
func isGenericWords(password string) bool {
	generic := strings.Fields(genericWords)
	for word := range strings.FieldsFuncSeq(strings.ToLower(password), func(r rune) bool { return r == '_' || r == '-' }) {
		isPair := func(first string) bool {
			second, ok := strings.CutPrefix(word, first)
			return ok && (second == "" || slices.Contains(generic, second))
		}
		if !slices.ContainsFunc(generic, isPair) {
			return false
		}
	}
	return true
}
