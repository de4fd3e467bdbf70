package shell

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"scribe/cmd/internal/args"
)

// fields has a field for each kind of flag.
type fields struct {
	Switch      bool        `json:"switch,omitempty"`
	Text        string      `json:"text,omitempty"`
	Optional    *string     `json:"optional,omitempty"`
	Int         int         `json:"int,omitempty"`
	OptionalInt *int        `json:"count,omitempty"`
	Float       float64     `json:"float,omitempty"`
	List        []string    `json:"list,omitempty"`
	Words       []string    `json:"words,omitempty"`
	Pairs       args.Object `json:"pairs,omitempty"`
	Start       int         `json:"start,omitempty"`
	End         int         `json:"end,omitempty"`
}

func printsFields(env *Env) *cli.Command {
	f := &fields{}

	return &cli.Command{
		Name: "p",
		Flags: []cli.Flag{
			Switch(&f.Switch, "switch s", ""),
			Text(&f.Text, "text t", "a `TEXT`"),
			Text(new(string), "file", "a `FILE`"),
			Optional(&f.Optional, "optional", ""),
			Int(&f.Int, "int n", ""),
			OptionalInt(&f.OptionalInt, "count", ""),
			Float(&f.Float, "float", ""),
			List(&f.List, "list l", ""),
			Words(&f.Words, "words", ""),
			Pairs(&f.Pairs, "pairs p", ""),
			Lines(&f.Start, &f.End, "lines", ""),
		},
		Action: func(*cli.Context) error { return json.NewEncoder(env.Stdout).Encode(f) },
	}
}

func TestEachKindOfFlagSetsItsField(t *testing.T) {
	for line, want := range map[string]string{
		"-s":                       `{"switch":true}`,
		"--switch=false":           `{}`,
		"-t a --text a":            `{"text":"a"}`,
		"--file \xff":              `{}`,
		"--optional=":              `{"optional":""}`,
		"-n5":                      `{"int":5}`,
		"--int -010":               `{"int":-10}`,
		"--count 0":                `{"count":0}`,
		"--float 0.5":              `{"float":0.5}`,
		"--list a,b -l c -l c":     `{"list":["a,b","c","c"]}`,
		"--words a,,b --words c":   `{"words":["a","b","c"]}`,
		"-p a=1,b=2 --pairs c=d=e": `{"pairs":{"a":"1,b=2","c":"d=e"}}`,
		"--lines 3":                `{"start":3,"end":3}`,
		"--lines 3:":               `{"start":3}`,
		"--lines 3-5":              `{"start":3,"end":5}`,
	} {
		if got, code := runLine(printsFields, line); got != want+"\n" || code != 0 {
			t.Errorf("%q gave %s with exit code %d, not %s", line, got, code, want)
		}
	}
}

func TestEachKindOfFlagRefusesWhatItCannotTake(t *testing.T) {
	for line, want := range map[string]string{
		"--switch=maybe":   "true or false",
		"-t a --text b":    "--text is given twice",
		"--text":           "needs a value",
		"--text \xff":      "not valid UTF-8",
		"--int 0x10":       "a whole number",
		"--int 2147483648": "a whole number",
		"--count=":         "a whole number",
		"--float NaN":      "must be a number",
		"--float -Inf":     "must be a number",
		"-p a":             "KEY=VALUE",
		"-p a=1 -p a=1":    "that key is given twice",
		"--lines 0":        "counted from 1",
		"--lines 5:3":      "counted from 1",
		"--lines 5:x":      "counted from 1",
	} {
		if got, code := runLine(printsFields, line); !strings.Contains(got, want) || code != 2 {
			t.Errorf("%q exited with %d: %s", line, code, got)
		}
	}
}
