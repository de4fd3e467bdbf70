// Package pgtest starts a throwaway PostgreSQL cluster for tests and benchmarks.
//
// The cluster listens only on loopback, on a free port, and asks every role for
// a password. Nothing of it outlives Remove.
//
// Deprecated: it serves scribe's own tests, and was never meant to be public.
package pgtest

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// ErrNotInstalled is the error of Start on a machine without a server.
var ErrNotInstalled = errors.New("no PostgreSQL server is installed: initdb is neither on the PATH nor in /usr/lib/postgresql/*/bin")

// Cluster is a running server.
type Cluster struct {
	Password string // Of the administrator, "postgres".

	bin, dir string
	port     int
}

func findPrograms() (string, error) {
	if initdb, err := exec.LookPath("initdb"); err == nil {
		initdb, err = filepath.EvalSymlinks(initdb)
		return filepath.Dir(initdb), err
	}

	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb") // The pattern is well formed.
	if len(found) == 0 {
		return "", ErrNotInstalled
	}
	return filepath.Dir(found[len(found)-1]), nil
}

// Start makes a cluster and starts it. Each setting is a line of postgresql.conf.
func Start(settings ...string) (c *Cluster, err error) {
	c = &Cluster{Password: rand.Text()}
	if c.bin, err = findPrograms(); err != nil {
		return nil, err
	}
	if c.dir, err = os.MkdirTemp("", "scribe-postgres"); err != nil {
		return nil, err
	}

	if err = c.create(settings); err == nil {
		err = c.Resume()
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(c.dir))
	}
	return c, nil
}

func (c *Cluster) create(settings []string) error {
	password := filepath.Join(c.dir, "password")
	if err := errors.Join(os.WriteFile(password, []byte(c.Password), 0o600), handOver(c.dir, password)); err != nil {
		return err
	}

	err := c.run("initdb", "--no-sync", "--username=postgres", "--auth=scram-sha-256", "--pwfile="+password, "--encoding=UTF8", "--locale=C")
	if err != nil {
		return err
	}

	if c.port, err = freePort(); err != nil {
		return err
	}

	local := []string{"listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", fmt.Sprint("port = ", c.port)}
	settings = append(local, settings...)
	// initdb made this file, so it keeps its owner.
	return os.WriteFile(filepath.Join(c.dir, "data", "postgresql.auto.conf"), []byte(strings.Join(settings, "\n")+"\n"), 0o600)
}

func freePort() (int, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return 0, err
	}
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port, nil
}

func (c *Cluster) run(program string, args ...string) error {
	cmd := exec.Command(c.Program(program), append([]string{"--pgdata=" + filepath.Join(c.dir, "data")}, args...)...)
	cmd.Dir = c.dir
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "LC_ALL=C"}
	dropRoot(cmd)

	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s%s", program, err, out, c.Log())
	}
	return nil
}

// Program returns the path of one of PostgreSQL's programs, such as psql.
func (c *Cluster) Program(name string) string {
	return filepath.Join(c.bin, name)
}

// URL returns the address of a database, for a role whose password is Password.
func (c *Cluster) URL(role, database string) string {
	return c.urlAt(c.port, role, database)
}

func (c *Cluster) urlAt(port int, role, database string) string {
	return fmt.Sprintf("postgres://%s:%s@127.0.0.1:%d/%s?sslmode=disable", role, c.Password, port, database)
}

// Log returns what the server has logged.
func (c *Cluster) Log() string {
	log, _ := os.ReadFile(filepath.Join(c.dir, "log")) // There is none before the first start.
	return string(log)
}

// Stop stops the server in a mode of pg_ctl: "fast", or "immediate" for a crash.
func (c *Cluster) Stop(mode string) error {
	return c.run("pg_ctl", "stop", "--wait", "--mode="+mode)
}

// Resume starts the server again, on the same port.
func (c *Cluster) Resume() error {
	return c.run("pg_ctl", "start", "--wait", "--log="+filepath.Join(c.dir, "log"))
}

// Remove stops the server and deletes its files.
func (c *Cluster) Remove() error {
	return errors.Join(c.Stop("immediate"), os.RemoveAll(c.dir))
}
