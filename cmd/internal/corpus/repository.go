package corpus

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"scribe/cmd/internal/commits"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
	"scribe/store/files"
	"scribe/store/git"
	"scribe/store/logs"
	"scribe/store/search"
)

// PageType is the type of a markdown file that is not part of the record.
const PageType = "page"

// MostCommits is how far back a search reads: from now, or from the end of its period.
const MostCommits = 20_000

// AddPages adds the sections of the repository's own markdown. The catalog tells
// which files are the record's: a log read as a page would show redacted entries.
func (c *Corpus) AddPages(catalog *logs.Catalog) error {
	names, err := markdownIn(c.workspace.Root())
	if err != nil {
		return err
	}

	for _, name := range names {
		if !isOwnPage(name, catalog) || !c.filter.admits(name, PageType) {
			continue
		}

		// What the file tools refuse is no page: a secret, or a link out of the repository.
		file, err := files.Guard(c.workspace, name)
		if err != nil || c.seen[file] || !isOwnPage(file, catalog) {
			continue
		}
		c.seen[file] = true

		if err := c.addPage(file); err != nil && !store.IsMissing(err) {
			c.Unread = append(c.Unread, err)
		}
	}
	return nil
}

func (c *Corpus) addPage(file string) error {
	info, err := c.workspace.Stat(file)
	if err != nil {
		return err
	}
	content, _, err := c.workspace.ReadText(file)
	if err != nil {
		return err
	}
	d, err := markdown.Parse(content)
	if err != nil {
		return store.FileError("read", file, err)
	}

	origin := &Origin{Kind: Section, File: file, Type: PageType}
	for _, section := range docs.OwnTexts(d) {
		text := withoutComments(section.Text, "<!--")
		if isOnlyHeading(text) {
			continue
		}

		passage := search.Passage{Title: section.Heading, Text: text}
		c.add(passage, place{file: origin, line: section.FileLine, id: section.ID}, info.ModTime())
	}
	return nil
}

// isOnlyHeading reports whether a section has nothing below a heading of the
// second level or lower. A page's title says something even alone.
func isOnlyHeading(section string) bool {
	section = strings.TrimSpace(section)
	return section == "" || (strings.HasPrefix(section, "##") && !strings.Contains(section, "\n"))
}

// markdownIn lists the markdown files that git tracks or would add, or without
// git those outside hidden folders.
func markdownIn(root string) ([]string, error) {
	repo := git.At(root)
	if _, hasHistory := commits.Head(repo); hasHistory {
		out, err := repo.Output("", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--",
			":(icase)*.md", ":(icase)*.markdown", ":(icase)*.mdx")
		return slices.DeleteFunc(strings.Split(out, "\x00"), func(name string) bool { return name == "" }), err
	}

	var names []string
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (entry.Name()[0] == '.' || isForeign(entry.Name())):
			return fs.SkipDir
		case !entry.IsDir() && docs.IsMarkdown(name):
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

// isOwnPage leaves out the record, other people's code, and forms that wait to be filled in.
func isOwnPage(file string, catalog *logs.Catalog) bool {
	if _, isLog := catalog.Owner(file); isLog || docs.IsGoverned(file) {
		return false
	}
	for _, p := range catalog.Projects {
		if strings.HasPrefix(file, p.Project.Dir+"/") {
			return false
		}
	}

	file = strings.ToLower(file)
	if slices.ContainsFunc(strings.Split(path.Dir(file), "/"), isForeign) {
		return false
	}

	return !isForm(file)
}

// isForm tells a page that waits to be filled in from one about templates, such as 0007-email-template.md.
func isForm(file string) bool {
	stem := strings.TrimSuffix(path.Base(file), path.Ext(file))
	subject, isTemplate := strings.CutSuffix(strings.ReplaceAll(stem, "_", "-"), "template")
	if !isTemplate {
		return false
	}

	switch strings.Trim(subject, "-0123456789") {
	case "", "adr", "rfc", "decision", "design", "proposal", "spec", "plan", "issue", "pr", "pull-request":
		return true
	}
	return path.Base(path.Dir(file)) == "templates"
}

func isForeign(folder string) bool {
	switch folder {
	case store.Dir, "node_modules", "vendor", "third_party", "issue_template", "pull_request_template":
		return true
	}
	return false
}

// ReadCommits returns the newest commits that the filter may admit, and whether
// there are older ones. It only reads the corpus, so pages can be added meanwhile.
func (c *Corpus) ReadCommits() (found []commits.Commit, more bool, err error) {
	repo := git.At(c.workspace.Root())
	head, _ := commits.Head(repo)
	if head == "" || c.filter.Type != "" {
		return nil, false, nil
	}

	args := []string{"--max-count=" + strconv.Itoa(MostCommits+1)}
	if until := c.filter.Until; !until.IsZero() {
		// Git goes by when a commit was made, which may be long after it was written.
		args = append(args, "--min-age="+strconv.FormatInt(until.Add(commitDelay).Unix(), 10))
	}
	args = append(args, head, "--")
	if file := c.filter.Path; file != "" && file != "." {
		args = append(args, git.Literal(file))
	}

	found, err = commits.Log(repo, args...)
	if len(found) <= MostCommits {
		return found, false, err
	}
	return found[:MostCommits], found[MostCommits].Time.After(c.filter.Since), err
}

// commitDelay is the longest that a commit is taken to wait for its rebase or its merge.
const commitDelay = 365 * 24 * time.Hour

// AddCommits adds each message once, with its newest commit. A merge that has
// only git's own subject says nothing.
func (c *Corpus) AddCommits(list []commits.Commit) {
	said := map[string]bool{}
	for _, commit := range list {
		message := strings.TrimSpace(commit.Subject + "\n" + commit.Body)
		isBareMerge := commit.IsMerge && commit.Body == "" && strings.HasPrefix(commit.Subject, "Merge ")
		if said[message] || isBareMerge {
			continue
		}

		origin := &Origin{Kind: Commit, Type: Commit, Author: commit.Author}
		said[message] = c.add(search.Passage{Text: message}, place{file: origin, id: commit.Hash}, commit.Time)
	}
}
