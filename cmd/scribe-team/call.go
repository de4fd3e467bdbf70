package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/jackc/pgx/v5"

	"scribe/cmd/internal/record"
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/internal/identity"
	"scribe/cmd/scribe-team/internal/passwords"
	"scribe/store"
	"scribe/store/config"
	"scribe/store/projects"
)

// call is what one run of a command works with. Its folder need not have a record.
type call struct {
	env       *shell.Env
	record    record.Record
	workspace *store.Workspace
	settings  *config.Settings
	registry  projects.Registry
	server    database.Server
}

// do runs work on the team's database, with progress if it takes long, and returns
// its result or its failure.
func do(env *shell.Env, work func(*call) (tool.Result, error)) tool.Result {
	return doAt(env, "", work)
}

// doAt is do for the database of --postgres-dsn, unless that is empty.
func doAt(env *shell.Env, dsn string, work func(*call) (tool.Result, error)) tool.Result {
	return doLocally(env, func(c *call) (tool.Result, error) {
		if err := c.findServer(dsn); err != nil {
			return nil, err
		}
		result, err := work(c)
		return result, c.server.Explain(err)
	})
}

// doLocally is do for work that needs no team database.
func doLocally(env *shell.Env, work func(*call) (tool.Result, error)) tool.Result {
	c := &call{env: env}
	result, err := c.run(work)
	if err != nil {
		return tool.Failure(err)
	}
	result.Envelope().OK = result.Envelope().Code == ""
	return result
}

func (c *call) run(work func(*call) (tool.Result, error)) (result tool.Result, err error) {
	opened, err := record.Open(c.env.Session.Dir)
	defer opened.Close() //nolint:staticcheck // A record can be partly open after an error.
	if err != nil {
		return nil, err
	}

	c.record = opened
	c.workspace = opened.Workspace
	c.settings = opened.Settings
	c.registry = opened.Registry
	c.env.Session.UseColors(c.settings.Colors)

	defer c.env.Watch()()
	return work(c)
}

func (c *call) findServer(dsn string) (err error) {
	if dsn != "" {
		c.server, err = database.From("--postgres-dsn", passwords.Reveal(dsn))
		return err
	}

	remote, err := c.settings.Remote()
	if err != nil {
		return err
	}
	c.server, err = database.At(remote.DatabaseURL)
	return err
}

// interruptible returns a context that ends when the program is asked to.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

// refuseProject refuses --project for work, such as "a push", that is about every project.
func refuseProject(env *shell.Env, work string) error {
	if env.Session.Defaults.Project == "" {
		return nil
	}
	return shell.Usage("%s is of every project, so it takes no --project", work)
}

// read is do for work that reads the database as it is at one moment.
func read(env *shell.Env, work func(context.Context, *call, pgx.Tx) (tool.Result, error)) tool.Result {
	return do(env, func(c *call) (result tool.Result, err error) {
		ctx := context.Background()
		conn, err := c.server.Connect(ctx)
		if err != nil {
			return nil, err
		}
		defer database.Close(conn)

		err = database.Snapshot(ctx, conn, func(tx pgx.Tx) (err error) {
			result, err = work(ctx, c, tx)
			return err
		})
		return result, err
	})
}

// hasRecord reports whether the folder is in a workspace with a project.
func (c *call) hasRecord() (bool, error) {
	all, err := c.registry.All()
	return len(all) > 0, err
}

// namedProject returns what --project or SCRIBE_PROJECT says.
func (c *call) namedProject() string {
	return cmp.Or(c.env.Session.Defaults.Project, c.settings.Project)
}

// ownRepository returns the one that the folder is a clone of.
func (c *call) ownRepository(ctx context.Context, db database.Querier) ([]database.Repository, error) {
	id, err := identity.Of(ctx, db, c.workspace, c.registry)
	if err != nil {
		return nil, err
	}

	found, err := database.Repositories(ctx, db, id)
	var known *store.Error
	if errors.As(err, &known) {
		return nil, store.Errorf(known.Code, "the repository in %s has not been pushed", c.workspace.Root()).
			WithHint("run scribe team push, or name another with --repo")
	}
	return found, err
}

// selection is the repositories that a command is about.
type selection struct {
	repositories []database.Repository
	isOwn        bool // It is the folder's own, since --repo named none.
}

// choose returns the repositories of --repo, or else the folder's own, or
// outside any record all of them.
func (c *call) choose(ctx context.Context, db database.Querier, names []string) (s selection, err error) {
	if len(names) == 0 {
		if s.isOwn, err = c.hasRecord(); err != nil {
			return s, err
		}
		names = []string{database.Everything}
	}

	if s.isOwn {
		s.repositories, err = c.ownRepository(ctx, db)
	} else {
		s.repositories, err = database.Repositories(ctx, db, names...)
	}
	return s, err
}

// chooseOne is choose for a command that is about one repository.
func (c *call) chooseOne(ctx context.Context, db database.Querier, name string) (selection, error) {
	var names []string
	if name != "" {
		names = []string{name}
	}
	s, err := c.choose(ctx, db, names)
	if err != nil || len(s.repositories) == 1 {
		return s, err
	}
	if len(s.repositories) == 0 {
		return s, store.Errorf("REPO_NOT_FOUND", "the team's record has no repository yet").WithHint("scribe team push")
	}

	var known []string
	for _, r := range s.repositories {
		known = append(known, r.Name)
	}
	return s, shell.Usage("the team's record has %d repositories: name one with --repo", len(known)).WithChoices("", known)
}

// project returns the name of the project to read, or "" for all. In the
// folder's own repository it is the one that scribe itself would choose.
func (c *call) project(s selection) (string, error) {
	if name := c.namedProject(); name != "" || !s.isOwn {
		return name, nil
	}
	p, err := c.env.Session.ActiveProject()
	if err != nil {
		return "", err
	}
	return p.Slug, nil
}
