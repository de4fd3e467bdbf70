package database

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// sharedSettings are those of an address that PostgreSQL's own programs take too,
// and that hold no secret. They refuse the driver's others.
var sharedSettings = []string{
	"service", "sslmode", "sslcert", "sslkey", "sslrootcert", "sslsni", "sslnegotiation",
	"channel_binding", "require_auth", "krbsrvname", "target_session_attrs", "options",
}

var keywordSetting = regexp.MustCompile(`(\w+)\s*=\s*('(?:[^'\\]|\\.)*'|(?:[^\s\\]|\\.)*)`)

// Program prepares one of PostgreSQL's programs, such as pg_dump, to connect to
// this server. The password goes in its environment, never in its arguments.
func (s Server) Program(ctx context.Context, name string, args ...string) *exec.Cmd {
	program := exec.CommandContext(ctx, name, append([]string{"--no-password", "--dbname=" + s.address()}, args...)...)

	// The driver ignores PGHOSTADDR, which would lead the program to another server.
	program.Env = slices.DeleteFunc(os.Environ(), func(pair string) bool { return strings.HasPrefix(pair, "PGHOSTADDR=") })
	if s.config.Password != "" {
		program.Env = append(program.Env, "PGPASSWORD="+s.config.Password)
	}
	return program
}

// address returns the server as keywords and values, without any password.
func (s Server) address() string {
	hosts := []string{s.config.Host}
	ports := []string{fmt.Sprint(s.config.Port)}
	for _, fallback := range s.config.Fallbacks {
		// The driver lists a host once with TLS and once without.
		if port := fmt.Sprint(fallback.Port); fallback.Host != hosts[len(hosts)-1] || port != ports[len(ports)-1] {
			hosts = append(hosts, fallback.Host)
			ports = append(ports, port)
		}
	}

	settings := []string{
		setting("host", strings.Join(hosts, ",")),
		setting("port", strings.Join(ports, ",")),
		setting("user", s.config.User),
		setting("dbname", s.config.Database),
		setting("connect_timeout", fmt.Sprint(int(s.config.ConnectTimeout.Seconds()))),
	}
	return strings.Join(append(settings, s.otherSettings()...), " ")
}

func (s Server) otherSettings() (settings []string) {
	if !strings.HasPrefix(s.url, "postgres://") {
		for _, found := range keywordSetting.FindAllStringSubmatch(s.url, -1) {
			if slices.Contains(sharedSettings, found[1]) {
				settings = append(settings, found[0])
			}
		}
		return settings
	}

	_, query, _ := strings.Cut(s.url, "?")
	values, _ := url.ParseQuery(query) // The driver has accepted it.
	for _, key := range sharedSettings {
		if values.Has(key) {
			settings = append(settings, setting(key, values.Get(key)))
		}
	}
	return settings
}

func setting(key, value string) string {
	return key + "='" + strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(value) + "'"
}
