package tool

import (
	"cmp"
	"fmt"
	"strings"

	"scribe/store"
	"scribe/store/projects"
)

// DeleteProjectRequest archives or deletes a project.
type DeleteProjectRequest struct {
	Common
	Name        string `json:"name" arg:"required" alias:"project"`
	Root        string `json:"root" arg:"hidden"`
	Confirm     bool   `json:"confirm"`
	Mode        string `json:"mode" enum:"archive,permanent"`
	Force       bool   `json:"force" doc:"Even if another project uses its documents"`
	ArchivePath string `json:"archive_path" doc:"Folder to move it to"`
	Reason      string `json:"reason"`
}

func (r *DeleteProjectRequest) root() string { return r.Root }

// DeleteProjectResult says where a project went.
type DeleteProjectResult struct {
	Reply
	Success  bool   `json:"success"`
	Name     string `json:"project_name"`
	Mode     string `json:"mode"`
	Message  string `json:"message,omitempty"`
	Location string `json:"archive_location,omitempty"`
	// Cleanup is the Python Scribe's word that no record is left elsewhere.
	Cleanup bool `json:"database_cleanup" compact:"-"`
	Details struct {
		Location string `json:"archive_location,omitempty"`
	} `json:"details" compact:"-"`
}

// deleteProject answers a failure with its own result too, since programs
// look for "success" there.
func deleteProject(c *call, r *DeleteProjectRequest) (*DeleteProjectResult, error) {
	result := &DeleteProjectResult{Name: r.Name, Mode: cmp.Or(r.Mode, "archive")}
	if err := r.remove(c, result); err != nil {
		result.fail(err)
		return result, nil
	}

	result.Success = true
	result.Cleanup = true
	result.Details.Location = result.Location
	return result, nil
}

func (r *DeleteProjectRequest) remove(c *call, result *DeleteProjectResult) error {
	p, err := c.registry.Get(r.Name)
	if err != nil {
		return err
	}

	result.Name = p.Name
	result.Project = p.Name

	tombstone := store.Tombstone{Time: c.now, Agent: c.agent(p), Reason: r.Reason}
	outcome := "deleted for good"
	if result.Mode == "archive" {
		tombstone.To, err = c.registry.ArchivePlace(p, cmp.Or(r.ArchivePath, projects.ArchiveDir), c.now)
		outcome = "archived to " + tombstone.To
	} else if r.ArchivePath != "" {
		err = store.Invalid("an archive path cannot go with permanent deletion")
	}
	if err != nil {
		return err
	}

	if err := r.checkUnused(c, p); err != nil {
		return err
	}

	if !r.Confirm {
		return store.Errorf("CONFIRMATION_REQUIRED", "nothing was done: with confirmation, the project %q is %s", p.Name, outcome).
			WithHint("run it again with --confirm (over MCP: confirm=true)")
	}

	library := c.library(p)
	var busy []string
	for _, d := range append(library.Core(), library.LogDocs()...) {
		if strings.HasPrefix(d.Path, p.Dir+"/") {
			busy = append(busy, d.Path)
		}
	}

	if !strings.HasPrefix(p.ProgressLog, p.Dir+"/") {
		c.warn("the progress log %s lies outside the project's folder, and stays where it is", p.ProgressLog)
	}
	if err := c.registry.Remove(p, tombstone, busy); err != nil {
		return err
	}

	result.Message = fmt.Sprintf("Project '%s' %s", p.Name, outcome)
	if tombstone.To != "" {
		result.Location = c.workspace.Abs(tombstone.To)
	}
	return nil
}

func (r *DeleteProjectRequest) checkUnused(c *call, p *projects.Project) error {
	if file := c.registry.ForeignFile(p); file != "" && !r.Force {
		return store.Errorf("PROJECT_IN_USE", "the project's folder holds other files than documents and logs, such as %s", file).
			WithHint("add --force to go on all the same")
	}

	all, err := c.registry.All()
	for _, other := range all {
		uses := []string{other.ProgressLog}
		for _, file := range other.Docs {
			uses = append(uses, file)
		}
		for _, file := range uses {
			if other.Dir != p.Dir && strings.HasPrefix(file, p.Dir+"/") && !r.Force {
				return store.Errorf("PROJECT_IN_USE", "the project %q uses %s", other.Name, file).
					WithHint("add --force to go on all the same")
			}
		}
	}
	return err
}

// RestoreProjectRequest brings an archived project back.
type RestoreProjectRequest struct {
	Common
	Name string
}

// RestoreProjectResult is the project, back in use.
type RestoreProjectResult struct {
	Reply
	Project Project `json:"project"`
}

func restoreProject(c *call, r *RestoreProjectRequest) (result *RestoreProjectResult, err error) {
	if c.current, err = c.registry.Restore(r.Name, store.Tombstone{Time: c.now, Agent: c.agent(nil)}); err != nil {
		return nil, err
	}
	described, err := c.describe(c.current)
	return &RestoreProjectResult{Project: described}, err
}
