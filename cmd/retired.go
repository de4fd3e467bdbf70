package cmd

import "scribe/cmd/internal/tool"

// retiredCommands lists the Python Scribe's commands that have another name here.
func retiredCommands() []tool.Retired {
	return []tool.Retired{
		{Name: "tools", Instead: "scribe call --help, which lists the tools"},
		{Name: "session", Instead: "scribe project show to see the chosen project, and scribe project use NAME to change it"},
		{Name: "templates", Instead: "scribe template list, or scribe template validate"},
		{Name: "logs", Instead: "scribe log query, and scribe verify to find damaged lines"},
		{Name: "bootstrap", Instead: "scribe init, and scribe team bootstrap for a team's database"},
		{Name: "plugins", Instead: "scribe install"},
	}
}
