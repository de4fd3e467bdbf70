package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"scribe/cmd/scribe-team/internal/database"
	"scribe/store/logs"
)

const soakSchemas = "pg_namespace WHERE nspname LIKE 'scribe_soak%'"

func TestABackupRestoresToTheSameRecord(t *testing.T) {
	original := newTeam(t)
	repository := original.repository("api")
	repository.log("one", "two | with\nbreaks \x00")
	repository.scribe("rotate", "--confirm")
	repository.log("three")
	repository.push()

	admin := repository
	admin.url = original.url("postgres") + "&statement_cache_capacity=9" // Only the driver knows this setting.
	result := reply[backupResult](admin, "backup")
	equal(t, "the error", result.Error, "")
	info, err := os.Stat(result.File)
	check(t, err)
	equal(t, "the size", info.Size(), result.Size)
	equal(t, "it is private", info.Mode().Perm() == 0o600 || runtime.GOOS == "windows", true)
	equal(t, "git sees it", strings.Contains(repository.must("git", "status", "--short", "--untracked-files"), "backups"), false)

	restored := original
	restored.database += "copy"
	restored.bootstrap()
	server, err := database.At(restored.url("postgres"))
	check(t, err)
	if out, err := server.Program(t.Context(), original.cluster.Program("pg_restore"), "--clean", "--if-exists", result.File).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	restored.bootstrap()

	rebuilt := map[string]string{}
	for _, from := range []team{original, restored} {
		f := from.folder("reader")
		f.scribe("team", "restore", ".", "--repo", "api")
		f.scribe("verify")
		rebuilt[from.database] = f.scribe("log", "query", "--jsonl") + f.read(projectDir+"CHECKLIST.md") + f.read(projectDir+logs.HistoryName)
	}
	equal(t, "the record", rebuilt[restored.database], rebuilt[original.database])
	repository.url = restored.url("writer")
	contains(t, repository.agrees(), "one", "three")
	equal(t, "entries that the backup lacked", repository.push().Added.Entries, 0)
}

func TestOnlyABackupThatSucceedsRemovesOlderOnes(t *testing.T) {
	team := newTeam(t)
	admin := team.folder("postgres")
	flags := []string{"backup", "--output-dir", "out", "--keep-daily", "2", "--keep-weekly", "0"}
	name := filepath.Base(reply[backupResult](admin, append(flags, "--dry-run")...).File)
	series := name[:strings.LastIndex(name, "-")+1]
	for _, file := range []string{series + "20200102T000000Z.dump", series + "20200101T000000Z.dump", "other-20200101T000000Z.dump"} {
		admin.write("out/"+file, "old")
	}

	before := fingerprint(t, admin.dir)
	preview := reply[backupResult](admin, append(flags, "--dry-run")...)
	writer := admin
	writer.url = team.url("writer")
	contains(t, writer.fails("BACKUP_FAILED", flags...).Suggestion, "owner")
	equal(t, "the files", fingerprint(t, admin.dir), before)

	result := reply[backupResult](admin, flags...)
	equal(t, "removed", fmt.Sprint(result.Removed, preview.Removed), fmt.Sprintf("[%[1]s] [%[1]s]", series+"20200101T000000Z.dump"))
	left, err := os.ReadDir(filepath.Join(admin.dir, "out"))
	check(t, err)
	equal(t, "files left", len(left), 3)
}

func TestMetricsAreThoseOfTheServer(t *testing.T) {
	team := newTeam(t)
	team.exec("CREATE TABLE big AS SELECT generate_series(1, 50000) n; CREATE INDEX by_n ON big (n)")

	result := reply[metricsResult](team.folder("reader"), "metrics", "--top-tables", "1")
	equal(t, "the lists", fmt.Sprint(result.Error, len(result.Tables), len(result.Indexes)), "1 1")
	equal(t, "the names", result.Tables[0].Name+" "+result.Indexes[0].Name, "public.big by_n")
	equal(t, "the index's size is right", team.count("pg_class WHERE relname = 'by_n' AND pg_relation_size(oid) = $1", result.Indexes[0].Size), 1)
	equal(t, "it counts itself", result.Connections.Active, 1)
	equal(t, "the ratio is one", *result.CacheHitRatio > 0 && *result.CacheHitRatio <= 1, true)
	contains(t, team.folder("reader").scribe("team", "metrics"), "team.stored_entries", "entries_by_time", "Cache hit ratio")
}

func TestASoakFindsEveryRowAndLeavesNothing(t *testing.T) {
	team := hosted(t)
	result := reply[soakResult](team.folder("owner"), "soak", "--duration-seconds", "1", "--write-interval-ms", "5")
	equal(t, "the error", result.Error, "")
	equal(t, "it wrote", result.Writes > 0, true)
	equal(t, "reads and rows", fmt.Sprint(result.Reads, result.Found), fmt.Sprint(result.Writes, result.Writes))
	equal(t, "schemas", team.count(soakSchemas), 0)

	team.administer("CREATE ROLE {db}_guest LOGIN PASSWORD '{password}'")
	team.folder("guest").fails("PERMISSION_DENIED", "soak")
}

// duringSoak calls disturb once a soak has written some rows, and then interrupts it.
// Meanwhile the name "entries" finds the soak's table.
func (t team) duringSoak(disturb func(process *exec.Cmd)) (result soakResult) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}

	var out bytes.Buffer
	process := folder{t, t.TempDir(), ""}.command("scribe-soak-postgres", "--json", "--write-interval-ms=5", "--postgres-dsn="+t.url("postgres"))
	process.Stdout = &out
	check(t, process.Start())
	t.Cleanup(func() { _ = process.Process.Kill() })

	t.await(soakSchemas)
	t.exec(`DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET search_path = %I', current_database(), (SELECT nspname FROM ` + soakSchemas + `)); END $$`)
	t.await("entries WHERE number > 3")
	disturb(process)

	check(t, process.Process.Signal(os.Interrupt))
	equal(t, "it succeeded", process.Wait() == nil, false)
	check(t, json.Unmarshal(out.Bytes(), &result))
	equal(t, "schemas", t.count(soakSchemas), 0)
	return result
}

func (t team) await(rows string) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); t.count(rows) == 0; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("there is still no row in %s", rows)
		}
	}
}

func TestASoakFailsOnALostOrChangedRow(t *testing.T) {
	team := hosted(t)
	result := team.duringSoak(func(*exec.Cmd) {
		team.exec("DELETE FROM entries WHERE number = 1; UPDATE entries SET line = 'other' WHERE number = 2")
	})
	equal(t, "the result", fmt.Sprint(result.Code, " ", result.Lost, result.Errors), "SOAK_FAILED 2 0")
}

func TestASoakCountsARestartAndGoesOn(t *testing.T) {
	t.Parallel()
	cluster := startServer(t, newCluster)
	defer func() { check(t, cluster.Remove()) }()

	team := team{t, cluster, "postgres"}
	result := team.duringSoak(func(*exec.Cmd) {
		check(t, cluster.Stop("immediate"))
		check(t, cluster.Resume())
		team.await(fmt.Sprint("entries WHERE (SELECT count(*) FROM entries) > ", team.count("entries")))
	})
	equal(t, "the result", fmt.Sprint(result.Code, " ", result.Lost, result.Errors > 0), "SOAK_FAILED 0 true")
}

func TestATypedPasswordLeavesTheListOfProcesses(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux has /proc/PID/cmdline")
	}

	team := hosted(t)
	result := team.duringSoak(func(process *exec.Cmd) {
		shown, err := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", process.Process.Pid))
		check(t, err)
		contains(t, string(shown), "--write-interval-ms")
		equal(t, "the password is shown", strings.Contains(string(shown), team.cluster.Password), false)
	})
	equal(t, "the code", result.Code, "INTERRUPTED")
}
