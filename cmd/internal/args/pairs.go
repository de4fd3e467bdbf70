package args

import (
	"regexp"
	"strings"
)

// fromPairText reads "a=1, b=2", "a=1; b=2" or "a=1 b=2", as the Python Scribe did.
// A value may have spaces or commas, where what follows them is no further pair.
func fromPairText(text string) (Object, bool) {
	const key = `([\pL\pN_.-]+)=`
	text = strings.TrimSpace(text)

	start := regexp.MustCompile(`(?:^|\s*[,;]\s*)` + key)
	if regexp.MustCompile(`^(?:` + key + `[^\s,;]*(?:\s+|$))+$`).MatchString(text) {
		start = regexp.MustCompile(`(?:^|\s+)` + key)
	}
	const mostPairs = 1000 // Each is compared with all the others.
	found := start.FindAllStringSubmatchIndex(text, mostPairs+1)
	if len(found) == 0 || len(found) > mostPairs || found[0][0] != 0 {
		return nil, false
	}

	object := Object{}
	for i, at := range found {
		end := len(text)
		if i+1 < len(found) {
			end = found[i+1][0]
		}

		name := text[at[2]:at[3]]
		if object.Get(name) != nil {
			return nil, false // One of the two values would be lost.
		}
		object = append(object, Member{Key: name, Value: Marshal(text[at[1]:end])})
	}
	return object, true
}
