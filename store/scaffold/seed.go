package scaffold

import (
	"bytes"
	_ "embed" // For the two files below.
	"encoding/json"
	"path"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/templates"
	"scribe/store/text"
)

var (
	//go:embed scribe.yaml
	settingsSeed []byte
	//go:embed env.example
	envSeed []byte
)

const registryFile = store.Dir + "/config/seed_registry.json"

// registry is the Python Scribe's seed_registry.json. Ours holds no time, so
// that two branches which both seed write the same bytes.
type registry struct {
	Assets  map[string]asset `json:"assets"`
	Version int              `json:"version"`
}

type asset struct {
	Applied     string `json:"applied_sha256"` // Of the text that was written; empty if none was.
	ID          string `json:"asset_id"`
	Kind        string `json:"kind"`
	SeededAt    string `json:"last_seeded_at,omitempty"`
	SeedVersion string `json:"seed_version,omitempty"`
	Source      string `json:"source_sha256"`
	Status      string `json:"status"`
}

// Seeded says what became of one file: it was "seeded", "refreshed", found
// "current", or left alone as "customized" or "outdated".
type Seeded struct {
	Path   string `json:"path"`
	Status string `json:"status"`
}

type seed struct {
	file, id, kind string
	content        []byte
}

func seeds(w *store.Workspace) ([]seed, error) {
	lf := func(content []byte) []byte { return bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")) }
	list := []seed{{store.Dir + "/.env.example", "env_example", "env_example", lf(envSeed)}}
	// A new file would hide settings that stand in one of the older places.
	if config.RepoFile(w) == config.File {
		list = append(list, seed{file: config.File, id: "repo_config", kind: "repo_config", content: lf(settingsSeed)})
	}

	for _, t := range templates.All() {
		content, err := templates.Builtin(t.Name)
		if err != nil {
			return nil, err
		}
		if t.Scaffold {
			list = append(list, seed{
				file:    path.Join(TemplatesDir, t.Name),
				id:      t.Key + "_template",
				kind:    "template",
				content: content,
			})
		}
	}
	return list, nil
}

// Seed plans to put the settings file and the scaffold's templates in the
// repository. With refresh it also renews those that nobody has changed, and
// brings back those that were deleted.
func (s Writer) Seed(plan *store.Plan, refresh bool) ([]Seeded, error) {
	known := registry{Version: 1}
	content, form, err := plan.ReadText(registryFile)
	if err == nil && len(bytes.TrimSpace(content)) > 0 {
		if err := json.Unmarshal(content, &known); err != nil {
			return nil, store.Errorf("CONFIG_ERROR", "%s is not valid JSON: %w", registryFile, err).
				WithHint("delete it: scribe writes it again, and keeps every file that differs from its own")
		}
	} else if err != nil && !store.IsMissing(err) {
		return nil, err
	}

	list, err := seeds(s.Workspace)
	if err != nil {
		return nil, err
	}
	if known.Assets == nil {
		known.Assets = map[string]asset{}
	}

	var outcomes []Seeded
	changed := false
	for _, one := range list {
		before := known.Assets[one.file]
		// A seeded copy would hide a template of the repository's other folder.
		if one.kind == "template" && !s.Workspace.Exists(one.file) && s.Source(one.file[len(TemplatesDir)+1:]) != "" {
			continue
		}
		after, status, err := one.plant(plan, before, refresh)
		if err != nil {
			return nil, err
		}
		known.Assets[one.file] = after
		changed = changed || after != before
		outcomes = append(outcomes, Seeded{one.file, status})
	}

	if !changed {
		return outcomes, nil
	}
	if content, err = json.MarshalIndent(known, "", "  "); err != nil {
		return nil, err
	}
	return outcomes, plan.WriteText(registryFile, append(content, '\n'), form)
}

func (s seed) plant(plan *store.Plan, record asset, refresh bool) (asset, string, error) {
	content, form, err := plan.ReadText(s.file)
	missing := store.IsMissing(err)
	isNew := record == asset{}
	if err != nil && !missing {
		return record, "", err
	}

	source := text.Hash(s.content)
	present := text.Hash(content)
	fresh := asset{Applied: source, ID: s.id, Kind: s.kind, Source: source}
	switch {
	case missing && !isNew && !refresh:
		return record, "deleted", nil
	case missing:
		fresh.Status = "seeded"
		return fresh, "seeded", plan.Write(s.file, s.content)
	case present == source && record.Applied == source:
		return record, "current", nil
	case present == source:
		fresh.Status = "adopted"
		return fresh, "current", nil
	case isNew:
		fresh.Applied = ""
		fresh.Status = "customized"
		return fresh, "customized", nil
	// The Python Scribe records a customised file's own hash as the one applied.
	case present != record.Applied || record.Applied != record.Source:
		return record, "customized", nil
	case !refresh:
		return record, "outdated", nil
	}

	fresh.Status = "refreshed"
	if _, err := plan.Backup(s.file, "refresh"); err != nil {
		return record, "", err
	}
	return fresh, "refreshed", plan.WriteText(s.file, s.content, form)
}
