package scaffold

import (
	"bytes"
	"errors"
	"io/fs"
	"path"
	"slices"

	"scribe/store"
	"scribe/store/templates"
)

// topFolder is where the Python Scribe also looked for templates. In most
// repositories that have one, it belongs to a web application.
const topFolder = "templates"

// folders lists, in order, the folders whose templates win over the built-in ones.
func (s Writer) folders() []string {
	folders := []string{TemplatesDir}
	if s.Settings.TemplatesDir != "" {
		folders = append(folders, s.Settings.TemplatesDir)
	}
	if s.ownsTopFolder() {
		folders = append(folders, topFolder)
	}
	return folders
}

// ownsTopFolder reports whether topFolder has one of scribe's templates, built on one of scribe's bases.
func (s Writer) ownsTopFolder() bool {
	return s.Workspace.Exists(topFolder+"/documents") && slices.ContainsFunc(templates.All(), func(t templates.Template) bool {
		content, _ := s.read(path.Join(topFolder, t.Name)) // What cannot be read is no sign.
		return bytes.Contains(content, []byte("documents/base_document.md")) || bytes.Contains(content, []byte("documents/base_log.md"))
	})
}

// Source returns the repository's file for a template, or "" if the built-in
// one is used.
func (s Writer) Source(name string) string {
	for _, dir := range s.folders() {
		if file := path.Join(dir, name); s.Workspace.Exists(file) {
			return file
		}
	}
	return ""
}

func (s Writer) read(file string) ([]byte, error) {
	content, _, err := s.Workspace.ReadText(file)
	return content, err
}

// withTemplates runs use with the repository's templates. If it fails for want of
// a file, it runs again with topFolder, whoever owns it, for what is not built in.
func (s Writer) withTemplates(use func(*templates.Set) error) error {
	folders := s.folders()
	err := use(s.templates(func(string) []string { return folders }))
	if !errors.Is(err, fs.ErrNotExist) || !s.Workspace.Exists(topFolder) {
		return templateError(err)
	}

	return templateError(use(s.templates(func(name string) []string {
		if isBuiltIn(name) {
			return folders
		}
		return append(slices.Clip(folders), topFolder)
	})))
}

func isBuiltIn(name string) bool {
	return !errors.Is(templates.New(templates.Sources{}).Validate(name), fs.ErrNotExist)
}

func (s Writer) templates(foldersFor func(name string) []string) *templates.Set {
	return templates.New(templates.Sources{
		IncludeFile: s.read,
		Read: func(name string) ([]byte, error) {
			for _, dir := range foldersFor(name) {
				if content, err := s.read(path.Join(dir, name)); !store.IsMissing(err) {
					return content, err
				}
			}
			return nil, fs.ErrNotExist
		},
	})
}
