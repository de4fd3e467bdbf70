package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/internal/view"
	"scribe/cmd/scribe-team/internal/backup"
	"scribe/store"
)

const backupDir = store.Dir + "/backups/postgres"

type backupResult struct {
	tool.Reply
	Database string `json:"database"`
	DryRun   bool   `json:"dry_run"`
	backup.Outcome
}

// backupCommand, like those for metrics and soak, connects to *dsn unless that is empty.
func backupCommand(env *shell.Env, dsn *string) *cli.Command {
	options := backup.Options{Keep: backup.Retention{Daily: 7, Weekly: 4}}

	return &cli.Command{
		Name:        "backup",
		Usage:       "Dump the database to a file, and remove the backups that are no longer kept",
		Description: "Connect as the database's owner or an administrator. It runs pg_dump --format=custom.",
		UsageText:   shell.Examples("scribe team backup", "scribe team backup --output-dir /var/backups/scribe --keep-daily 14 --dry-run"),
		Flags: []cli.Flag{
			shell.Text(&options.Dir, "output-dir", "write to `DIR` (default "+backupDir+")"),
			shell.Int(&options.Keep.Daily, "keep-daily", "keep the newest backup of each of `N` days (default 7)"),
			shell.Int(&options.Keep.Weekly, "keep-weekly", "keep the newest backup of each of `N` weeks (default 4)"),
			shell.Switch(&options.DryRun, "dry-run", "say what would be written and removed"),
		},
		Action: func(*cli.Context) error {
			if options.Keep.Daily < 0 || options.Keep.Weekly < 0 {
				return shell.Usage("--keep-daily and --keep-weekly cannot be negative")
			}
			if err := refuseProject(env, "a backup"); err != nil {
				return err
			}
			return env.Print(doAt(env, *dsn, func(c *call) (tool.Result, error) { return c.backup(options) }))
		},
	}
}

func (c *call) backup(options backup.Options) (*backupResult, error) {
	ctx, stop := interruptible()
	defer stop()

	isDefault := options.Dir == ""
	options.Dir = c.env.Path(options.Dir)
	options.Now = c.env.Session.Now()
	if isDefault {
		// A link that came with a clone must not lead the dump to a folder that git tracks.
		if dir, err := c.workspace.Resolve(backupDir); err != nil || dir != backupDir {
			return nil, store.Errorf("SANDBOX_VIOLATION", "a link leads %s elsewhere", backupDir).WithHint("name the folder with --output-dir")
		}
		options.Dir = c.workspace.Abs(backupDir)
	}

	outcome, err := backup.Run(ctx, c.server, options)
	if ctx.Err() != nil && err != nil {
		return nil, store.Errorf("INTERRUPTED", "the backup was interrupted, and the older ones are kept")
	}
	if err == nil && isDefault && !options.DryRun {
		err = ignoreAll(options.Dir)
	}
	return &backupResult{Database: c.server.String(), DryRun: options.DryRun, Outcome: outcome}, err
}

// ignoreAll keeps a folder out of git, also where the record has no ignore rules yet.
func ignoreAll(dir string) error {
	file := filepath.Join(dir, ".gitignore")
	if _, err := os.Lstat(file); err == nil {
		return nil
	}
	return store.FileError("write", file, os.WriteFile(file, []byte("*\n"), 0o600))
}

// View implements view.Viewer.
func (r *backupResult) View(p view.Page) {
	keeps := "kept"
	removes := "removed"
	if r.DryRun {
		keeps = "would keep"
		removes = "would remove"
		p.Line("A backup of %s would go to %s", r.Database, r.File)
	} else {
		p.Done("Backed up %s to %s (%s)", r.Database, r.File, sizeText(r.Size))
	}

	if len(r.Kept) > 0 {
		p.Line("  %s %s", keeps, tool.Count(len(r.Kept), "older backup"))
	}
	for _, name := range r.Removed {
		p.Line("  %s %s", removes, name)
	}
}

func sizeText(bytes int64) string {
	switch {
	case bytes >= 1e9:
		return fmt.Sprintf("%.1f GB", float64(bytes)/1e9)
	case bytes >= 1e6:
		return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
	}
	return fmt.Sprintf("%.0f kB", float64(bytes)/1e3)
}
