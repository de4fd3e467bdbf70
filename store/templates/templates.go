// Package templates renders scribe's documents from Jinja templates.
//
// A repository's templates win over the built-in ones of the same name. The
// package opens no file: it reads through the [Sources] that it is given, and
// only with names that stay inside them. Nothing in a [Context] is ever run as
// template text. docs/templates.md describes the language and its limits.
package templates

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"scribe/store/templates/internal/jinja"
)

// Error is a fault in a template: File is the template's name, Line counts
// from 1, and Err is the cause.
type Error = jinja.Error

// Sources is what templates can read. Both functions return UTF-8, and are given
// clean, relative, slash-separated paths. A nil function finds nothing.
type Sources struct {
	// Read looks in the repository's template folders. An error that wraps
	// fs.ErrNotExist selects the built-in template.
	Read func(name string) ([]byte, error)
	// IncludeFile reads a .md, .markdown, .txt or .json file for include_file,
	// by its path from the repository's root.
	IncludeFile func(path string) ([]byte, error)
}

// Set is a repository's templates over the built-in ones. It keeps no state
// between calls, so a changed template takes effect at once.
type Set struct{ env jinja.Environment }

// New returns the templates that sources and the built-in ones make up.
func New(sources Sources) *Set {
	return &Set{jinja.Environment{Load: sources.load, IncludeFile: sources.includeFile}}
}

// Render runs the named template. A fault in a template is an [*Error]. If the
// named template does not exist, the error is not one, and wraps fs.ErrNotExist.
//
// A template that fails is run again with the metadata that the Python Scribe
// always gave. One that does without it never sees those keys.
func (s *Set) Render(name string, context Context) (string, error) {
	variables, err := context.variables()
	if err != nil {
		return "", err
	}

	text, err := s.seeded(context).Render(name, variables)
	if _, isInTemplate := errors.AsType[*Error](err); isInTemplate {
		return s.renderAsPython(name, context)
	}
	return text, err
}

// seeded makes chance repeat for one project at one time, so that two renders can be compared.
func (s *Set) seeded(context Context) jinja.Environment {
	env := s.env
	env.Seed = context.ProjectName + context.Time.UTC().String()
	return env
}

// Validate parses the named template and those that it extends, includes or
// imports by a literal name. Its errors are those of [Set.Render], which alone
// can find a fault that depends on values, such as an undefined variable.
func (s *Set) Validate(name string) error { return s.env.Check(name) }

func (s Sources) load(name string) (jinja.Source, error) {
	clean, err := confine(name)
	if err != nil {
		return jinja.Source{}, fmt.Errorf("template %w", err)
	}

	candidates := []string{clean}
	if !strings.Contains(clean, "/") {
		candidates = append(candidates, "documents/"+clean, "fragments/"+clean, "custom/"+clean)
	}

	for _, read := range []func(string) ([]byte, error){s.Read, Builtin} {
		if read == nil {
			continue
		}
		for _, candidate := range candidates {
			text, err := read(candidate)
			if err == nil {
				return jinja.Source{File: candidate, Text: string(text)}, nil
			}
			if !errors.Is(err, fs.ErrNotExist) {
				return jinja.Source{}, fmt.Errorf("template %q: %w", candidate, err)
			}
		}
	}
	return jinja.Source{}, fmt.Errorf("template %q: %w", name, fs.ErrNotExist)
}

func (s Sources) includeFile(name string) (string, error) {
	clean, err := confine(name)
	if err != nil {
		return "", err
	}

	if !slices.Contains([]string{".md", ".markdown", ".txt", ".json"}, strings.ToLower(path.Ext(clean))) {
		return "", fmt.Errorf("%q is not a .md, .markdown, .txt or .json file", name)
	}
	if s.IncludeFile == nil {
		return "", fmt.Errorf("%q: %w", name, fs.ErrNotExist)
	}

	text, err := s.IncludeFile(clean)
	if err != nil {
		return "", fmt.Errorf("%q: %w", name, err)
	}
	return string(text), nil
}

// confine cleans a path, and refuses one that could leave its folder on any system.
func confine(name string) (string, error) {
	clean := path.Clean(name)
	climbs := slices.Contains(strings.Split(name, "/"), "..")
	if climbs || clean == "." || !fs.ValidPath(clean) || strings.ContainsAny(name, "\\:\x00") {
		return "", fmt.Errorf(`%.200q must be a relative path with "/" between folders and no ".."`, name)
	}
	return clean, nil
}
