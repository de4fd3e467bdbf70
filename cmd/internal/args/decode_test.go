package args

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

type request struct {
	Name  string   `json:"name,omitempty" alias:"title"`
	Count *int     `json:"count,omitempty"`
	Sure  bool     `json:"sure,omitempty"`
	Mode  string   `json:"mode,omitempty" enum:"fast,safe"`
	Tags  []string `json:"tags,omitempty"`
	Meta  Object   `json:"meta,omitempty"`
}

// decode returns the request as JSON with "*" for each note, or the error.
func decode(raw string) string {
	if err := Check("it", []byte(raw)); err != nil {
		return err.Error()
	}
	object, err := ParseObject([]byte(raw))
	if err != nil {
		return err.Error()
	}
	var r request
	d := Decoder{Writing: true}
	if err := d.Decode("", object, &r); err != nil {
		return err.Error()
	}
	return string(Marshal(r)) + strings.Repeat("*", len(d.Healed))
}

func TestDecodingIsLenientOnlyWhereTheMeaningIsCertain(t *testing.T) {
	for raw, want := range map[string]string{
		`{"name": "{\"a\": 1}", "count": 0}`:   `{"name":"{\"a\": 1}","count":0}`,
		`{"name": null, "count": null}`:        `{}`,
		`{"count": "3", "sure": "True"}`:       `{"count":3,"sure":true}**`,
		`{"title": "x", "mode": "FAST"}`:       `{"name":"x","mode":"fast"}**`,
		`{"tags": "a,b"}`:                      `{"tags":["a,b"]}*`,
		`{"tags": "[\"a\"]"}`:                  `{"tags":["a"]}*`,
		`{"meta": [["z", 1.50], ["a", null]]}`: `{"meta":{"z":1.50,"a":null}}*`,
		`{"colour": 1, "dry_run": false}`:      `{}**`,
		`{"name": "\ud83d\ude00"}`:             `{"name":"😀"}`,

		`{"count": 1.5}`:              "must be a whole number",
		`{"count": "NaN"}`:            "must be a whole number",
		`{"sure": 1}`:                 "must be true or false",
		`{"name": ["x"]}`:             "must be text",
		`{"mode": "quick"}`:           "must be one of fast, safe",
		`{"meta": "a 1"}`:             "must be an object",
		`{"meta": "{broken"}`:         "meta is not valid JSON",
		`{"cuont": 1}`:                "unknown argument",
		`{"name": "a", "title": "b"}`: "they differ",
		`{"dryRun": true}`:            "could not hold the write back",
		`{"name": "\ud83d"}`:          "half of a UTF-16 pair",
		strings.Repeat("[", 101):      "limit of 100 levels",
	} {
		if got := decode(raw); (want[0] == '{' && got != want) || !strings.Contains(got, want) {
			t.Errorf("%s gives %s; want %s", raw, got, want)
		}
	}
}

func TestTypedValuesFollowTheDeclaredType(t *testing.T) {
	for _, c := range [][3]string{{"name", "123", `"123"`}, {"count", "123", "123"}, {"tags", "1", `"1"`}, {"tags", `["a"]`, `["a"]`}, {"meta", "{}", "{}"}} {
		if got := FromText(reflect.TypeFor[request](), c[0], c[1]); string(got) != c[2] {
			t.Errorf("%s=%s gives %s", c[0], c[1], got)
		}
	}
}

// An object is read as encoding/json reads it. What was decoded once needs
// no leniency, and decodes to itself.
func FuzzDecode(f *testing.F) {
	f.Add(`{"title": "\ud83d\ude00", "count": "3", "tags": "[\"a\"]", "meta": [["k", {"a": [1]}]]}`)
	f.Fuzz(func(t *testing.T, raw string) {
		var want map[string]json.RawMessage
		if object, err := ParseObject([]byte(raw)); err == nil && utf8.ValidString(raw) {
			if err := json.Unmarshal([]byte(raw), &want); err != nil || len(want) != len(object) ||
				slices.ContainsFunc(object, func(m Member) bool { return !bytes.Equal(want[m.Key], m.Value) }) {
				t.Errorf("%s is read as %s", raw, object)
			}
		}
		once := strings.TrimRight(decode(raw), "*")
		if twice := decode(once); strings.HasPrefix(once, "{") && !strings.Contains(twice, "limit of") && twice != once {
			t.Errorf("%s gives %s, and that %s", raw, once, twice)
		}
	})
}
