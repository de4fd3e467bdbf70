package install

import (
	"fmt"
	"path/filepath"

	"scribe/markdown"
	"scribe/store/git"
)

const (
	driverStep    = "merge driver"
	driverSection = "merge.scribe"
	driverName    = "scribe documents"
	// driverCommand does what git would do by itself where scribe is missing.
	// Git quotes %P, and the other values are names and numbers of its own.
	driverCommand = "if command -v scribe >/dev/null 2>&1; then scribe merge-driver %O %A %B %L %P; " +
		"else git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B; fi"
)

// driver is the merge driver's section of git's config.
type driver struct {
	command, name string
}

func (s *Setup) planDriver(folders git.Folders) error {
	read := s.repo.Config
	if s.remove {
		read = s.repo.LocalConfig
	}

	var now driver
	var err error
	if now.command, err = read(driverSection + ".driver"); err != nil {
		return err
	}
	if now.name, err = read(driverSection + ".name"); err != nil {
		return err
	}

	step := Step{Name: driverStep, File: s.display(filepath.Join(folders.Common, "config"))}
	switch {
	case now.command != "" && now.command != driverCommand:
		step.State = Skipped
		step.Reason = "git has a scribe driver of your own, which is left as it is"
	case s.remove && now.command == "":
		step.State = Absent
	case s.remove:
		step.State = ToRemove
		step.Diff = now.diff(step.File, driver{})
		// Git refuses to merge with a driver that has a name and no command.
		s.actions = append(s.actions, func() error { return s.repo.RemoveConfigSection(driverSection) })
	case now.command == "":
		step.State = ToAdd
		step.Diff = now.diff(step.File, driver{command: driverCommand, name: driverName})
		s.actions = append(s.actions, s.registerDriver)
	default:
		step.State = Present
	}
	s.Steps = append(s.Steps, step)
	return nil
}

// registerDriver sets the command first: it works without a name.
func (s *Setup) registerDriver() error {
	if err := s.repo.SetConfig(driverSection+".driver", driverCommand); err != nil {
		return err
	}
	return s.repo.SetConfig(driverSection+".name", driverName)
}

// diff shows the section alone, since the rest of the file may hold tokens.
func (d driver) diff(file string, after driver) string {
	return markdown.Diff(d.section(), after.section(), file, file)
}

func (d driver) section() []byte {
	if d == (driver{}) {
		return nil
	}

	section := []byte("[merge \"scribe\"]\n")
	if d.command != "" {
		section = fmt.Appendf(section, "\tdriver = %q\n", d.command)
	}
	if d.name != "" {
		section = fmt.Appendf(section, "\tname = %s\n", d.name)
	}
	return section
}
