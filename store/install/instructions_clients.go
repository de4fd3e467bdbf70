package install

import (
	"encoding/json"
	"errors"
	"path"
	"slices"
	"strings"

	"scribe/store/install/internal/splice"
)

// claudeInstructions is needed since Claude Code reads CLAUDE.md, at the top or in .claude, in place of AGENTS.md.
func (s *Setup) claudeInstructions() []part {
	return s.importInto("CLAUDE.md", ".claude/CLAUDE.md")
}

// geminiInstructions is needed since Gemini CLI reads GEMINI.md, or else the files that its settings name.
// A clone can bring the settings, so no file that they name is written.
func (s *Setup) geminiInstructions() []part {
	const usual = "GEMINI.md"

	names := geminiContextFiles(s.textOf(geminiSettings))
	if s.remove || len(names) == 0 || slices.Contains(names, usual) {
		return s.importInto(usual, names...)
	}
	if slices.ContainsFunc(names, s.givesInstructions) {
		return nil
	}

	wanted := splice.JSONList{Path: []string{"context", "fileName"}, Values: append(names, instructionsFile)}
	cause := errors.New("context.fileName leaves out " + instructionsFile + ", so Gemini CLI does not read it")
	return []part{{name: instructionsStep, file: geminiSettings, entry: byHand{Entry: wanted, cause: cause}}}
}

// geminiContextFiles returns the setting context.fileName, which is one name or a list.
func geminiContextFiles(text string) []string {
	var settings struct {
		Context struct{ FileName json.RawMessage }
	}
	if splice.DecodeJSON(text, &settings) != nil {
		return nil // The step for the server reports the file.
	}

	var names []string
	if json.Unmarshal(settings.Context.FileName, &names) == nil {
		return names
	}
	var name string
	if json.Unmarshal(settings.Context.FileName, &name) == nil && name != "" {
		return []string{name}
	}
	return nil
}

// codexInstructions is needed where AGENTS.override.md hides AGENTS.md. Codex has no imports, so that file gets the block too.
func (s *Setup) codexInstructions() []part {
	p := instructions()
	p.file = "AGENTS.override.md"
	p.entry = instructionsBlock("")
	if strings.TrimSpace(s.textOf(p.file)) == "" || s.isInstructionsFile(p.file) {
		return nil
	}
	return []part{p}
}

// importInto returns the part that imports AGENTS.md into a client's file. There is
// none if that file, or another that the client reads, gives the instructions without it.
func (s *Setup) importInto(file string, others ...string) []part {
	p := instructions()
	p.file = file
	p.entry = splice.Block{
		Title: instructionsTitle,
		Begin: "<!-- scribe:import (scribe install rewrites this block) -->",
		Body:  "\n@" + instructionsFile + "\n",
		End:   "<!-- scribe:import-end -->",
	}

	if !s.holds(p) && (s.givesInstructions(file) || slices.ContainsFunc(others, s.givesInstructions)) {
		return nil
	}
	return []part{p}
}

// givesInstructions reports whether a file is AGENTS.md, imports it, or has a current copy of the block.
func (s *Setup) givesInstructions(file string) bool {
	if s.isInstructionsFile(file) {
		return true
	}

	text := s.textOf(file)
	if with, err := instructions().entry.Add(text); err == nil && with == text {
		return true
	}
	return splice.Imports(text, strings.Repeat("../", strings.Count(path.Clean(file), "/"))+instructionsFile)
}

// isInstructionsFile reports whether a name and AGENTS.md lead to the same file.
func (s *Setup) isInstructionsFile(name string) bool {
	file, err := s.w.Resolve(name)
	if err != nil {
		return false
	}

	target, err := s.w.Resolve(instructionsFile)
	return err == nil && file == target
}

// byHand is an entry that a person must add, and that install never takes out.
type byHand struct {
	splice.Entry
	cause error
}

func (b byHand) Add(string) (string, error) {
	return "", b.cause
}

func (b byHand) Remove(text string) (string, error) {
	return text, nil
}
