package tree

import (
	"encoding/json"
	"encoding/xml"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

func FuzzEscape(f *testing.F) {
	for _, name := range []string{"a", "<&\"\\>", "\x01\xff\n", "\uffff\u2028é"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		var fromJSON, fromXML string
		if err := json.Unmarshal(appendJSON(nil, name), &fromJSON); err != nil || (utf8.ValidString(name) && fromJSON != name) {
			t.Errorf("JSON gives %q, %v", fromJSON, err)
		}
		if err := xml.Unmarshal(append(appendXML([]byte("<a>"), name), "</a>"...), &fromXML); err != nil {
			t.Errorf("XML gives %v", err)
		}
		if text := string(appendText(nil, name)); !utf8.ValidString(text) || strings.ContainsFunc(text, isUnsafe) {
			t.Errorf("text gives %q", text)
		}
		if path := string(appendPath(nil, "", name, "")); path != name {
			if unquoted, err := strconv.Unquote(path); unquoted != name {
				t.Errorf("the path %s gives %q, %v", path, unquoted, err)
			}
		}
	})
}
