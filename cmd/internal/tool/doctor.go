package tool

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/git"
	"scribe/store/install"
	"scribe/store/logs"
	"scribe/store/search"
)

// DoctorRequest diagnoses the set-up.
type DoctorRequest struct {
	Common
	Fix     bool `json:"-"` // Applies the safe remedies.
	clients install.Options
}

// The states of a Check.
const (
	Fine    = "ok"
	Advice  = "advice" // Something optional is not set up.
	Problem = "problem"
	Fixed   = "fixed"
)

// Check is one thing that the doctor looked at.
type Check struct {
	Name    string `json:"name"`
	Status  string `json:"status"`
	Detail  string `json:"detail"`
	Remedy  string `json:"remedy,omitempty"`
	Fixable bool   `json:"fixable,omitempty"` // "scribe doctor --fix" applies the remedy.
}

// DoctorResult fails if any check is a Problem.
type DoctorResult struct {
	Reply
	Root       string         `json:"repo_root"`
	Cwd        string         `json:"cwd" compact:"-"`
	ConfigPath string         `json:"config_path" compact:"-"`
	Version    int            `json:"format_version"`
	Checks     []Check        `json:"checks"`
	Settings   []config.Value `json:"settings" compact:"-"`
	Plugins    struct {
		Loaded []string `json:"loaded"`
		Count  int      `json:"count"`
	} `json:"plugins" compact:"-"`
}

// visit is one run of the doctor.
type visit struct {
	*call
	*DoctorResult
	fix bool
}

func doctor(c *call, r *DoctorRequest) (*DoctorResult, error) {
	if c.workspace == nil && !strings.HasPrefix(store.CodeOf(c.openErr), "FORMAT_") {
		return nil, c.openErr
	}
	v := visit{
		call:         c,
		DoctorResult: &DoctorResult{Version: store.FormatVersion, Settings: []config.Value{}},
		fix:          r.Fix,
	}
	v.Cwd, _ = os.Getwd() // A folder that is gone has no name.
	v.Root, _, _ = store.FindRoot(c.session.Dir)
	if c.workspace != nil {
		v.Root = c.workspace.Root()
		v.ConfigPath = c.workspace.Abs(config.RepoFile(c.workspace))
	}
	if c.openErr != nil {
		v.problem("workspace", c.openErr)
	} else {
		v.checkFormat()
		v.checkSettings()
		v.checkLogs()
		v.checkSetup(r.clients)
		v.checkSearch()
	}
	v.Plugins.Loaded = Plugins()
	v.Plugins.Count = len(v.Plugins.Loaded)
	v.note("plugins", Fine, cmp.Or(strings.Join(v.Plugins.Loaded, ", "), "none on the PATH"), "")
	if i := slices.IndexFunc(v.Checks, func(check Check) bool { return check.Status == Problem }); i >= 0 {
		v.fail(store.Errorf("DOCTOR_FOUND_PROBLEMS", "%s", v.Checks[i].Detail).WithHint("%s", v.Checks[i].Remedy))
	}
	return v.DoctorResult, nil
}

func (v visit) note(name, status, detail, remedy string) {
	v.Checks = append(v.Checks, Check{Name: name, Status: status, Detail: detail, Remedy: remedy})
}

func (v visit) problem(name string, err error) {
	failure := Failure(err)
	v.note(name, Problem, failure.Error, cmp.Or(failure.Suggestion, "correct what it names"))
}

// mend reports something that has a safe remedy, and applies that if asked to.
func (v visit) mend(name, status, detail string, remedy func() error) {
	if !v.fix {
		v.Checks = append(v.Checks, Check{
			Name:    name,
			Status:  status,
			Detail:  detail,
			Remedy:  "scribe doctor --fix",
			Fixable: true,
		})
	} else if err := remedy(); err != nil {
		v.problem(name, err)
	} else {
		v.note(name, Fixed, detail, "")
	}
}

func (v visit) checkFormat() {
	w := v.workspace
	switch lacking := w.LacksRules(); {
	case !w.Exists(store.Dir):
		v.note("format", Advice, "there is no "+store.Dir+" here yet", "scribe init")
	case !w.Prepared():
		v.mend("format", Advice, "no format version or git rules yet; the first write adds them", w.Prepare)
	case len(lacking) > 0:
		v.mend("format", Problem, "scribe's rules for git are missing from "+strings.Join(lacking, " and "), w.Prepare)
	default:
		v.note("format", Fine, fmt.Sprintf("version %d", store.FormatVersion), "")
	}
	for _, file := range w.Unfinished() {
		v.note(
			"writes",
			Problem,
			"an interrupted change could not be finished: "+file,
			"make the repository writable, then run any scribe command",
		)
	}
}

func (v visit) checkSettings() {
	var problems []error
	v.Settings, problems = v.settings.Values()
	for _, err := range problems {
		v.problem("settings", err)
	}
	for _, value := range v.settings.Distrusted() {
		v.note("settings", Advice, value.Name+" ("+value.Source+") is ignored, since a repository's files may not name a server",
			"move it to your environment, or to a .env that git ignores")
	}
}

func (v visit) checkLogs() {
	all, err := v.registry.All()
	if err != nil {
		v.problem("projects", err)
		return
	}
	if p, err := v.project(); err == nil {
		v.note("projects", Fine, Count(len(all), "project")+"; the active one is "+p.Name, "")
	} else {
		v.note("projects", Advice, err.Error(), Failure(err).Suggestion)
	}
	var held []string
	for _, p := range all {
		library := v.library(p)
		for _, d := range append(library.Core(), library.LogDocs()...) {
			if v.workspace.IsLocked(d.Path) && !slices.Contains(held, d.Path) {
				held = append(held, d.Path)
			}
		}
		for _, d := range library.Missing() {
			v.note("documents", Advice, d.Path+" is registered in "+p.Name+", but is missing",
				"if it moved: scribe doc create FILE --register --as "+d.Key)
		}
		for _, log := range library.Logs {
			v.checkJournal(log, v.writer(p).LogHeader)
		}
	}
	if held == nil {
		v.note("locks", Fine, "none is held", "")
		return
	}
	v.note(
		"locks",
		Advice,
		"another process holds the lock of "+strings.Join(held, ", "),
		"if it stays, end that process; a lock dies with its holder, so never delete the file",
	)
}

func (v visit) checkJournal(log logs.Log, header func(logs.Log) ([]byte, error)) {
	stranded, err := log.Stranded(v.workspace)
	if err != nil {
		v.problem("journal", err)
	}
	if len(stranded) == 0 {
		return
	}
	detail := fmt.Sprintf("the Python Scribe's %s.journal has %s that never reached the log", log.Path, Count(len(stranded), "entry"))
	v.mend("journal", Problem, detail, func() error {
		var lines []byte
		for _, e := range stranded {
			lines = append(append(lines, e.Line...), '\n')
		}
		return v.workspace.Apply(func(plan *store.Plan) error { return log.Append(v.workspace, plan, header, lines) })
	})
}

func (v visit) checkSetup(options install.Options) {
	if !git.At(v.Root).Exists() {
		v.note("git", Advice, "this is no git repository, so merges, verify --base and why have no history to use", "git init")
		return
	}
	setup, err := install.Plan(v.workspace, options)
	if err != nil {
		v.problem("install", err)
		return
	}
	for _, step := range setup.Steps {
		name := strings.TrimSpace(step.Client + " " + step.Name)
		switch step.State {
		case install.Present:
			v.note(name, Fine, "installed", "")
		case install.Manual:
			v.note(name, Advice, step.Reason, "scribe install shows what to add")
		case install.Skipped:
			v.note(name, Fine, step.Reason, "")
		default:
			v.note(name, Advice, "not installed, or out of date", "scribe install --commit")
		}
	}
}

func (v visit) checkSearch() {
	table := search.Builtin()
	options, _ := v.searchOptions() // The settings have had their check.
	if options.Endpoint.URL == "" {
		v.note("search", Fine, fmt.Sprintf("ready, with the built-in model %s (%d words)", table.Name, table.Words), "")
		return
	}
	dimensions, err := options.Endpoint.Check()
	if err != nil {
		v.note(
			"search",
			Advice,
			"the built-in model answers, since the embeddings endpoint does not: "+err.Error(),
			"start that server, or unset SCRIBE_EMBEDDINGS_URL",
		)
		return
	}
	v.note(
		"search",
		Fine,
		fmt.Sprintf(
			"ready, with %s (%d dimensions, %s cached)",
			options.Endpoint.Model,
			dimensions,
			Count(search.Cached(options).Vectors, "vector"),
		),
		"",
	)
}
