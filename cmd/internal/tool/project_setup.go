package tool

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/docs"
	"scribe/store/logs"
	"scribe/store/projects"
	"scribe/store/scaffold"
)

// change checks the arguments that go in the project's record.
func (r *SetProjectRequest) change(c *call) (change projects.Change, err error) {
	change = projects.Change{Time: c.now, Agent: c.common.Agent, Author: r.Author, Description: r.Description, Tags: r.Tags}
	if change.Status, err = projects.ParseStatus(r.Status); err != nil {
		return change, err
	}

	change.Defaults = map[string]json.RawMessage{}
	for _, m := range r.Defaults {
		warning, err := record.CheckDefault(m.Key, m.Value)
		if err != nil {
			return change, err
		}
		if warning != "" {
			c.warn("%s", warning)
		}
		change.Defaults[m.Key] = args.Marshal(m.Value)
	}
	if size := len(args.Marshal(change)); size > logs.MaxEntrySize {
		return change, store.Errorf("LIMIT_EXCEEDED", "the project's details have %d bytes, more than the limit of 1 MiB", size)
	}

	if r.ProgressLog == "" {
		return change, nil
	}
	if change.ProgressLog, err = c.workspace.Resolve(r.ProgressLog); err != nil {
		return change, err
	}
	return change, logs.Log{Type: logs.Progress, Path: change.ProgressLog}.Check(c.workspace)
}

// projectSetup plans what set_project writes.
type projectSetup struct {
	*call
	request *SetProjectRequest
	change  projects.Change
	result  *SetProjectResult
	target  *projects.Project // As it will be. Nil where init finds several and none is chosen.
}

func (s *projectSetup) plan(plan *store.Plan) (err error) {
	if s.target, err = s.findTarget(); err != nil {
		return err
	}
	if !s.request.Existing {
		if err := s.seed(plan); err != nil {
			return err
		}
	}

	if s.target != nil {
		s.target, err = s.planProject(plan, s.target)
	}
	return err
}

// findTarget returns the project that the request is for, which may be yet to be made.
func (s *projectSetup) findTarget() (*projects.Project, error) {
	name := cmp.Or(s.request.Name, s.named)
	if s.request.Existing {
		s.named = name
		return s.project()
	}
	if name != "" || !s.request.Init {
		return s.findOrPlan(name)
	}

	all, err := s.registry.All()
	if err != nil {
		return nil, err
	}
	if p, err := s.project(); err == nil {
		return p, nil
	}
	s.result.Projects = projects.Names(all)
	if len(all) > 0 {
		return nil, nil
	}
	return s.findOrPlan(filepath.Base(s.workspace.Root()))
}

func (s *projectSetup) findOrPlan(name string) (*projects.Project, error) {
	p, err := s.registry.Find(name)
	s.result.IsNew = p == nil
	if err != nil || p != nil {
		return p, err
	}

	if p, err = s.registry.Plan(name); err != nil {
		return nil, err
	}
	p.Name = strings.TrimSpace(name)
	return p, nil
}

// seed plans the files that all projects share.
func (s *projectSetup) seed(plan *store.Plan) error {
	if _, err := s.writer(nil).Seed(plan, false); err != nil {
		return err
	}
	if !s.request.PerBranch {
		return nil
	}

	plan.Before(func() error { return docs.IgnoreIndexes(s.workspace) })
	return config.Set(s.workspace, plan, "log_layout", config.PerBranch)
}

// planProject returns the project as it will be.
func (s *projectSetup) planProject(plan *store.Plan, p *projects.Project) (*projects.Project, error) {
	change := s.change
	if s.result.IsNew {
		change.Name = p.Name
		// Reading the record makes two names that want one folder take turns.
		if _, err := plan.ReadFile(p.RecordFile()); err != nil && !store.IsMissing(err) {
			return nil, err
		}
	}

	changed := *p
	changed.Apply(change)
	if err := s.check(p, &changed); err != nil {
		return nil, err
	}

	if !s.request.Existing {
		var err error
		if change.Baseline, err = s.generate(plan, p, &changed); err != nil {
			return nil, err
		}
	}

	recorded, err := p.Record(plan, change)
	s.result.Changed = recorded != p || len(s.result.Generated) > 0
	return recorded, err
}

func (s *projectSetup) check(p, changed *projects.Project) error {
	warning, err := s.opened().CheckLogPlace(p, s.change.ProgressLog)
	if err != nil {
		return err
	}
	if warning != "" {
		s.warn("%s", warning)
	}

	words := func(p *projects.Project) string {
		return strings.Join(slices.Concat([]string{p.Description, p.Author, string(args.Marshal(p.Defaults))}, p.Tags), "\n")
	}
	return s.screenSecrets(newText{
		Subject: "the project's record",
		Text:    words(changed),
		Before:  words(p),
		Remedy:  "delete it from " + p.RecordFile() + ", which keeps every version, and from the plans that quote it",
	})
}

// generate plans the project's missing documents, and returns their hashes.
func (s *projectSetup) generate(plan *store.Plan, p, changed *projects.Project) (map[string]string, error) {
	outcome, err := s.writer(changed).Generate(plan, scaffold.Options{Overwrite: s.request.OverwriteDocs})
	if err != nil {
		return nil, err
	}
	if err := s.recordOverwrites(plan, p, outcome); err != nil {
		return nil, err
	}

	s.result.Generated = s.abs(outcome.Written)
	s.result.Skipped = s.abs(outcome.Skipped)
	s.result.Backups = s.abs(outcome.Backups)
	return outcome.Hashes, nil
}
