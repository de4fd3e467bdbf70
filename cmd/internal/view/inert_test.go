package view

import (
	"regexp"
	"strings"
	"testing"
)

func TestInert(t *testing.T) {
	for text, want := range map[string]string{
		"::error::x":               `\::error::x`,
		"a\n \t::add-mask::x\n":    "a\n \t\\::add-mask::x\n",
		"a\r::error file=b::x":     "a\r\\::error file=b::x",
		"\u00a0::group::x":         "\u00a0\\::group::x",
		"see ###[error]x":          `see ###\[error]x`,
		"##VSO[a] ##teamcity[b]":   `##VSO\[a] ##teamcity\[b]`,
		"::1 is localhost":         "::1 is localhost",
		"use std::io::Read":        "use std::io::Read",
		"## [1.0.0] and a[0] ##b[": "## [1.0.0] and a[0] ##b[",
	} {
		if got := Inert(text); got != want || Inert(got) != got {
			t.Errorf("%q became %q, not %q", text, got, want)
		}
	}
}

func TestNoViewGivesARunnerACommand(t *testing.T) {
	command := regexp.MustCompile(`(?m)^\s*::.*::|##(vso|teamcity)?\[`)
	for _, columns := range []int{0, 40} {
		for name, result := range results(strings.Repeat("::error::x ##[group]y ", 9) + "\n::error::z") {
			if out := Readable(result, Style{Runner: true, Width: columns}); command.MatchString(out) {
				t.Errorf("%s in %d columns is %s", name, columns, out)
			}
		}
	}
}

func TestOnlyScribesOwnCommandsReachARunner(t *testing.T) {
	p := &page{Style: Style{Runner: true}}
	p.WriteString(":")
	p.text(":error::stored\n")
	p.line("::error::%s", "own")
	p.line("%s", "::error::stored")
	if want := "\\::error::stored\n::error::own\n\\::error::stored\n"; p.String() != want {
		t.Errorf("the page is %q", p.String())
	}
}
