package scaffold

import (
	"cmp"
	"encoding/json"
	"path"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/internal/fence"
	"scribe/store/internal/layout"
	"scribe/store/logs"
	"scribe/store/templates"
	"scribe/store/text"
)

// Options say which of a project's files to write, and how.
type Options struct {
	Keys      []string // The seven of the scaffold if empty.
	Overwrite bool
	Metadata  json.RawMessage
}

// Outcome lists what Generate did. Paths are in the workspace.
type Outcome struct {
	Written, Skipped, Backups []string
	Hashes                    map[string]string // Of the documents written, by key.
	Replaced                  map[string]string // Those that the overwritten ones had.
}

// Generate plans to write those of a project's files that are missing. With
// Overwrite it also replaces documents, but no log.
func (s Writer) Generate(plan *store.Plan, options Options) (Outcome, error) {
	chosen, err := Choose(options.Keys)
	if err != nil {
		return Outcome{}, err
	}

	outcome := Outcome{Hashes: map[string]string{}, Replaced: map[string]string{}}
	for _, t := range chosen {
		if err := s.generate(plan, t, options, &outcome); err != nil {
			return Outcome{}, err
		}
	}
	return outcome, nil
}

func (s Writer) generate(plan *store.Plan, t templates.Template, options Options, outcome *Outcome) error {
	file := path.Join(s.Project.Dir, t.Output)
	set := logs.Of(s.Workspace, s.Settings, s.Project)
	logAt := slices.IndexFunc(set, func(l logs.Log) bool { return templateOfLog(l.Type) == t.Key })
	if logAt >= 0 {
		file = set[logAt].Path
		if err := set[logAt].Check(s.Workspace); err != nil {
			return err
		}
	}

	keep := logAt >= 0 || !options.Overwrite
	if keep && s.Workspace.Exists(file) {
		outcome.Skipped = append(outcome.Skipped, file)
		return nil
	}

	// Reading it makes the plan depend on the file's being as it is now.
	old, err := plan.ReadFile(file)
	if err != nil && !store.IsMissing(err) {
		return err
	}

	content, err := s.Render(t.Name, "", options.Metadata)
	if err != nil {
		return err
	}
	if logAt >= 0 {
		content = withoutLastBlankLines(content)
	}
	if logAt >= 0 && layout.IsRendered(file) {
		content = fence.Opened(content)
	}

	if old != nil && (keep || string(old) == string(content)) {
		outcome.Skipped = append(outcome.Skipped, file)
		return nil
	}

	backup, err := plan.Backup(file, "overwrite")
	if err != nil {
		return err
	}
	if backup != "" {
		decoded, _, _ := text.Decode(old) // The backup has it, whatever its encoding.
		outcome.Backups = append(outcome.Backups, backup)
		outcome.Replaced[t.Key] = text.Hash(decoded)
	}

	outcome.Written = append(outcome.Written, file)
	if logAt < 0 {
		outcome.Hashes[t.Key] = text.Hash(content)
	}
	return plan.Write(file, content)
}

// Choose returns the templates with the keys or file names, or the scaffold's
// if there are none.
func Choose(keys []string) ([]templates.Template, error) {
	all := templates.All()
	if len(keys) == 0 {
		return slices.DeleteFunc(all, func(t templates.Template) bool { return !t.Scaffold }), nil
	}

	var known []string
	for _, t := range all {
		known = append(known, t.Key)
	}

	var chosen []templates.Template
	for _, key := range keys {
		name := strings.TrimSuffix(strings.ToLower(strings.TrimSpace(key)), ".md")
		i := slices.IndexFunc(all, func(t templates.Template) bool {
			return t.Key == cmp.Or(templateOfLog(name), name) || strings.EqualFold(t.Output, name+".md")
		})
		if i < 0 {
			return nil, store.Errorf("TEMPLATE_NOT_FOUND", "there is no template %q", key).WithChoices(name, known)
		}
		if !slices.Contains(chosen, all[i]) {
			chosen = append(chosen, all[i])
		}
	}
	return chosen, nil
}
