package cmd

import (
	"bytes"
	"strings"
	"testing"
	_ "time/tzdata" // The scripts choose a zone, also where the system has none.

	"scribe/cmd/internal/shell"
)

func TestAnArgumentThatIsNotUTF8IsRefusedByName(t *testing.T) {
	const latin1 = "caf\xe9"
	for want, line := range map[string][]string{
		"--description":  {"init", "p", "--description", latin1},
		"--tags":         {"project", "set", "--tags=" + latin1},
		"--agent":        {"--agent", latin1, "log", "append", "x"},
		"--meta":         {"log", "append", "x", "--meta", "k=" + latin1},
		"--reason":       {"log", "redact", "0123456", "--reason", latin1},
		"--arg":          {"call", "append_entry", "--arg", "message=" + latin1},
		"--progress-log": {"init", "p", "--progress-log", latin1 + ".md"},
		"the message":    {"log", "append", latin1},
		"the query":      {"search", "one", latin1},
	} {
		var out bytes.Buffer
		env := shell.New()
		env.Stdout = &out
		env.Stderr = &out
		code := env.Main(root(env), append([]string{"-C", t.TempDir()}, line...))
		if code != 2 || !strings.Contains(out.String(), want+" is not valid UTF-8") || !strings.Contains(out.String(), "0xe9") {
			t.Errorf("%q exits with %d: %s", line, code, &out)
		}
	}
}
