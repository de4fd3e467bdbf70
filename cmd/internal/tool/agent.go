package tool

import (
	"scribe/store/install"
)

// nobody is the default_agent where no setting names one.
const nobody = "Scribe"

// defaultAgent returns the name for work that nothing else puts a name to. In a
// shell that is git's user.name, once install has allowed it.
func (c *call) defaultAgent() string {
	if c.session.Server || c.settings.DefaultAgent != nobody {
		return c.settings.DefaultAgent
	}

	if name := install.UserName(c.workspace.Root()); name != "" {
		return name
	}
	return nobody
}
