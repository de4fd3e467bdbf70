package install

import (
	"path/filepath"
	"strings"

	"scribe/markdown"
	"scribe/store/git"
	"scribe/tree"
)

const (
	nameStep    = "your name"
	nameSection = "scribe.agent"
	// nameKey lies in git's config, which no clone can bring.
	nameKey = nameSection + ".usegitname"
)

// UserName returns git's user.name if install has let the shell log under it, or
// else "". Every append may ask, so it reads git's files and runs no git.
func UserName(dir string) string {
	repo, found := tree.FindRepository(dir)
	if !found {
		return ""
	}

	setting := repo.Config()
	if setting(nameKey) != "true" {
		return ""
	}
	return strings.TrimSpace(setting("user.name"))
}

func (s *Setup) planName(folders git.Folders) error {
	now, err := s.repo.LocalConfig(nameKey)
	if err != nil {
		return err
	}

	step := Step{Name: nameStep, File: s.display(filepath.Join(folders.Common, "config"))}
	section := []byte("[scribe \"agent\"]\n\tusegitname = true\n")

	switch {
	case now != "" && now != "true":
		step.State = Skipped
		step.Reason = nameKey + " has a value of your own, which is left as it is"
	case s.remove && now == "":
		step.State = Absent
	case s.remove:
		step.State = ToRemove
		step.Diff = markdown.Diff(section, nil, step.File, step.File)
		s.actions = append(s.actions, func() error { return s.repo.RemoveConfigSection(nameSection) })
	case now == "":
		step.State = ToAdd
		step.Reason = "what you log from a shell will carry git's user.name"
		step.Diff = markdown.Diff(nil, section, step.File, step.File)
		s.actions = append(s.actions, func() error { return s.repo.SetConfig(nameKey, "true") })
	default:
		step.State = Present
	}

	s.Steps = append(s.Steps, step)
	return nil
}
