package config

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/joho/godotenv"
	"go.yaml.in/yaml/v3"

	"scribe/store"
	"scribe/store/internal/layout"
)

// layer is one source of settings: variables, or a YAML mapping.
type layer struct {
	name      string
	variables func(name string) string
	yaml      *yaml.Node
	inRepo    bool
}

func (l layer) variable(name string) string {
	if l.variables == nil || name == "" {
		return ""
	}
	return l.variables(name)
}

const dotenvFile = ".env"

// repoFiles are the places of the repository's settings; the first that
// exists is used. The later ones are the Python Scribe's.
var repoFiles = []string{File, store.Dir + "/scribe.yaml", store.Dir + "/scribe.yml", layout.OlderPlans + "/scribe.yaml"}

// source is a file that may hold a layer.
type source struct {
	name   string
	inRepo bool
	parse  func(name string, content []byte) (layer, error)
}

func readLayers(w *store.Workspace) ([]layer, error) {
	layers := []layer{{name: "the environment", variables: os.Getenv}}
	sources := []source{
		{name: dotenvFile, inRepo: true, parse: parseVariables},
		{name: "runtime.env", parse: parseVariables},
		{name: RepoFile(w), inRepo: true, parse: parseYAML},
		{name: logConfigFile, inRepo: true, parse: parseYAML},
		{name: "scribe.yaml", parse: parseYAML},
	}

	for _, s := range sources {
		content, err := s.read(w)
		// A .env is not ours alone: it may be a folder, a pipe or a link to a
		// shared file, and none of these should stop a command.
		if store.IsMissing(err) || (err != nil && s.name == dotenvFile) {
			continue
		}
		if err == nil {
			content, _, err = store.DecodeText(s.name, content)
		}
		if err != nil {
			return nil, err
		}

		l, err := s.parse(s.name, content)
		if err != nil {
			return nil, err
		}
		l.inRepo = s.inRepo
		layers = append(layers, l)
	}
	return layers, nil
}

const logConfigFile = store.Dir + "/config/log_config.json"

// IsRepoFile reports whether a file may hold the repository's settings.
//
// Deprecated: scribe has no use for it, and it was never meant to be public.
func IsRepoFile(file string) bool {
	return file == logConfigFile || slices.Contains(repoFiles, file)
}

// RepoFile returns the settings file that the repository has, or else File.
func RepoFile(w *store.Workspace) string {
	for _, file := range repoFiles {
		// One that is there but out of reach is an error to report, not a file to pass over.
		if _, err := w.Stat(file); !store.IsMissing(err) {
			return file
		}
	}
	return File
}

// read returns the file's bytes, and gives a user's file its full name.
func (s *source) read(w *store.Workspace) ([]byte, error) {
	if s.inRepo {
		return w.ReadFile(s.name)
	}

	dir := userDir()
	if dir == "" {
		return nil, os.ErrNotExist
	}
	s.name = filepath.Join(dir, s.name)
	content, err := os.ReadFile(s.name)
	return content, store.FileError("read", s.name, err)
}

// parseVariables reads only the lines that set a variable of ours, since the
// rest of the file may be in any dialect.
func parseVariables(name string, content []byte) (layer, error) {
	values := map[string]string{}
	for i, line := range strings.Split(string(content), "\n") {
		line = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line), "export "))
		if upper := strings.ToUpper(line); !strings.HasPrefix(upper, "SCRIBE_") && !strings.HasPrefix(upper, "DIRECTORY_TOOL_") {
			continue
		}

		if !utf8.ValidString(line) {
			return layer{}, store.Errorf("CONFIG_ERROR", "%s:%d: this line is not valid UTF-8", name, i+1)
		}
		parsed, err := godotenv.Unmarshal(line)
		if _, nameless := parsed[""]; err != nil || nameless {
			// The parser's own message would quote the line, secret and all.
			return layer{}, store.Errorf("CONFIG_ERROR", "%s:%d: expected NAME=value, with any quotes closed on the same line", name, i+1)
		}

		for key, value := range parsed {
			values[strings.ToUpper(key)] = value
		}
	}
	return layer{name: name, variables: func(key string) string { return values[key] }}, nil
}

func parseYAML(name string, content []byte) (layer, error) {
	if isOnlyComments(content) {
		return layer{name: name}, nil
	}
	if strings.HasSuffix(name, ".json") {
		content = bytes.ReplaceAll(content, []byte("\t"), []byte(" ")) // JSON allows tabs where YAML does not.
	}

	var document yaml.Node
	if err := yaml.Unmarshal(content, &document); err != nil {
		return layer{}, store.Errorf("CONFIG_ERROR", "%s is not valid: %w", name, err).WithHint("correct that line of the file")
	}
	if len(document.Content) == 0 || document.Content[0].Tag == "!!null" {
		return layer{name: name}, nil
	}

	top := document.Content[0]
	if top.Kind != yaml.MappingNode {
		return layer{}, store.Errorf("CONFIG_ERROR", "%s:%d: expected lines of the form \"key: value\"", name, top.Line)
	}
	return layer{name: name, yaml: top}, nil
}

// isOnlyComments spares every command the parsing of the file as it is seeded.
func isOnlyComments(content []byte) bool {
	for line := range bytes.FieldsFuncSeq(content, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != '#' {
			return false
		}
	}
	return true
}
