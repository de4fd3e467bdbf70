package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"scribe/cmd/scribe-team/pgtest"
)

// administer runs a statement outside the team's database, which need not exist.
func (t team) administer(format string) {
	t.Helper()
	sql := strings.NewReplacer("{db}", t.database, "{password}", t.cluster.Password).Replace(format)
	t.database = "postgres"
	t.exec(sql)
}

// hosted is an empty database whose owner may create neither roles nor databases.
func hosted(t *testing.T) team {
	team := unbootstrapped(t)
	team.administer("CREATE ROLE {db}_owner LOGIN PASSWORD '{password}'")
	team.administer("CREATE DATABASE {db} OWNER {db}_owner")
	return team
}

func (t team) pooler(database string, roles ...string) *pgtest.Pooler {
	pooler, err := t.cluster.StartPooler(database, roles...)
	if errors.Is(err, pgtest.ErrNoPooler) && os.Getenv("SCRIBE_REQUIRE_POSTGRES") != "1" {
		t.Skip(err)
	}
	check(t, err)
	t.Cleanup(func() { check(t, pooler.Remove()) })
	return pooler
}

func contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Fatalf("%q is not in:\n%.3000s", part, text)
		}
	}
}

func TestAnOwnerWhoCannotCreateRolesGetsTheSchemaAndANote(t *testing.T) {
	team := hosted(t)
	owner := team.folder("owner")
	for _, command := range []string{"bootstrap", "bootstrap --commit"} {
		result := reply[bootstrapResult](owner, strings.Fields(command)...)
		equal(t, command, fmt.Sprint(result.Error, len(result.Steps), len(result.NewRoles), len(result.MissingRoles)), "2 0 2")
		contains(t, fmt.Sprint(result.Warnings), `CREATE ROLE "`+team.database+`_writer" LOGIN;`)
	}

	repository := team.repository("api")
	repository.url = owner.url
	repository.log("kept")
	repository.push()

	team.administer("CREATE ROLE {db}_reader LOGIN PASSWORD '{password}'")
	equal(t, "the missing roles", fmt.Sprint(reply[bootstrapResult](owner, "bootstrap", "--commit").MissingRoles), "["+team.database+"_writer]")
	repository.url = team.url("reader")
	equal(t, "what a role that was made later reads", repository.messages(), "kept")
	repository.fails("PERMISSION_DENIED", "push")
}

func TestBootstrapNamesTheRightThatItLacksEvenInAPreview(t *testing.T) {
	team := hosted(t)
	team.administer("CREATE ROLE {db}_guest LOGIN PASSWORD '{password}'")
	elsewhere := team.folder("owner")
	elsewhere.url = team.cluster.URL(team.database+"_owner", team.database+"x")

	for _, command := range []string{"bootstrap", "bootstrap --commit"} {
		contains(t, team.folder("guest").fails("PERMISSION_DENIED", strings.Fields(command)...).Error, "may not create a schema")
		contains(t, elsewhere.fails("PERMISSION_DENIED", strings.Fields(command)...).Error, "CREATEDB")
	}
}

func TestTheCommandsWorkThroughAPooler(t *testing.T) {
	team := hosted(t)
	owner := team.database + "_owner"
	repository := team.repository("api")
	repository.url = team.pooler(team.database, owner).URL(owner, team.database)

	repository.scribe("team", "bootstrap", "--commit")
	repository.log("one", "two")
	equal(t, "entries", repository.push().Added.Entries, 2)
	repository.agrees()
	repository.scribe("team", "status")
	repository.scribe("team", "restore", t.TempDir())
	repository.scribe("team", "metrics")
	repository.scribe("team", "soak", "--duration-seconds", "0.2")
}

func TestAPoolersRefusalsAreNamed(t *testing.T) {
	team := newTeam(t)
	listed := team.pooler(team.database, "postgres", "ghost")
	open := team.pooler("*", "postgres")
	url := listed.URL("postgres", team.database)

	for _, c := range []struct{ url, code, cause string }{
		{listed.URL("postgres", "unlisted"), "DB_NOT_BOOTSTRAPPED", "no such database"},
		{open.URL("postgres", "absent"), "DB_NOT_BOOTSTRAPPED", "does not exist"},
		{strings.Replace(url, team.cluster.Password, "hunter2", 1), "DB_LOGIN_REFUSED", "authentication failed"},
		{listed.URL("ghost", team.database), "DB_LOGIN_REFUSED", "ghost"},
		{url + "&geqo=off", "DB_ERROR", "unsupported startup parameter"},
	} {
		contains(t, folder{t, t.TempDir(), c.url}.fails(c.code, "bootstrap", "--commit").Error, c.cause)
	}
}
