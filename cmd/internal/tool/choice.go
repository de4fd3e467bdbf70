package tool

import (
	"cmp"

	"scribe/store"
	"scribe/store/projects"
	"scribe/store/text"
)

// project returns the project that the call is about.
func (c *call) project() (p *projects.Project, err error) {
	if c.named != "" {
		p, err = c.registry.Get(c.named)
	} else {
		p, err = c.registry.Active(c.registry.Preferred(c.caller()))
	}
	c.current = p
	if err == nil {
		return p, nil
	}

	if sparse := c.leftOut(store.Dir); sparse != nil {
		return nil, sparse
	}
	return nil, err
}

// caller is what the session knows of who calls, in this workspace.
func (c *call) caller() projects.Caller {
	here := func(made choice) string {
		if made.root != c.workspace.Root() {
			return ""
		}
		return made.slug
	}

	s := c.session
	return projects.Caller{
		Agent:      c.common.Agent,
		Own:        cmp.Or(here(s.choiceOf(c.common.Agent)), here(s.choiceOf(""))),
		Flag:       s.Defaults.Project,
		LastServed: here(s.last),
	}
}

// choose makes p the caller's project.
func (c *call) choose(p *projects.Project) error {
	s := c.session
	if s.choices == nil {
		s.choices = map[string]choice{}
	}
	s.last = choice{root: c.workspace.Root(), slug: p.Slug}
	s.choices[text.Composed(c.common.Agent)] = s.last
	return c.registry.Choose(p, c.common.Agent)
}

func (s *Session) choiceOf(agent string) choice {
	return s.choices[text.Composed(agent)]
}
