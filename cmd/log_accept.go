package cmd

import (
	"scribe/cmd/internal/shell"
	"scribe/cmd/internal/tool"
)

func logAccept(env *shell.Env) *shell.Command {
	r := &tool.AcceptRequest{}
	return &shell.Command{
		Name:    "accept",
		Args:    "ID",
		Summary: "Keep a damaged entry as it now reads, when its true text is lost",
		Help: "The entry gets a new ID and checksum, and a tombstone stands for the old one. In place of\n" +
			"an ID, give the path of an archive that differs from its recorded hash, as verify prints it.",
		Examples: []string{`scribe log accept 3f9a1c07 --reason "rewritten by a formatter"`},
		Flags:    []shell.Flag{shell.Text(&r.Reason, "reason", "how it was damaged, as `TEXT`; required")},
		Run: func(words []string) error {
			r.Target = words[0]
			return env.Run(r)
		},
	}
}
