package evidence

import (
	"scribe/cmd/internal/record"
	"scribe/store/docs"
	"scribe/store/git"
	"scribe/store/logs"
)

// Read holds the record's runs against the work tree. It takes no fingerprint
// if there is no run.
func Read(r record.Record) (*Ledger, error) {
	return read(r, func(files git.RecordFiles) (string, error) {
		code, err := git.At(r.Workspace.Root()).Code(files)
		if err != nil {
			return "", err
		}
		return code.Fingerprint(), nil
	})
}

// ReadStaged is Read for the code in the index.
func ReadStaged(r record.Record) (*Ledger, error) {
	return read(r, git.At(r.Workspace.Root()).StagedFingerprint)
}

func read(r record.Record, takeFingerprint func(git.RecordFiles) (string, error)) (*Ledger, error) {
	catalog, err := logs.NewCatalog(r.Workspace, r.Settings)
	if err != nil {
		return nil, err
	}
	runs, err := findRuns(r, catalog, keyKind+"="+kindRun)
	if err != nil {
		return nil, err
	}

	var fingerprint string
	var problem error
	if len(runs) > 0 {
		fingerprint, problem = takeFingerprint(recordFiles(catalog))
	}

	ledger := newLedger(runs, fingerprint)
	ledger.projects = catalog.Projects
	ledger.Problem = problem
	return ledger, nil
}

// findRuns reads only the lines that have a text.
func findRuns(r record.Record, catalog *logs.Catalog, inLine string) ([]Run, error) {
	matcher, err := logs.Filter{InLine: inLine}.Compile()
	if err != nil {
		return nil, err
	}
	matches, err := logs.Query(r.Workspace, progressLogs(catalog.Projects), matcher)
	if err != nil {
		return nil, err
	}
	defer matches.Close()

	runs := make([]Run, 0, matches.Total)
	for e, err := range matches.Newest(0, matches.Total) {
		if err != nil {
			return nil, err
		}
		if run, ok := runOf(e); ok {
			runs = append(runs, run)
		}
	}
	return runs, nil
}

func progressLogs(projects []logs.ProjectLogs) logs.Set {
	var set logs.Set
	for _, p := range projects {
		set = append(set, p.Logs[0])
	}
	return set
}

func recordFiles(catalog *logs.Catalog) git.RecordFiles {
	files := git.RecordFiles{IsReport: docs.IsGoverned}
	for _, log := range catalog.Logs {
		files.Logs = append(files.Logs, log.Path)
	}

	for _, p := range catalog.Projects {
		files.Folders = append(files.Folders, p.Project.Dir)
	}
	return files
}

// Code looks at the work tree, before a run.
func Code(r record.Record) (*git.Code, error) {
	catalog, err := logs.NewCatalog(r.Workspace, r.Settings)
	if err != nil {
		return nil, err
	}
	return git.At(r.Workspace.Root()).Code(recordFiles(catalog))
}

// Place sets a new run's Order. It comes after each run on its code that the
// record already has, even if that came from a machine whose clock is ahead.
func Place(r record.Record, run *Run) error {
	run.Order = run.Time.UnixMicro()
	if run.Fingerprint == "" {
		return nil
	}

	catalog, err := logs.NewCatalog(r.Workspace, r.Settings)
	if err != nil {
		return err
	}
	earlier, err := findRuns(r, catalog, keyFingerprint+"="+run.Fingerprint)
	for _, other := range earlier {
		if other.Fingerprint == run.Fingerprint {
			run.Order = max(run.Order, other.Order+1)
		}
	}
	return err
}
