// Package scaffold writes the files that a repository and a project start
// with, from the repository's templates or the built-in ones.
//
// It never empties a log, and never replaces a file unasked or without a backup.
package scaffold

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/internal/layout"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/templates"
)

// TemplatesDir holds the repository's own templates.
const TemplatesDir = layout.Templates

const variablesFile = store.Dir + "/variables.json"

// Writer renders templates for one project.
type Writer struct {
	Workspace *store.Workspace
	Settings  *config.Settings
	Project   *projects.Project
	Agent     string
	Time      time.Time
}

// Render runs a template with the content and metadata of a report.
func (s Writer) Render(name, content string, metadata json.RawMessage) ([]byte, error) {
	variables, _, err := s.Workspace.ReadText(variablesFile)
	if err != nil && !store.IsMissing(err) {
		return nil, err
	}
	if len(bytes.TrimSpace(variables)) > 0 {
		if err := json.Unmarshal(variables, new(map[string]json.RawMessage)); err != nil {
			return nil, store.Errorf("CONFIG_ERROR", "%s must hold a JSON object: %w", variablesFile, err)
		}
	}

	context := templates.Context{
		ProjectName: s.Project.Name, ProjectSlug: s.Project.Slug, Author: s.Project.Author,
		Agent: s.Agent, Time: s.Time, Content: content, Variables: bytes.TrimSpace(variables), Metadata: metadata,
	}

	var out string
	err = s.withTemplates(func(set *templates.Set) (err error) {
		out, err = set.Render(name, context)
		return err
	})
	return []byte(out), err
}

// Fragment is Render for text that goes into a document. Content that the
// template does not show follows it.
func (s Writer) Fragment(name, content string, metadata json.RawMessage) ([]byte, error) {
	out, err := s.Render(name, content, metadata)
	if err != nil || bytes.Contains(out, []byte(strings.TrimSpace(content))) {
		return out, err
	}
	return slices.Concat(bytes.TrimRight(out, "\n"), []byte("\n\n"+content)), nil
}

// Report is Render for a report. Whatever of the content and the metadata the
// template does not show goes at the end, so that none of it is lost.
func (s Writer) Report(name, content string, metadata json.RawMessage) ([]byte, error) {
	out, err := s.Render(name, content, metadata)
	if err != nil {
		return nil, err
	}

	var values map[string]json.RawMessage
	if err := json.Unmarshal(metadata, &values); err != nil {
		return nil, err
	}
	if len(values) > maxReportKeys {
		return nil, store.Errorf("LIMIT_EXCEEDED", "the report has %d keys of metadata, more than the limit of %d",
			len(values), maxReportKeys)
	}

	var rest []byte
	if !bytes.Contains(out, []byte(strings.TrimSpace(content))) {
		rest = []byte("\n" + content)
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		without := maps.Clone(values)
		delete(without, key)
		others, _ := json.Marshal(without)
		if same, _ := s.Render(name, content, others); bytes.Equal(same, out) && !strings.Contains(steeringKeys, " "+key+" ") {
			value := string(values[key])
			_ = json.Unmarshal(values[key], &value) // Anything but text stays JSON.
			rest = fmt.Appendf(rest, "\n**%s:** %s\n", key, value)
		}
	}

	if rest != nil {
		out = slices.Concat(bytes.TrimRight(out, "\n"), []byte("\n\n## Notes\n"), rest)
	}
	return out, nil
}

// maxReportKeys bounds the work of Report, which renders once for each key.
const maxReportKeys = 100

// steeringKeys of a report's metadata say where it goes and how, or are kept elsewhere in it.
const steeringKeys = " doc_type doc_name slug target_dir overwrite register_doc register_as frontmatter frontmatter_delete" +
	" frontmatter_disable body snippet content sections title status category "

// Validate parses a template and those that it uses.
func (s Writer) Validate(name string) error {
	return s.withTemplates(func(set *templates.Set) error { return set.Validate(name) })
}

func templateError(err error) error {
	var inTemplate *templates.Error
	switch {
	case err == nil:
		return nil
	case !errors.As(err, &inTemplate) && errors.Is(err, fs.ErrNotExist):
		return store.Errorf("TEMPLATE_NOT_FOUND", "%v", err).WithHint("scribe template list")
	}
	return store.Errorf("TEMPLATE_ERROR", "%v", err).
		WithHint("correct the template in %s, or delete it to use the built-in one", TemplatesDir)
}

// templateOfLog maps a log's type to the key of its template.
func templateOfLog(logType string) string {
	return map[string]string{
		logs.Progress: "progress_log", logs.DocUpdates: "doc_log", logs.Security: "security_log",
		logs.Bugs: "bug_log", logs.Global: "global_log",
	}[logType]
}

// LogHeader returns the text that a new log opens with.
func (s Writer) LogHeader(log logs.Log) ([]byte, error) {
	if t, ok := templates.Lookup(templateOfLog(log.Type)); ok {
		if log.Type == logs.Global {
			s.Project = &projects.Project{Name: "All projects"} // The same on every branch.
		}
		header, err := s.Render(t.Name, "", nil)
		return withoutLastBlankLines(header), err
	}
	return []byte("# " + strings.Join(strings.Fields(log.Type), " ") + " log\n"), nil
}

// withoutLastBlankLines ends a log's header as a formatter would. The code
// block of the entries opens on the next line.
func withoutLastBlankLines(header []byte) []byte {
	text := bytes.TrimRight(header, "\r\n")
	lineEnd := bytes.IndexByte(header[len(text):], '\n')
	return header[:len(text)+lineEnd+1]
}
