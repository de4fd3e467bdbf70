package tool

import (
	"cmp"
	"path"
	"slices"

	"scribe/cmd/internal/args"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/projects"
	"scribe/store/scaffold"
	"scribe/store/templates"
)

// GenerateRequest writes a project's documents from the templates.
type GenerateRequest struct {
	Common
	Name         string      `json:"project_name" arg:"required" alias:"project"`
	Author       string      `json:"author"`
	Overwrite    bool        `json:"overwrite" alias:"force" doc:"Keeps a backup; never empties a log"`
	Documents    []string    `json:"documents" doc:"Such as architecture, phase_plan, checklist"`
	BaseDir      string      `json:"base_dir" doc:"The project's folder, or the one above it"`
	Context      args.Object `json:"custom_context" alias:"metadata" doc:"Template variables"`
	ValidateOnly bool        `json:"validate_only" alias:"dry_run" doc:"Write nothing"`
}

// GenerateResult lists the files.
type GenerateResult struct {
	Reply
	Files      []string            `json:"files"`
	Skipped    []string            `json:"skipped" compact:"-"`
	Backups    []string            `json:"backups,omitempty"`
	Directory  string              `json:"directory"`
	Validation map[string]Template `json:"validation" compact:"-"`
	DryRun     bool                `json:"validate_only,omitempty"`
}

// Template is a template, and whether it can be used.
type Template struct {
	Key    string `json:"key"`
	Name   string `json:"template"`
	Source string `json:"source"` // The repository's file, or "built-in".
	Valid  bool   `json:"valid"`
	Error  string `json:"error,omitempty"`
}

func generateTemplates(c *call, r *GenerateRequest) (*GenerateResult, error) {
	chosen, err := scaffold.Choose(r.Documents)
	if err != nil {
		return nil, err
	}

	result := &GenerateResult{Validation: map[string]Template{}, DryRun: r.ValidateOnly}
	err = c.apply(r.ValidateOnly, func(plan *store.Plan) error {
		p, change, err := r.target(c)
		if err != nil {
			return err
		}
		c.current = p
		result.Directory = c.workspace.Abs(p.Dir)

		authored := *p
		authored.Author = cmp.Or(r.Author, p.Author)
		for _, t := range chosen {
			if result.Validation[t.Key], err = inspect(c.writer(&authored), t, r.Context); err != nil {
				return err
			}
		}

		options := scaffold.Options{Keys: r.Documents, Overwrite: r.Overwrite, Metadata: args.Marshal(r.Context)}
		outcome, err := c.writer(&authored).Generate(plan, options)
		if err != nil {
			return err
		}

		result.Files = c.abs(outcome.Written)
		result.Skipped = c.abs(outcome.Skipped)
		result.Backups = c.abs(outcome.Backups)

		if change == nil {
			return nil
		}
		if err := c.recordOverwrites(plan, p, outcome); err != nil {
			return err
		}

		change.Baseline = outcome.Hashes
		_, err = p.Record(plan, *change)
		return err
	})

	if r.ValidateOnly {
		result.Files = []string{}
		result.Backups = nil
	}
	return result, err
}

// recordOverwrites gives each document that a template replaced its entry in the doc log.
func (c *call) recordOverwrites(plan *store.Plan, p *projects.Project, outcome scaffold.Outcome) error {
	editor := c.editor(p, plan)
	for _, t := range templates.All() {
		if before, replaced := outcome.Replaced[t.Key]; replaced {
			change := docs.Change{
				Doc:    editor.Describe(p.Dir + "/" + t.Output),
				Action: "overwrite",
				Before: before,
				After:  outcome.Hashes[t.Key],
			}
			if err := editor.Record(change); err != nil {
				return err
			}
		}
	}
	return nil
}

// target returns the project to write for, and the change to record in it.
// That is nil for a copy in a folder where projects are not kept.
func (r *GenerateRequest) target(c *call) (*projects.Project, *projects.Change, error) {
	change := &projects.Change{Time: c.now, Agent: c.common.Agent}
	var p *projects.Project
	var err error
	if r.Name == "" {
		p, err = c.project()
	} else if p, err = c.registry.Find(r.Name); err == nil && p == nil {
		if p, err = c.registry.Plan(r.Name); err == nil {
			p.Name = r.Name
			change.Name = r.Name
			change.Author = r.Author
		}
	}

	if err != nil || r.BaseDir == "" {
		return p, change, err
	}
	base, err := c.workspace.Resolve(r.BaseDir)
	if err != nil || base == "." {
		return p, change, err
	}

	// A folder that has the project's name is the project's folder, not the one above it.
	dir := base
	if name := path.Base(base); name != p.Slug && name != p.Name {
		dir = base + "/" + p.Slug
	}
	if dir == p.Dir {
		return p, change, nil
	}

	elsewhere := *p
	elsewhere.Dir = dir
	elsewhere.ProgressLog = dir + "/" + c.settings.ProgressLogName
	return &elsewhere, nil, nil
}

// inspect renders a template, since only that finds a fault in its values.
func inspect(writer scaffold.Writer, t templates.Template, metadata args.Object) (Template, error) {
	described := Template{Key: t.Key, Name: t.Name, Source: cmp.Or(writer.Source(t.Name), "built-in")}
	err := writer.Validate(t.Name)
	if err == nil {
		_, err = writer.Render(t.Name, "", args.Marshal(metadata))
	}

	described.Valid = err == nil
	if err != nil {
		described.Error = err.Error()
	}
	return described, err
}

// TemplatesRequest lists, validates or refreshes the repository's templates.
type TemplatesRequest struct {
	Common
	Validate, Refresh bool
	Keys              []string // All of them if empty.
}

// TemplatesResult has the templates, or for a refresh the seeded files.
type TemplatesResult struct {
	Reply
	Templates []Template        `json:"templates,omitempty"`
	Seeded    []scaffold.Seeded `json:"seeded,omitempty"`
}

func manageTemplates(c *call, r *TemplatesRequest) (*TemplatesResult, error) {
	result := &TemplatesResult{}
	if r.Refresh {
		return result, c.workspace.Apply(func(plan *store.Plan) (err error) {
			result.Seeded, err = c.writer(nil).Seed(plan, true)
			return err
		})
	}

	chosen, err := scaffold.Choose(r.Keys)
	if err != nil {
		return nil, err
	}
	if len(r.Keys) == 0 {
		chosen = slices.Clone(templates.All())
	}

	for _, t := range chosen {
		described, err := inspect(c.writer(&projects.Project{Name: "example", Slug: "example"}), t, nil)
		result.Templates = append(result.Templates, described)
		if err != nil && r.Validate && result.Code == "" {
			result.fail(err)
		}
	}
	return result, nil
}
