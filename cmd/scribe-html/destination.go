package main

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"scribe/cmd/internal/shell"
	"scribe/cmd/scribe-html/internal/page"
	"scribe/store"
	"scribe/store/git"
)

const (
	defaultName = "record.html"
	defaultFile = store.StateDir + "/" + defaultName
)

// destination is where the page goes: to a stream, to a file, or else to defaultFile.
type destination struct {
	stream io.Writer
	file   string
	dir    string // The folder that the command runs in.
}

func destinationOf(env *shell.Env, output *string) (destination, error) {
	to := destination{dir: env.Session.Dir}

	switch {
	case output == nil:
		if !env.WantsJSON() && !shell.IsTerminal(env.Stdout) {
			to.stream = env.Stdout
		}
	case *output == "":
		return to, shell.Usage("--output must name a file").WithHint("scribe html -o /tmp/record.html")
	case *output == "-":
		if env.WantsJSON() {
			return to, shell.Usage("the page and a reply in JSON cannot both go to the standard output").WithHint("give -o a file")
		}
		to.stream = env.Stdout
	default:
		to.file = env.Path(*output)
		return to, checkReplaceable(to.file)
	}
	return to, nil
}

// checkReplaceable keeps a slip of the hand from putting the page in place of a log or a plan.
// A clone can bring a link, so a link's own name says nothing of what it leads to.
func checkReplaceable(name string) error {
	own, err := os.Lstat(name)
	isLink := err == nil && own.Mode()&fs.ModeSymlink != 0

	info, err := os.Stat(name)
	switch {
	case os.IsPathSeparator(name[len(name)-1]), err == nil && info.IsDir():
		return shell.Usage("%s is a folder", name).WithHint("name a file in it, such as index.html")
	case err != nil && isLink:
		return store.Invalid("%s is a link that leads to no file, so it was not followed", name).WithHint("give -o another name")
	case err != nil:
		return nil // There is nothing to lose, and the write names any other fault.
	case !info.Mode().IsRegular(), info.Size() == 0:
		return nil
	case hasPageExtension(name) && !isLink:
		return nil
	}
	return checkIsPage(name)
}

func hasPageExtension(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".html" || extension == ".htm"
}

func checkIsPage(name string) error {
	file, err := os.Open(name)
	if err != nil {
		return store.FileError("read", name, err)
	}
	defer file.Close()

	start, err := io.ReadAll(io.LimitReader(file, int64(len(page.Doctype))))
	if err != nil {
		return store.FileError("read", name, err)
	}
	if !strings.EqualFold(string(start), page.Doctype) {
		return store.Invalid("%s exists and is not a web page, so it was not replaced", name).WithHint("give -o another name")
	}
	return nil
}

// write returns the path of the file, or "" for a stream.
func (to destination) write(w *store.Workspace, content []byte) (string, error) {
	switch {
	case to.stream != nil:
		_, err := to.stream.Write(content)
		return "", store.FileError("write", "the page", err)
	case to.file == "":
		return w.Abs(defaultFile), w.WriteState(defaultName, content)
	}

	// Under any other name, scribe could take the page for a log or a document.
	if name, err := w.Resolve(to.file); err == nil && strings.HasPrefix(name, store.Dir+"/") && !hasPageExtension(name) {
		return "", store.Invalid("%s would become a file of the record", name).WithHint("give -o a name that ends in .html")
	}

	folder, _ := filepath.Split(to.file)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return "", store.FileError("create", folder, err)
	}
	return to.file, store.FileError("write", to.file, os.WriteFile(to.file, content, 0o666))
}

// warnings says so if git would take the page for a change to the code, after
// which no run counts as having passed on this code.
func (to destination) warnings(w *store.Workspace) []string {
	file := to.file
	if to.stream != nil {
		file = to.redirectedFile()
	}
	if file == "" {
		return nil
	}

	name, err := w.Resolve(file)
	if err != nil || strings.HasPrefix(name, store.Dir+"/") {
		return nil // It lies outside the repository, or in the record.
	}
	repo := git.At(w.Root())
	if _, err := repo.Head(); err != nil || len(repo.Ignored(name)) > 0 {
		return nil
	}
	return []string{"git does not ignore " + name + ", so the page counts as a change to the code and makes earlier runs stale; " +
		"add it to .gitignore, or write it outside the repository"}
}

// redirectedFile returns the file of the current folder that the stream is, if any.
func (to destination) redirectedFile() string {
	file, ok := to.stream.(*os.File)
	if !ok {
		return ""
	}
	opened, err := file.Stat()
	if err != nil || !opened.Mode().IsRegular() {
		return ""
	}

	entries, _ := os.ReadDir(to.dir) // A folder that cannot be read only costs the warning.
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && os.SameFile(info, opened) {
			return filepath.Join(to.dir, entry.Name())
		}
	}
	return ""
}
