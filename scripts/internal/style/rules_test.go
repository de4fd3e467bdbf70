package main

import (
	"strings"
	"testing"
)

func TestRules(t *testing.T) {
	step := "if a {\nb()\nc()\n}\n"
	for _, test := range []struct{ name, body, want string }{
		{"mixed operators", "_ = a || b && c", "needs brackets"},
		{"bracketed operators", "_ = a || (b && c)", ""},
		{"two facts", "a, b = 1, 2", "one fact a line"},
		{"a swap", "a, b = b, a", ""},
		{"two results", "a, b = f()", ""},
		{"a long literal", "_ = T{1, 2, 3, 4, 5}", "needs keys"},
		{"a list", "_ = []int{1, 2, 3, 4, 5}", ""},
		{"a wall", strings.Repeat(step, 5), "need paragraphs"},
		{"paragraphs", strings.Repeat(step+"\n", 5), ""},
	} {
		faults, err := check("f.go", []byte("package p\nfunc f() {\n"+test.body+"\n}\n"))
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join(faults, "\n")
		if (got == "") != (test.want == "") || !strings.Contains(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}
