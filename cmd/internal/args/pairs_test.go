package args

import "testing"

func TestPairsInText(t *testing.T) {
	for text, want := range map[string]string{
		"scope=child":            `{"scope":"child"}`,
		"a=1,b=2":                `{"a":"1","b":"2"}`,
		" a=1  b= ":              `{"a":"1","b":""}`,
		"note=one, two; é.x=3":   `{"note":"one, two","é.x":"3"}`,
		"note=set the limit x=3": `{"note":"set the limit x=3"}`,
		"url=/a?b=c":             `{"url":"/a?b=c"}`,
		"just words":             "",
		"first a=1":              "",
		"=1":                     "",
		"a=1, a=2":               "",
	} {
		got := ""
		if object, ok := fromPairText(text); ok {
			got = string(Marshal(object))
		}
		if got != want {
			t.Errorf("%q gives %s, not %s", text, got, want)
		}
	}
}
