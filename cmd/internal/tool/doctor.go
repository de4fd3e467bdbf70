package tool

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"scribe/cmd/internal/doctor"
	"scribe/cmd/internal/record"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/install"
	"scribe/store/logs"
	"scribe/store/projects"
)

// DoctorRequest diagnoses the set-up.
type DoctorRequest struct {
	Common
	Fix     bool `json:"-"` // Applies the safe remedies.
	clients install.Options
}

// DoctorResult fails if any check is a Problem.
type DoctorResult struct {
	Reply
	Root       string         `json:"repo_root"`
	Cwd        string         `json:"cwd" compact:"-"`
	ConfigPath string         `json:"config_path" compact:"-"`
	Version    int            `json:"format_version"`
	Checks     []doctor.Check `json:"checks"`
	Settings   []config.Value `json:"settings" compact:"-"`
	Plugins    struct {
		Loaded []string `json:"loaded"`
		Count  int      `json:"count"`
	} `json:"plugins" compact:"-"`
}

func examine(c *call, r *DoctorRequest) (*DoctorResult, error) {
	if c.workspace == nil && !strings.HasPrefix(store.CodeOf(c.openErr), "FORMAT_") {
		return nil, c.openErr
	}

	result := &DoctorResult{Version: store.FormatVersion, Settings: []config.Value{}}
	result.Cwd, _ = os.Getwd() // A folder that is gone has no name.
	result.Root, _, _ = store.FindRoot(c.session.Dir)
	if c.workspace != nil {
		result.Root = c.workspace.Root()
		result.ConfigPath = c.workspace.Abs(config.RepoFile(c.workspace))
	}

	if c.openErr != nil {
		result.Checks = []doctor.Check{doctor.Failed("workspace", c.openErr)}
	} else {
		result.Checks, result.Settings = r.visit(c).Run()
	}

	result.Plugins.Loaded = Plugins()
	result.Plugins.Count = len(result.Plugins.Loaded)
	plugins := cmp.Or(strings.Join(result.Plugins.Loaded, ", "), "none on the PATH")
	result.Checks = append(result.Checks, doctor.Check{Name: "plugins", Status: doctor.Fine, Detail: plugins})

	if i := slices.IndexFunc(result.Checks, func(check doctor.Check) bool { return check.Status == doctor.Problem }); i >= 0 {
		first := result.Checks[i]
		result.fail(store.Errorf("DOCTOR_FOUND_PROBLEMS", "%s", first.Detail).WithHint("%s", first.Remedy))
	}
	return result, nil
}

func (r *DoctorRequest) visit(c *call) *doctor.Visit {
	searchOptions, _ := c.searchOptions() // The settings have a check of their own.
	return &doctor.Visit{
		Record:  record.Record{Workspace: c.workspace, Settings: c.settings, Registry: c.registry},
		Fix:     r.Fix,
		Clients: r.clients,
		Search:  searchOptions,
		Active:  c.project,
		Header:  func(p *projects.Project, log logs.Log) ([]byte, error) { return c.writer(p).LogHeader(log) },
	}
}
