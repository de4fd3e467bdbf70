package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/rogpeppe/go-internal/testscript"

	"scribe/cmd"
	"scribe/cmd/internal/tool"
	"scribe/cmd/scribe-team/internal/database"
	"scribe/cmd/scribe-team/pgtest"
	"scribe/store/logs"
)

const (
	projectDir  = ".scribe/docs/dev_plans/billing/"
	progressLog = projectDir + "PROGRESS_LOG.md"
)

// suite removes the cluster that its tests share.
type suite struct{ *testing.M }

var (
	shared      *pgtest.Cluster
	startShared = sync.OnceValues(func() (_ *pgtest.Cluster, err error) {
		shared, err = newCluster()
		return shared, err
	})
)

func (s suite) Run() int {
	code := s.M.Run()
	if shared != nil {
		if err := shared.Remove(); err != nil {
			fmt.Println(err)
			return 1
		}
	}
	return code
}

// TestMain puts this test binary on the PATH as each of the programs, and keeps the
// user's settings and servers out of the tests.
func TestMain(m *testing.M) {
	programs := map[string]func(){"scribe": func() { os.Exit(cmd.Main(os.Args)) }, "scribe-team": main}
	for _, old := range oldNames() {
		programs[old.name] = main
	}

	if programs[strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")] == nil {
		for _, pair := range os.Environ() {
			name, _, _ := strings.Cut(pair, "=")
			if (strings.HasPrefix(name, "SCRIBE_") && name != "SCRIBE_REQUIRE_POSTGRES") || strings.HasPrefix(name, "GIT") || strings.HasPrefix(name, "PG") {
				_ = os.Unsetenv(name)
			}
		}
		for name, value := range map[string]string{
			"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1", "GORACE": "atexit_sleep_ms=0",
			"GIT_AUTHOR_NAME": "ana", "GIT_AUTHOR_EMAIL": "ana@example.com", "GIT_COMMITTER_NAME": "ana", "GIT_COMMITTER_EMAIL": "ana@example.com",
			"SCRIBE_CONFIG_DIR": filepath.Join(os.TempDir(), "scribe-has-no-settings"), "SCRIBE_REMINDERS": "false",
		} {
			_ = os.Setenv(name, value)
		}
	}
	testscript.Main(suite{m}, programs)
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s:\n got %.2000s\nwant %.2000s", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

// startServer skips the test under -short or without PostgreSQL, unless a server is required.
func startServer(t *testing.T, start func() (*pgtest.Cluster, error)) *pgtest.Cluster {
	t.Helper()
	isRequired := os.Getenv("SCRIBE_REQUIRE_POSTGRES") == "1"
	if testing.Short() && !isRequired {
		t.Skip("it starts PostgreSQL")
	}

	cluster, err := start()
	if errors.Is(err, pgtest.ErrNotInstalled) && !isRequired {
		t.Skip(err)
	}
	check(t, err)
	return cluster
}

func newCluster() (*pgtest.Cluster, error) {
	return pgtest.Start("fsync = off")
}

// team is a database of a test's own.
type team struct {
	*testing.T
	cluster  *pgtest.Cluster
	database string
}

// unbootstrapped names a database that does not exist yet.
func unbootstrapped(t *testing.T) team {
	t.Parallel()
	return team{T: t, cluster: startServer(t, startShared), database: "t" + strings.ToLower(rand.Text())}
}

func newTeam(t *testing.T) team {
	return unbootstrapped(t).bootstrap()
}

func (t team) bootstrap() team {
	t.folder("postgres").scribe("team", "bootstrap", "--commit")
	t.exec(fmt.Sprintf("ALTER ROLE %[1]s_writer PASSWORD '%[2]s'; ALTER ROLE %[1]s_reader PASSWORD '%[2]s'", t.database, t.cluster.Password))
	return t
}

// url takes "postgres", "writer" or "reader".
func (t team) url(role string) string {
	if role != "postgres" {
		role = t.database + "_" + role
	}
	return t.cluster.URL(role, t.database)
}

func (t team) as(role string, use func(*pgx.Conn) error) error {
	conn, err := pgx.Connect(context.Background(), t.url(role))
	check(t, err)
	defer database.Close(conn)
	return use(conn)
}

func (t team) try(role, sql string, args ...any) error {
	return t.as(role, func(conn *pgx.Conn) error {
		_, err := conn.Exec(t.Context(), sql, args...)
		return err
	})
}

func (t team) exec(sql string, args ...any) {
	t.Helper()
	check(t, t.try("postgres", sql, args...))
}

func (t team) count(from string, args ...any) (n int) {
	t.Helper()
	check(t, t.as("postgres", func(conn *pgx.Conn) error {
		return conn.QueryRow(t.Context(), "SELECT count(*) FROM "+from, args...).Scan(&n)
	}))
	return n
}

// folder is where commands run, and the database that they use.
type folder struct {
	testing.TB
	dir, url string
}

func (t team) folder(role string) folder {
	return folder{t.T, t.TempDir(), t.url(role)}
}

// repository returns one with the project "billing", committed on main.
func (t team) repository(name string) folder {
	f := t.folder("writer")
	f.must("git", "init", "--quiet", "--initial-branch=main", name)
	f = f.at(name)
	f.scribe("init", "billing")
	f.commit()
	return f
}

func (f folder) at(name string) folder {
	f.dir = filepath.Join(f.dir, name)
	return f
}

func (f folder) clone(flags ...string) folder {
	other := folder{f.TB, f.TempDir(), f.url}
	other.must("git", append([]string{"clone", "--quiet", "file://" + filepath.ToSlash(f.dir), "."}, flags...)...)
	return other
}

func (f folder) commit() {
	f.must("git", "add", "--all")
	f.must("git", "commit", "--quiet", "--message", "Work")
}

func (f folder) command(program string, args ...string) *exec.Cmd {
	if program == "scribe" && args[0] == "team" { // It saves starting a second process.
		program, args = "scribe-team", args[1:]
	}
	c := exec.Command(program, args...)
	c.Dir, c.Env = f.dir, append(os.Environ(), "SCRIBE_DB_URL="+f.url)
	return c
}

func (f folder) must(program string, args ...string) string {
	f.Helper()
	c := f.command(program, args...)
	var stderr bytes.Buffer
	c.Stderr = &stderr
	out, err := c.Output()
	if err != nil {
		f.Fatalf("%s %.200q: %v\n%.2000s%s", program, args, err, out, &stderr)
	}
	return string(out)
}

func (f folder) scribe(args ...string) string {
	f.Helper()
	return f.must("scribe", args...)
}

// reply runs a command of the team's with --json, whether or not it succeeds.
func reply[R any](f folder, args ...string) (result R) {
	f.Helper()
	return replyOf[R](f, "scribe-team", args...)
}

func replyOf[R any](f folder, program string, args ...string) (result R) {
	f.Helper()
	c := f.command(program, append([]string{"--json"}, args...)...)
	out, _ := c.Output()
	if address, err := url.Parse(f.url); err == nil && address.User != nil {
		if password, _ := address.User.Password(); password != "" && bytes.Contains(out, []byte(password)) {
			f.Fatalf("the password is in %s", out)
		}
	}

	var envelope tool.Reply
	if err := errors.Join(json.Unmarshal(out, &result), json.Unmarshal(out, &envelope)); err != nil || envelope.OK != c.ProcessState.Success() {
		f.Fatalf("team %q: %v, %v\n%.2000s", args, c.ProcessState, err, out)
	}
	return result
}

func (f folder) push(flags ...string) pushResult {
	f.Helper()
	result := reply[pushResult](f, append([]string{"push"}, flags...)...)
	equal(f, "the push's error", result.Error, "")
	return result
}

func (f folder) fails(code string, args ...string) tool.Reply {
	f.Helper()
	failure := reply[tool.Reply](f, args...)
	equal(f, fmt.Sprintf("the code of team %q (%s)", args, failure.Error), failure.Code, code)
	return failure
}

// agrees holds the team's answer to the local one, byte for byte.
func (f folder) agrees(flags ...string) string {
	f.Helper()
	local := f.scribe(append([]string{"log", "query"}, flags...)...)
	equal(f, fmt.Sprintf("team query %q", flags), f.scribe(append([]string{"team", "query"}, flags...)...), local)
	return local
}

func (f folder) read(file string) string {
	f.Helper()
	content, err := os.ReadFile(filepath.Join(f.dir, file))
	check(f, err)
	return string(content)
}

func (f folder) write(file, content string) {
	f.Helper()
	check(f, os.MkdirAll(filepath.Dir(filepath.Join(f.dir, file)), 0o777))
	check(f, os.WriteFile(filepath.Join(f.dir, file), []byte(content), 0o666))
}

func (f folder) append(file string, lines ...string) {
	f.Helper()
	out, err := os.OpenFile(filepath.Join(f.dir, file), os.O_WRONLY|os.O_APPEND, 0)
	check(f, err)
	_, err = out.WriteString(strings.Join(lines, "\n") + "\n")
	check(f, errors.Join(err, out.Close()))
}

var noon = time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC)

func (f folder) seal(e logs.Entry) logs.Entry {
	f.Helper()
	e, err := logs.Seal(e)
	check(f, err)
	return e
}

// log adds entries, all of one second, to the progress log, and returns the last.
func (f folder) log(messages ...string) (e logs.Entry) {
	f.Helper()
	var lines []string
	for _, message := range messages {
		e = f.seal(logs.Entry{Time: noon, Emoji: "✅", Agent: "ana", Project: "billing", Message: message})
		lines = append(lines, e.Line)
	}
	f.append(progressLog, lines...)
	return e
}

func (f folder) messages(flags ...string) string {
	f.Helper()
	return strings.Join(strings.Fields(f.scribe(append([]string{"team", "query", "--fields", "message"}, flags...)...)), " ")
}
