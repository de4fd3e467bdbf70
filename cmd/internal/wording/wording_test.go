package wording

import (
	"strings"
	"testing"
)

func TestOneLine(t *testing.T) {
	for text, want := range map[string]string{
		" a\n\tb\x1b c ":                      "a b c",
		"exactly sixteen.":                    "exactly sixteen.",
		"支付网关超时了":                             "支付网关…",
		"caf\xe9":                             "caf?",
		"key ghp_" + strings.Repeat("a1", 18): "key ghp_****",
	} {
		if got := OneLine(text, 16); got != want {
			t.Errorf("%q becomes %q", text, got)
		}
	}
}
