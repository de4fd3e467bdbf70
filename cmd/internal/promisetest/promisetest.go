// Package promisetest pins, for the tests of both programs, what other programs
// may rely on. A line of the pinned file is a promise: lines may be added, and
// none may ever go.
package promisetest

import (
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/shell"
)

// Interface is a set of promises.
type Interface map[string]bool

// AddCommands adds a command and those below it, with their flags.
func (lines Interface) AddCommands(root *cli.Command) {
	shell.Walk(root, func(name string, c *shell.Command) {
		lines["command "+name] = true
		lines.AddFlags(name, c.Flags)
	})
}

// AddFlags adds the flags of a command.
func (lines Interface) AddFlags(command string, flags []cli.Flag) {
	for _, flag := range flags {
		for _, name := range flag.Names() {
			lines[fmt.Sprintf("flag %s --%s takes a value: %t", command, name, shell.TakesValue(flag))] = true
		}
	}
}

// AddReply adds the keys of a result, at any depth.
func (lines Interface) AddReply(name string, result any) {
	lines.addKeys("reply "+name+" ", reflect.TypeOf(result))
}

func (lines Interface) addKeys(prefix string, t reflect.Type) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Map {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || t == reflect.TypeFor[time.Time]() {
		return
	}
	if picked, ok := t.FieldByName("Value"); ok && strings.HasPrefix(t.Name(), "Picked") {
		lines.addKeys(prefix, picked.Type)
		return
	}

	for _, f := range reflect.VisibleFields(t) {
		if key, _, _ := strings.Cut(f.Tag.Get("json"), ","); key != "" && key != "-" {
			lines[prefix+key] = true
			lines.addKeys(prefix+key+".", f.Type)
		}
	}
}

// Check holds the interface to a file. With update, it adds the new lines there.
func (lines Interface) Check(t *testing.T, file string, update bool) {
	content, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}

	promised := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range promised {
		if !lines[line] {
			t.Errorf("programs may rely on %q, which is gone", line)
		}
	}

	if update && !t.Failed() {
		if err := os.WriteFile(file, []byte(strings.Join(slices.Sorted(maps.Keys(lines)), "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if len(lines) > len(promised) {
		t.Error("the interface has grown; if that is meant, run this test with -update")
	}
}
