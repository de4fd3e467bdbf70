// Package jinja interprets the part of Jinja that document templates use.
//
// It behaves as Jinja2 does with strict undefined values, trim_blocks,
// lstrip_blocks, keep_trailing_newline and autoescape off; scripts/check-jinja
// holds it to that. Anything else is an [Error] with a file and a line.
//
// Templates are not trusted. A render reads only through its [Environment],
// never runs a value as template text, and is bounded in steps, depth and size.
//
// As in text/template, faults travel inside the package as panics, which the
// exported functions turn into errors.
package jinja

import (
	"errors"
	"fmt"
	"io/fs"
)

// Source is the text of a template, and the file name that errors give for it.
type Source struct {
	File string
	Text string
}

// Environment is everything outside itself that a template can reach.
type Environment struct {
	// Load finds a template, or returns an error that wraps fs.ErrNotExist.
	Load func(name string) (Source, error)
	// IncludeFile serves the include_file function.
	IncludeFile func(path string) (string, error)
	// Seed decides what the random filter and lipsum give, so that a render can be repeated.
	Seed string
}

// Error is a fault at a line of a template.
type Error struct {
	File string
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// Render runs the named template with the given variables.
func (env Environment) Render(name string, variables *Dict) (string, error) {
	return env.RenderWithStandIns(name, variables, nil)
}

// Check parses the named template and every template that it names with a
// string literal. It runs nothing, so it cannot find an undefined variable.
func (env Environment) Check(name string) (err error) {
	r := newRun(env)
	defer r.at.catch(&err)
	r.check(r.load(name), map[*template]bool{})
	return nil
}

// check follows t's references, passing over the templates already seen.
func (r *run) check(t *template, seen map[*template]bool) {
	defer r.nest()()
	seen[t] = true
	if len(t.unknown) > 0 && !t.probes {
		t.unknown[0].fail(&r.at)
	}

	for _, ref := range t.references {
		r.at = ref.at
		if target := r.find(ref.name, ref.optional); target != nil && !seen[target] {
			r.check(target, seen)
		}
	}

	lineage := map[string]bool{}
	for ; t.parent != nil; t = r.load(t.parent.name) {
		r.at = t.parent.at
		if lineage[t.file] {
			fail("extending %q makes a cycle", t.parent.name)
		}
		lineage[t.file] = true
	}
}

// findFirst is find for a name, or for a list of names to try in turn.
func (r *run) findFirst(names Value, optional bool) *template {
	if !isA[list](names) && !isA[tuple](names) {
		return r.find(asText(names), optional)
	}

	for _, name := range r.items(names) {
		if !isDefined(name) {
			continue
		}
		r.charge(name)
		if t := r.find(asText(name), true); t != nil {
			return t
		}
	}
	if !optional {
		fail("templates %.200s: %w", r.repr(names), fs.ErrNotExist)
	}
	return nil
}

func (r *run) load(name string) *template { return r.find(name, false) }

// find returns the parsed template, or nil if it is optional and missing.
func (r *run) find(name string, optional bool) *template {
	if t, ok := r.templates[name]; ok {
		return t
	}

	r.step(stepsPerRead)
	source, err := r.env.Load(name)
	if optional && errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		fail("%w", err)
	}

	r.step(len(source.Text) / 8)
	from := r.at
	t := parse(source, &r.at)
	r.at = from
	r.templates[name] = t
	return t
}

type position struct {
	file string
	line int
}

// fault is the panic that ends a parse or a render.
type fault struct{ err error }

func fail(format string, args ...any) {
	panic(fault{fmt.Errorf(format, args...)})
}

// catch turns a fault into an error at this position. It must be deferred.
func (at *position) catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case fault:
		*err = caught.err
		if at.line > 0 {
			*err = &Error{File: at.file, Line: at.line, Err: caught.err}
		}
	default:
		panic(caught)
	}
}
