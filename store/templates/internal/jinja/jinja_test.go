package jinja

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// testCase is a line of testdata/*.jsonl, which scripts/check-jinja confirms against Jinja2.
type testCase struct {
	place     string
	Template  string
	Files     map[string]string
	Variables json.RawMessage
	Want      string
	Error     string
}

func readCases(t testing.TB) []testCase {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.jsonl")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	var cases []testCase
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range bytes.Split(bytes.TrimSpace(data), []byte("\n")) {
			c := testCase{place: fmt.Sprintf("%s:%d", filepath.Base(path), i+1)}
			if err := json.Unmarshal(line, &c); err != nil {
				t.Fatalf("%s: %v", c.place, err)
			}
			cases = append(cases, c)
		}
	}
	return cases
}

func (c testCase) environment() Environment {
	read := func(name string) (string, error) {
		if name == "main" {
			return c.Template, nil
		}
		if text, ok := c.Files[name]; ok {
			return text, nil
		}
		return "", fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	}
	return Environment{IncludeFile: read, Load: func(name string) (Source, error) {
		text, err := read(name)
		return Source{File: name, Text: text}, err
	}}
}

func (c testCase) render() (string, error) {
	variables, err := DecodeObject(c.Variables)
	if err != nil {
		return "", err
	}
	return c.environment().Render("main", variables)
}

func TestAgreesWithJinja2(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.place, func(t *testing.T) {
			got, err := c.render()
			if c.Error != "" {
				if err == nil || !strings.HasPrefix(err.Error(), c.Error) {
					t.Errorf("%s\n got error %v\nwant error %s", c.Template, err, c.Error)
				}
			} else if err != nil || got != c.Want {
				t.Errorf("%s\n got %q, %v\nwant %q", c.Template, got, err, c.Want)
			}
		})
	}
}

func TestLimitsStopRunawayTemplates(t *testing.T) {
	const (
		big     = `{% set s = "x" * 1000000 %}`
		doubled = `{% set n = namespace(v=[]) %}{% for i in range(60) %}{% set n.v = [n.v, n.v] %}{% endfor %}`
		deep    = "nested more than 100"
		long    = "text is longer than 16 MiB"
		many    = "more than 1000000 steps"
	)
	for name, c := range map[string]struct{ template, want string }{
		"nested loops":       {`{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}`, many},
		"shared lists":       {doubled + `{{ n.v == n.v }}`, many},
		"recursive macro":    {`{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}`, deep},
		"includes itself":    {`{% include "main" %}`, deep},
		"imports itself":     {`{% import "main" as m %}`, deep},
		"extends itself":     {`{% extends "main" %}`, deep},
		"brackets":           {"{{ " + strings.Repeat("(", 200) + " }}", deep},
		"signs":              {"{{ " + strings.Repeat("- ", 200) + "1 }}", deep},
		"tags":               {strings.Repeat("{% if 1 %}", 200), deep},
		"deep value":         {`{% set n = namespace(v=1) %}{% for i in range(200) %}{% set n.v = [n.v] %}{% endfor %}{{ n.v }}`, deep},
		"long chain":         {"{{ 1" + strings.Repeat("+1", 6000) + " }}", "5000 operators"},
		"output":             {big + `{% for i in range(20) %}{{ s }}{% endfor %}`, "output is longer"},
		"repeated text":      {`{{ "xx" * 9223372036854775807 }}`, long},
		"replace":            {big + `{{ s | replace("x", s) }}`, long},
		"join":               {big + `{{ range(9999) | join(s) }}`, long},
		"indent":             {`{{ ("a\n" * 999) | indent(999999) }}`, long},
		"format":             {big + `{{ ("%(s)s" * 99) | format(s=s) }}`, long},
		"repeated list":      {`{{ [1] * 999999999999 }}`, "100000 items"},
		"range":              {`{{ range(999999999999) }}`, "100000 items"},
		"work on one text":   {big + `{% for i in range(9999) %}{% set t = s %}{% endfor %}`, "256 MiB"},
		"block calls itself": {`{% block a %}{{ self.a() }}{% endblock %}`, deep},
		"tuple as a key":     {big + `{{ {((s,) * 9,) * 9: 1} }}`, long},
		"pprint":             {doubled + `{{ n.v | pprint }}`, many},
		"urlize":             {big + `{{ ("www.example.com " * 99) | urlize(target=s) }}`, long},
		"lipsum":             {`{{ lipsum(999999999999) }}`, many},
		"tabs":               {`{{ ("\t" * 99).expandtabs(999999) }}`, long},
		"doubled markup":     {big + `{% autoescape true %}{% set t = (s * 9) | safe %}{{ (t ~ t) | length }}{% endautoescape %}`, long},
		"long source":        {strings.Repeat("x", maxTemplateBytes+1), "longer than 1 MiB"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := testCase{Template: c.template}.render()
			if _, placed := errors.AsType[*Error](err); !placed || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want an error with a line and %q", err, c.want)
			}
		})
	}
}

func TestLimitsAllowALargeTable(t *testing.T) {
	got, err := testCase{Template: `{% set rows = range(10000) %}` +
		`{% for i in range(rows | length) %}{{ rows[i] }} of {{ rows | length }};{% endfor %}`}.render()
	if err != nil || !strings.HasSuffix(got, "9999 of 10000;") {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func TestCheckFollowsLiteralNamesAndRunsNothing(t *testing.T) {
	files := map[string]string{"bad": "\n{% if %}", "child": `{% extends "main" %}`, "base": `{% include "base" %}`}
	for template, want := range map[string]string{
		`{{ missing }}{% include name %}{% include "gone" ignore missing %}`: "",
		`{% extends "base" %}`:                         "",
		`{% if false %}{% include "bad" %}{% endif %}`: `bad:2: expected an expression, found "%}"`,
		"\n{% from 'gone' import a %}":                 "main:2: gone: file does not exist",
		`{% extends "child" %}`:                        `child:1: extending "main" makes a cycle`,
	} {
		got := ""
		if err := (testCase{Template: template, Files: files}).environment().Check("main"); err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", template, got, want)
		}
	}
}

func TestCheckFindsAnUnknownFilterInABranchUnlessTheTemplateAsksForIt(t *testing.T) {
	for condition, wantsError := range map[string]bool{"false": true, `"nope" is filter`: false} {
		err := testCase{Template: "{% if " + condition + " %}{{ 1 | nope }}{% endif %}"}.environment().Check("main")
		if (err != nil) != wantsError {
			t.Errorf("under %s: %v", condition, err)
		}
	}
}

func TestChanceFollowsTheSeed(t *testing.T) {
	draw := func(seed string) string {
		env := testCase{Template: `{% for i in range(20) %}{{ range(10) | random }}{% endfor %}`}.environment()
		env.Seed = seed
		got, err := env.Render("main", &Dict{})
		if err != nil {
			t.Fatal(err)
		}
		return got
	}
	if first, again, other := draw("a"), draw("a"), draw("b"); first != again || first == other {
		t.Errorf("got %s, %s and %s", first, again, other)
	}
}

// Release 1 had no markup, and what its templates write must not change.
func TestMarkupIsAnOrdinaryStringOutsideAutoescape(t *testing.T) {
	got, err := testCase{Template: `{{ "<b>" + "<" | e }} {{ "<" | e | e }} {{ ["a" | safe] }}`}.render()
	if want := "<b>&lt; &amp;lt; ['a']"; err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

// FuzzRender wants any template to give output, or an error with a place; never a panic.
func FuzzRender(f *testing.F) {
	for _, c := range readCases(f) {
		f.Add(c.Template, c.Files["base"]+c.Files["lib"], []byte(c.Variables))
	}
	f.Fuzz(func(t *testing.T, template, other string, variables []byte) {
		if _, err := DecodeObject(variables); err != nil {
			variables = nil
		}
		c := testCase{Template: template, Variables: variables, Files: map[string]string{"base": other, "lib": other}}
		_, renderErr := c.render()
		for _, err := range []error{renderErr, c.environment().Check("main")} {
			if placed, ok := errors.AsType[*Error](err); err != nil && (!ok || placed.File == "") {
				t.Errorf("the error has no place: %v", err)
			}
		}
	})
}
