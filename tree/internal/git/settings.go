package git

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"scribe/tree/internal/ignore"
)

// Settings is what git's configuration says about ignoring.
type Settings struct {
	IgnoreCase   bool
	ExcludeFiles []string        // the user's file, then info/exclude; neither need exist
	Problems     []*fs.PathError // configuration files that could not be read to the end
}

// Settings reads the system's, the user's and the repository's configuration. The zero Repository has
// only the first two.
func (r Repository) Settings() Settings {
	c := r.readConfig()
	settings := Settings{IgnoreCase: isTrue(c.get("core.ignorecase", "")), Problems: c.problems}
	if path := c.get("core.excludesfile", userFile("ignore")); path != "" {
		settings.ExcludeFiles = append(settings.ExcludeFiles, resolve(cmp.Or(r.WorkTree, "."), expandHome(path)))
	}
	if r.CommonDir != "" {
		settings.ExcludeFiles = append(settings.ExcludeFiles, filepath.Join(r.CommonDir, "info", "exclude"))
	}
	return settings
}

// Config reads the same files as Settings, and returns the reader of their values.
func (r Repository) Config() func(key string) string {
	c := r.readConfig()
	return func(key string) string { return c.get(key, "") }
}

func (r Repository) readConfig() *config {
	c := &config{repo: r}
	c.readAll()
	if c.asksForRemotes {
		c = &config{repo: r, remotes: c.remoteURLs()}
		c.readAll()
	}
	return c
}

// Git stops at ten levels of includes. The limit on files stops those that include each other widely.
const (
	maxIncludeDepth = 10
	maxConfigFiles  = 1000
)

type config struct {
	repo           Repository
	variables      []variable
	problems       []*fs.PathError
	filesRead      int
	remotes        []string // known only on a second reading
	asksForRemotes bool
}

func (c *config) readAll() {
	if !isTrue(os.Getenv("GIT_CONFIG_NOSYSTEM")) {
		c.read(cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), systemConfig()), 0)
	}
	if path, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		c.read(path, 0)
	} else {
		c.read(userFile("config"), 0)
		c.read(inHome(".gitconfig"), 0)
	}

	if c.repo.CommonDir != "" {
		c.read(filepath.Join(c.repo.CommonDir, "config"), 0)
		if isTrue(c.get("extensions.worktreeconfig", "")) {
			c.read(filepath.Join(c.repo.GitDir, "config.worktree"), 0)
		}
	}

	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT")) // Unset means none.
	for i := range count {
		key, ok := os.LookupEnv("GIT_CONFIG_KEY_" + strconv.Itoa(i))
		if !ok {
			break
		}

		value := os.Getenv("GIT_CONFIG_VALUE_" + strconv.Itoa(i))
		c.variables = append(c.variables, variable{key: strings.ToLower(key), value: value})
	}
}

func (c *config) read(path string, depth int) {
	c.filesRead++
	if depth > maxIncludeDepth || c.filesRead > maxConfigFiles {
		c.report(path, errors.New("included too often or too deeply"))
		return
	}

	text, err := ReadFile(path)
	c.report(path, err)
	variables, err := parseConfig(text)
	c.report(path, err)

	dir := filepath.Dir(path)
	for _, v := range variables {
		c.variables = append(c.variables, v)
		if c.includes(v.key, dir) {
			c.read(resolve(dir, expandHome(v.value)), depth+1)
		}
	}
}

func (c *config) report(path string, err error) {
	if err != nil {
		c.problems = append(c.problems, &fs.PathError{Op: "read", Path: path, Err: err})
	}
}

func (c *config) get(key, fallback string) string {
	for _, v := range slices.Backward(c.variables) {
		if v.key == key {
			return v.value
		}
	}
	return fallback
}

func (c *config) remoteURLs() []string {
	var urls []string
	for _, v := range c.variables {
		if strings.HasPrefix(v.key, "remote.") && strings.HasSuffix(v.key, ".url") {
			urls = append(urls, v.value)
		}
	}
	return urls
}

// includes reports whether key, met in a file in dir, names a file to include.
func (c *config) includes(key, dir string) bool {
	section, isPath := strings.CutSuffix(key, ".path")
	condition, isConditional := strings.CutPrefix(section, "includeif.")
	if !isPath || !isConditional || c.repo.GitDir == "" {
		return key == "include.path"
	}

	switch kind, pattern, _ := strings.Cut(condition, ":"); kind {
	case "gitdir", "gitdir/i":
		pattern := gitDirPattern(pattern, dir)
		fold := kind == "gitdir/i"
		return matches(pattern, filepath.ToSlash(c.repo.GitDir), fold) ||
			matches(pattern, filepath.ToSlash(resolve("", c.repo.GitDir)), fold)
	case "onbranch":
		branch, ok := strings.CutPrefix(c.repo.head(), "ref: refs/heads/")
		return ok && matches(andBelow(pattern), branch, false)
	case "hasconfig":
		pattern, ok := strings.CutPrefix(pattern, "remote.*.url:")
		c.asksForRemotes = true
		return ok && slices.ContainsFunc(c.remotes, func(url string) bool { return matches(pattern, url, false) })
	}
	return false
}

func gitDirPattern(pattern, dir string) string {
	pattern = andBelow(pattern)
	if rest, ok := strings.CutPrefix(pattern, "./"); ok {
		return filepath.ToSlash(resolve(".", dir)) + "/" + rest
	}
	if rest, ok := strings.CutPrefix(pattern, "~/"); ok {
		return filepath.ToSlash(resolve(".", inHome(""))) + "/" + rest
	}
	if !filepath.IsAbs(pattern) {
		return "**/" + pattern
	}
	return pattern
}

func andBelow(pattern string) string {
	if strings.HasSuffix(pattern, "/") {
		return pattern + "**"
	}
	return pattern
}

func matches(pattern, text string, fold bool) bool {
	glob, err := ignore.CompileGlob(pattern, fold)
	if fold {
		text = string(ignore.Fold([]byte(text)))
	}
	return err == nil && glob.Match([]byte(text))
}

func isTrue(value string) bool {
	if number, err := strconv.Atoi(value); err == nil {
		return number != 0
	}
	return slices.Contains([]string{"true", "yes", "on"}, strings.ToLower(value))
}

// systemConfig is where the usual installations keep it; only the binary knows for certain.
func systemConfig() string {
	if programs := os.Getenv("ProgramFiles"); programs != "" {
		return filepath.Join(programs, "Git", "etc", "gitconfig")
	}
	return "/etc/gitconfig"
}

func userFile(name string) string {
	if dir := os.Getenv("XDG_CONFIG_HOME"); dir != "" {
		return filepath.Join(dir, "git", name)
	}
	return inHome(filepath.Join(".config", "git", name))
}

// inHome returns "" when there is no home. Git prefers HOME on Windows too.
func inHome(path string) string {
	home := cmp.Or(os.Getenv("HOME"), os.Getenv("USERPROFILE"))
	if home == "" {
		return ""
	}
	return filepath.Join(home, path)
}

// expandHome leaves "~name/" alone: looking up an account would link the C library into every build.
func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		return inHome(rest)
	}
	return path
}
