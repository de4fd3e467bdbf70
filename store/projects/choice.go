package projects

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"scribe/store"
	"scribe/store/text"
)

// Caller is what a program knows of who asks for the active project.
type Caller struct {
	Agent      string
	Own        string // What this caller chose on this server.
	Flag       string // The project that the program was started with.
	LastServed string // What anyone last chose on this server.
}

// Preferred returns the name or slug of the project that a caller who names
// none works on, or "" if nothing says. The order is that of the manual.
func (r Registry) Preferred(c Caller) string {
	if c.Own != "" && !r.isOfOtherBranch(c.Own, c.Agent) {
		return c.Own
	}
	if name := cmp.Or(c.Flag, r.settings.Project); name != "" {
		return name
	}

	if c.Agent != "" {
		if slug := r.Chosen(c.Agent); slug != "" {
			return slug
		}
	}
	if c.LastServed != "" && !r.isOfOtherBranch(c.LastServed, "") {
		return c.LastServed
	}
	return cmp.Or(r.Chosen(""), r.settings.DefaultProject)
}

// Choose makes p the project of this checkout on this branch, and of the agent
// if one is named.
func (r Registry) Choose(p *Project, agent string) error {
	made := choice{branch: branchAt(r.workspace.Root()), slug: p.Slug}
	if agent != "" {
		if err := r.saveChoice(agent, made); err != nil {
			return err
		}
	}
	return r.saveChoice("", made)
}

// Chosen returns the slug that Choose saved for the agent, or for the checkout
// if agent is empty. On a branch where none was chosen, it is the latest choice
// that the branch has a project for. It is empty if there is none.
func (r Registry) Chosen(agent string) string {
	choices := r.savedChoices(agent)
	if len(choices) == 0 {
		return ""
	}

	branch := branchAt(r.workspace.Root())
	if i := slices.IndexFunc(choices, func(c choice) bool { return c.isFor(branch) }); i >= 0 {
		return choices[i].slug
	}
	if i := slices.IndexFunc(choices, func(c choice) bool { return r.isKnownHere(c.slug) }); i >= 0 {
		return choices[i].slug
	}
	return ""
}

// isOfOtherBranch reports whether a project was chosen on another branch, and
// this one has never had it.
func (r Registry) isOfOtherBranch(slug, agent string) bool {
	choices := slices.Concat(r.savedChoices(agent), r.savedChoices(""))
	choices = slices.DeleteFunc(choices, func(c choice) bool { return c.slug != slug })
	if len(choices) == 0 {
		return false
	}

	branch := branchAt(r.workspace.Root())
	isForThisBranch := slices.ContainsFunc(choices, func(c choice) bool { return c.isFor(branch) })
	return !isForThisBranch && !r.isKnownHere(slug)
}

// isKnownHere reports whether the checkout has a project, or a tombstone for it.
// What cannot be read counts too, so that the caller gets the error.
func (r Registry) isKnownHere(slug string) bool {
	if p, err := r.Find(slug); p != nil || err != nil {
		return true
	}

	tombstones, err := r.workspace.Tombstones()
	return err != nil || slices.ContainsFunc(tombstones, func(t store.Tombstone) bool { return path.Base(t.From) == slug })
}

// choice is a project that was chosen on a branch.
type choice struct {
	branch string // Empty if it is not known, and then the choice holds on all.
	slug   string
}

func (c choice) isFor(branch string) bool {
	return c.branch == "" || c.branch == branch
}

// choicesDir is below store.StateDir.
const choicesDir = "choices"

// choiceFile holds the slug of the project that an agent last chose, or for
// no agent, the one that anyone in this checkout last chose. Release 1 reads and
// writes only this file.
func choiceFile(agent string) string {
	if agent == "" {
		return choicesDir + "/checkout"
	}
	return choicesDir + "/agent-" + text.Hash([]byte(text.Composed(agent)))[:16]
}

// branchesFile has a line "BRANCH SLUG" for each branch, the latest choice first.
func branchesFile(agent string) string {
	return choiceFile(agent) + ".branches"
}

// savedChoices returns an agent's choices, the latest first.
func (r Registry) savedChoices(agent string) []choice {
	latest := strings.TrimSpace(string(r.workspace.ReadState(choiceFile(agent))))
	if checkName(latest) != nil {
		return nil
	}

	var choices []choice
	for line := range strings.Lines(string(r.workspace.ReadState(branchesFile(agent)))) {
		branch, slug, _ := strings.Cut(strings.TrimSpace(line), " ")
		if checkName(slug) == nil {
			choices = append(choices, choice{branch: branch, slug: slug})
		}
	}
	if len(choices) == 0 || choices[0].slug != latest {
		return slices.Insert(choices, 0, choice{slug: latest})
	}
	return choices
}

func (r Registry) saveChoice(agent string, made choice) error {
	const mostBranches = 200
	others := slices.DeleteFunc(r.savedChoices(agent), func(c choice) bool { return c.isFor(made.branch) })
	var lines []byte
	for _, c := range slices.Insert(others[:min(len(others), mostBranches)], 0, made) {
		lines = append(lines, c.branch+" "+c.slug+"\n"...)
	}

	if err := r.workspace.WriteState(branchesFile(agent), lines); err != nil {
		return err
	}
	return r.workspace.WriteState(choiceFile(agent), []byte(made.slug+"\n"))
}

// Active returns the chosen project, or the only one if chosen is empty. A
// choice that is gone is an error: writing to another project would be a guess.
func (r Registry) Active(chosen string) (*Project, error) {
	if chosen != "" {
		if p, err := r.Find(chosen); err != nil || p != nil {
			return p, err
		}
	}

	all, err := r.All()
	if err != nil {
		return nil, err
	}
	if chosen == "" && len(all) == 1 {
		return all[0], nil
	}
	return nil, noProject(chosen, all)
}

func noProject(chosen string, all []*Project) error {
	message := "No project configured"
	if chosen != "" {
		message += ": the chosen project " + strconv.Quote(chosen) + " is not here"
	}
	if len(all) == 0 {
		return store.Errorf("NO_PROJECT", "%s. This repository has no projects yet", message).
			WithHint("scribe init NAME (over MCP: set_project)")
	}

	const most = 30
	list := strings.Join(Names(all[:min(len(all), most)]), ", ")
	if len(all) > most {
		list += " and " + strconv.Itoa(len(all)-most) + " more"
	}
	return store.Errorf("NO_PROJECT", "%s. The projects are: %s", message, list).
		WithHint("scribe project use NAME (over MCP: set_project)")
}
