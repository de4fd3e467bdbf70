package main

import (
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"scribe/cmd/internal/shell"
	"scribe/cmd/scribe-team/internal/database"
)

func TestBootstrapPreviewsAndChangesNothing(t *testing.T) {
	team := unbootstrapped(t)
	admin := team.folder("postgres")
	equal(t, "steps", len(reply[bootstrapResult](admin, "bootstrap").Steps), 5)
	admin.fails("DB_NOT_BOOTSTRAPPED", "status")
	writer := team.database + "_writer"
	team.database = "postgres"
	equal(t, "roles", team.count("pg_roles WHERE rolname = $1", writer), 0)
	team.folder("postgres").fails("DB_NOT_BOOTSTRAPPED", "status")
}

func TestOverlappingBootstrapsTakeEachStepOnce(t *testing.T) {
	team := unbootstrapped(t)
	server, err := database.At(team.url("postgres"))
	check(t, err)
	setups, errs := make([]database.Setup, 6), make([]error, 6)
	var runs sync.WaitGroup
	for i := range setups {
		runs.Go(func() { setups[i], errs[i] = server.Bootstrap(t.Context(), true) })
	}
	runs.Wait()
	check(t, errors.Join(errs...))
	steps := 0
	for _, setup := range setups {
		steps += len(setup.Steps)
	}
	equal(t, "steps", steps, 5)
	equal(t, "steps of a later run", len(reply[bootstrapResult](team.folder("postgres"), "bootstrap", "--commit").Steps), 0)
}

func TestRolesAreRefusedWhatIsNotTheirs(t *testing.T) {
	team := newTeam(t)
	repository := team.repository("api")
	repository.log("kept")
	repository.push()
	for _, sql := range []string{
		"UPDATE team.stored_entries SET message = 'changed'",
		"DELETE FROM team.stored_entries",
		"TRUNCATE team.stored_entries",
		"DELETE FROM team.repositories",
		"DELETE FROM team.logs",
		"UPDATE team.logs SET path = 'elsewhere.md'",
		"UPDATE team.document_versions SET content = ''",
		"DROP TABLE team.stored_entries CASCADE",
		"SELECT FROM team.stored_entries",
	} {
		for _, role := range []string{"writer", "reader"} {
			var refusal *pgconn.PgError
			if err := team.try(role, sql); !errors.As(err, &refusal) || refusal.Code != "42501" {
				t.Errorf("%s as the %s: %v", sql, role, err)
			}
		}
	}
	repository.url = team.url("reader")
	repository.fails("PERMISSION_DENIED", "push")
	equal(t, "what the reader finds", repository.messages(), "kept")
	repository.scribe("team", "status")
	repository.scribe("team", "restore", t.TempDir())
}

func TestANewerSchemaIsRefused(t *testing.T) {
	team := newTeam(t)
	repository := team.repository("api")
	team.exec("INSERT INTO team.migrations (version) VALUES ($1)", database.Version+1)
	for _, command := range []string{"bootstrap --commit", "push", "push --watch", "query", "status", "show checklist", "restore out"} {
		repository.fails("SCHEMA_TOO_NEW", strings.Fields(command)...)
	}
}

func TestFailuresToConnectAreNamedWithoutThePassword(t *testing.T) {
	team := newTeam(t)
	silent, err := net.Listen("tcp", "127.0.0.1:0") // The system accepts for it, and nothing answers.
	check(t, err)
	defer silent.Close()
	at := silent.Addr().String()
	for url, code := range map[string]string{
		"": "DB_NOT_CONFIGURED",
		strings.Replace(team.url("writer"), team.cluster.Password, "hunter2", 1): "DB_LOGIN_REFUSED",
		"postgres://ana:hunter2@" + at + "/scribe?connect_timeout=1":             "DB_UNREACHABLE",
		"postgres://ana:hunter2@" + at + "/scribe?sslmode=wrong":                 "CONFIG_ERROR",
		"postgres://ana:hunter2%zz@" + at + "/scribe":                            "CONFIG_ERROR",
		"host='127.0.0.1 password=hunter2":                                       "CONFIG_ERROR",
	} {
		failure := folder{t, t.TempDir(), url}.fails(code, "status")
		if strings.Contains(failure.Error+failure.Suggestion, "hunter2") {
			t.Errorf("%s: the password is in %+v", url, failure)
		}
	}
}

func TestAURLThatWouldSpillItsPasswordIsRefused(t *testing.T) {
	for url, accepted := range map[string]bool{
		"postgres://ana:12/hunter2@127.0.0.1/scribe":          false,
		"postgres://ana:12/hunter2=@127.0.0.1/scribe":         false,
		"postgres://ana:pass@hunter2/x@127.0.0.1/scribe":      false,
		"postgres://ana:12%2Fhunter2@127.0.0.1/scribe":        true,
		"postgres://127.0.0.1:5432/scribe?user=ana@example":   true,
		"postgres://ana:secret@127.0.0.1/scribe?options=-c@x": true,
	} {
		_, err := database.At(url)
		equal(t, url, err == nil, accepted)
	}
}

func TestTheStandardVariablesConnectAndATrackedFileDoesNot(t *testing.T) {
	team := newTeam(t)
	repository := team.repository("api")
	config, err := pgconn.ParseConfig(repository.url)
	check(t, err)
	repository.write(".env", "SCRIBE_DB_URL="+repository.url+"\n")
	repository.url = ""
	repository.fails("DB_NOT_CONFIGURED", "push")

	push := repository.command("scribe", "-C", repository.dir, "team", "push")
	push.Env = append(push.Env, "PGHOST="+config.Host, fmt.Sprint("PGPORT=", config.Port),
		"PGUSER="+config.User, "PGPASSWORD="+config.Password, "PGDATABASE="+config.Database)
	check(t, push.Run())
	equal(t, "repositories", team.count("team.repositories"), 1)
}

func TestEveryCommandHasAnExample(t *testing.T) {
	shell.Walk(root(shell.New()), func(name string, c *shell.Command) {
		if len(c.Examples) == 0 || !strings.Contains(c.Examples[0], name) {
			t.Errorf("%s has no example", name)
		}
	})
}

func TestWrongUsageIsRefusedBeforeConnecting(t *testing.T) {
	nowhere := folder{t, t.TempDir(), ""}
	for command, code := range map[string]string{
		"push --interval 1s":           "USAGE",
		"push --watch --interval soon": "USAGE",
		"push --name all":              "USAGE",
		"restore":                      "USAGE",
		"restore x --keep --overwrite": "USAGE",
		"query --since never":          "INVALID_ARGUMENT",
		"query --scope nowhere":        "INVALID_ARGUMENT",
		"query ( --regex":              "INVALID_REGEX",
	} {
		nowhere.fails(code, strings.Fields(command)...)
	}
}
