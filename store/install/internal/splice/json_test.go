package splice

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var (
	member  = JSON{Path: []string{"servers"}, Key: "scribe", Value: `{"args": ["mcp"]}`}
	element = JSON{Path: []string{"hooks", "Start"}, Value: `{"run": "scribe prime"}`, Phrase: "scribe prime"}
)

func TestJSONFollowsTheFilesLayout(t *testing.T) {
	checkRoundTrips(t, member, []roundTrip{
		{"no file", "", "{\n  \"servers\": {\n    \"scribe\": {\n      \"args\": [\"mcp\"]\n    }\n  }\n}\n"},
		{"one line", `{"z":"a && b","a":1}`, `{"z":"a && b","a":1, "servers": {"scribe": {"args": ["mcp"]}}}`},
		{"a trailing comma", `{"servers":{"x":1,},}`, `{"servers":{"x":1, "scribe": {"args": ["mcp"]},},}`},
		{
			"tabs, CRLF and a comment after the last value",
			"{\r\n\t\"servers\": {\r\n\t\t\"x\": 1 // why\r\n\t}\r\n}",
			"{\r\n\t\"servers\": {\r\n\t\t\"x\": 1, // why\r\n\t\t\"scribe\": {\r\n\t\t\t\"args\": [\"mcp\"]\r\n\t\t}\r\n\t}\r\n}",
		},
		{
			"a container with only a comment",
			"{\n    \"servers\": {\n        // none\n    }\n}\n",
			"{\n    \"servers\": {\n        // none\n        \"scribe\": {\n            \"args\": [\"mcp\"]\n        }\n    }\n}\n",
		},
		{
			"brackets and comment marks in strings",
			`{"a":"}//\"/*","servers":{"x":[]}}`,
			`{"a":"}//\"/*","servers":{"x":[], "scribe": {"args": ["mcp"]}}}`,
		},
	})
	checkRoundTrips(t, element, []roundTrip{
		{"an array", `{"hooks":{"Start":[1]}}`, `{"hooks":{"Start":[1, {"run": "scribe prime"}]}}`},
		{"another event", `{"hooks":{"Stop":[]}}`, `{"hooks":{"Stop":[], "Start": [{"run": "scribe prime"}]}}`},
	})
}

func TestJSONVersionComesAndGoesWithTheFile(t *testing.T) {
	versioned := JSON{Path: []string{"hooks"}, Value: "7", Phrase: "seven", Versioned: true}
	checkRoundTrips(t, versioned, []roundTrip{
		{"no file", "", "{\n  \"version\": 1,\n  \"hooks\": [7]\n}\n"},
		{"another version", `{"version":2}`, `{"version":2, "hooks": [7]}`},
	})
}

func TestJSONRemovalKeepsWhatWasAddedSince(t *testing.T) {
	const ours = `"scribe": {"args": ["mcp"]}`
	for text, want := range map[string]string{
		"{\"servers\": {\n  " + ours + ",\n  \"x\": 1\n}}":                  "{\"servers\": {\n  \"x\": 1\n}}",
		"{\"servers\": {\n  \"x\": 1, // mine\n  " + ours + "}}":            "{\"servers\": {\n  \"x\": 1 // mine\n}}",
		"{\"servers\": {\n  " + ours + " // mine\n}}":                       "{\"servers\": {\n // mine\n}}",
		"{\n  \"servers\": {" + ours + "},\n  \"x\": 1\n}":                  "{\n  \"x\": 1\n}",
		"// mine\n{\"servers\": {\"scribe\":{\"args\":[\"\\u006dcp\"]}}}\n": "// mine\n{}\n",
	} {
		if got, err := member.Remove(text); got != want || err != nil {
			t.Errorf("Remove(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestJSONLeavesTheOwnersEntry(t *testing.T) {
	checkTaken(t, member, `{"servers": {"scribe": {"args": ["mcp", "--read-only"]}}}`)
	checkTaken(t, member, `{"servers": {"scribe": {"args": ["mcp"] /* mine */}}}`)
	checkTaken(t, element, `{"hooks": {"Start": [{"run": "make && scribe prime"}]}}`)
}

func TestJSONNamesTheLineItCannotUse(t *testing.T) {
	checkRefusals(t, member, map[string]string{
		"{\n\"a\": 1\n\"b\": 2}":              "line 3: it is not valid JSON",
		"{\n\"a\": \"open\n\"}":               "line 2: it is not valid JSON",
		"{\n/* open":                          "line 2: it is not valid JSON",
		"{}\n{}":                              "line 2: it is not valid JSON",
		"{\n<<<<<<< HEAD\n}":                  "line 2: it is not valid JSON",
		"{\"a\": tru}":                        "line 1: it is not valid JSON",
		"[]":                                  "line 1: the file should hold an object",
		"{\n\"servers\": null}":               `line 2: "servers" should be an object`,
		"{\"servers\": {},\n\"servers\": {}}": `line 2: "servers" appears twice`,
		strings.Repeat("[", 200_000):          "it has more than 100000 opening brackets",
		strings.Repeat("[", 200) + strings.Repeat("]", 200): "line 1: it nests more than 100 levels",
	})
}

// jsonWriter draws JSON in any layout. No container on the entries' paths is
// empty, since removal would take that too.
type jsonWriter struct {
	t      *rapid.T
	strict bool
}

func (w jsonWriter) gap() string {
	gaps := []string{"", " ", "\n", "\n  ", "\r\n\t", " \n\n    "}
	if !w.strict {
		gaps = append(gaps, " // c }\n", "/* , */", "\n  // \"c\"\r\n")
	}
	return rapid.SampledFrom(gaps).Draw(w.t, "gap")
}

func (w jsonWriter) container(opener, closer string, items []string) string {
	for i := range items {
		items[i] = w.gap() + items[i] + w.gap()
	}
	text := strings.Join(rapid.Permutation(items).Draw(w.t, "order"), ",")
	if !w.strict && rapid.Bool().Draw(w.t, "trailing comma") {
		text += "," + w.gap()
	}
	return opener + text + closer
}

func (w jsonWriter) scalar() string {
	return rapid.SampledFrom([]string{"1e3", "null", `"a && b"`, `"\"}//"`, `"é"`, "[]", "{ }"}).Draw(w.t, "scalar")
}

// object draws an object that may have a member under each key.
func (w jsonWriter) object(optional ...string) string {
	items := []string{`"z"` + w.gap() + ":" + w.gap() + w.scalar()}
	for _, key := range optional {
		if !rapid.Bool().Draw(w.t, key) {
			continue
		}
		var value string
		switch key {
		case "hooks":
			value = w.object("Start")
		case "Start":
			value = w.container("[", "]", []string{w.scalar(), w.object()})
		default:
			value = w.object()
		}
		items = append(items, `"`+key+`":`+w.gap()+value)
	}
	return w.container("{", "}", items)
}

func TestJSONAddThenRemoveRestoresAnyLayout(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := jsonWriter{t: t, strict: rapid.Bool().Draw(t, "strict")}
		text := w.gap() + w.object("servers", "hooks", "other") + w.gap()
		both := checkAdding(t, element, checkAdding(t, member, text))
		var decoded struct {
			Servers struct{ Scribe struct{ Args []string } }
		}
		if err := json.Unmarshal([]byte(both), &decoded); w.strict && (err != nil || len(decoded.Servers.Scribe.Args) != 1) {
			t.Fatalf("encoding/json reads %q as %v, %v", both, decoded, err)
		}
		for _, entry := range rapid.Permutation([]JSON{member, element}).Draw(t, "removal") {
			both, _ = entry.Remove(both)
		}
		if both != text {
			t.Fatalf("%q came back as %q", text, both)
		}
	})
}

func FuzzJSON(f *testing.F) {
	for _, seed := range []string{"", "{}", "// c", `{"servers":{"a":1,},/**/}`, "{\r\n\"hooks\":{\"Start\":[ ]}}", `{"a":"\`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		valid := json.Valid([]byte(text))
		if _, err := parseJSON(text); valid && err != nil && !strings.Contains(err.Error(), "nests") {
			t.Fatalf("valid JSON is refused: %v", err)
		}
		for _, entry := range []JSON{member, element} {
			if _, err := entry.Add(text); err != nil {
				continue
			}
			added := checkAdding(t, entry, text)
			removed, err := entry.Remove(added)
			if err != nil || removed == added {
				t.Fatalf("Remove(%q) = %q, %v", added, removed, err)
			}
			if _, err := entry.Remove(removed); err != nil && !errors.Is(err, ErrTaken) {
				t.Fatalf("removal left %q: %v", removed, err)
			}
			if valid && (!json.Valid([]byte(added)) || (removed != "" && !json.Valid([]byte(removed)))) {
				t.Fatalf("valid JSON became %q, then %q", added, removed)
			}
		}
	})
}
