package pgtest

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// ErrNoPooler is the error of StartPooler on a machine without PgBouncer.
var ErrNoPooler = errors.New("pgbouncer is neither on the PATH nor in /usr/sbin")

// Pooler is a PgBouncer in front of a Cluster. It lends out a connection for one
// transaction at a time, which is the strictest mode that allows transactions.
type Pooler struct {
	cluster *Cluster
	process *exec.Cmd
	dir     string
	port    int
}

// StartPooler starts one that lets the roles in. It offers one database, or all for "*".
func (c *Cluster) StartPooler(database string, roles ...string) (*Pooler, error) {
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/pgbouncer")
	}
	if err != nil {
		return nil, ErrNoPooler
	}

	p := &Pooler{cluster: c}
	if p.port, err = freePort(); err != nil {
		return nil, err
	}
	if p.dir, err = os.MkdirTemp("", "scribe-pgbouncer"); err != nil {
		return nil, err
	}

	settings, err := p.configure(database, roles)
	if err == nil {
		p.process = exec.Command(program, settings)
		dropRoot(p.process)
		err = p.process.Start()
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(p.dir))
	}

	if err := p.await(); err != nil {
		return nil, errors.Join(err, p.Remove())
	}
	return p, nil
}

func (p *Pooler) configure(database string, roles []string) (settings string, err error) {
	users := filepath.Join(p.dir, "users")
	var passwords []byte
	for _, role := range roles {
		passwords = fmt.Appendf(passwords, "%q %q\n", role, p.cluster.Password)
	}

	settings = filepath.Join(p.dir, "pgbouncer.ini")
	lines := []string{
		"[databases]",
		fmt.Sprintf("%s = host=127.0.0.1 port=%d", database, p.cluster.port),
		"[pgbouncer]",
		"listen_addr = 127.0.0.1",
		fmt.Sprint("listen_port = ", p.port),
		"unix_socket_dir =",
		"auth_type = scram-sha-256",
		"auth_file = " + users,
		"pool_mode = transaction",
		"server_round_robin = 1",
		"server_login_retry = 1",
	}

	return settings, errors.Join(
		os.WriteFile(users, passwords, 0o600),
		os.WriteFile(settings, []byte(strings.Join(lines, "\n")+"\n"), 0o600),
		handOver(p.dir, users, settings),
	)
}

func (p *Pooler) await() (err error) {
	for range 500 {
		var conn net.Conn
		if conn, err = net.Dial("tcp", fmt.Sprint("127.0.0.1:", p.port)); err == nil {
			return conn.Close()
		}
		time.Sleep(20 * time.Millisecond)
	}
	return fmt.Errorf("pgbouncer did not start: %w", err)
}

// URL is Cluster.URL for the way through the pooler.
func (p *Pooler) URL(role, database string) string {
	return p.cluster.urlAt(p.port, role, database)
}

// Remove stops the pooler and deletes its files.
func (p *Pooler) Remove() error {
	err := p.process.Process.Kill()
	_ = p.process.Wait() // It reports the kill.
	return errors.Join(err, os.RemoveAll(p.dir))
}
