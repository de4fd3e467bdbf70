package tool

import (
	"cmp"
	"slices"

	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// Link is a link, and the document that has it.
type Link struct {
	docs.Crosslink
	From    string `json:"from"`
	Problem string `json:"problem,omitempty"`
}

// LinksResult is the links of one document, or of all.
type LinksResult struct {
	Reply
	Action  string `json:"action"`
	Doc     string `json:"doc"`
	Path    string `json:"path,omitempty" compact:"-"`
	Hash    string `json:"patch_source_hash,omitempty" compact:"-"`
	Checked int    `json:"checked"`
	Broken  int    `json:"broken"`
	Links   []Link `json:"crosslinks"`
	Extra   struct {
		Links []Link `json:"crosslinks"` // Where the Python Scribe has them.
	} `json:"extra" compact:"-"`
}

func checkLinks(c *call, r *DocsRequest) (Result, error) {
	var options struct {
		CheckAnchors bool   `json:"check_anchors"`
		Anchors      string `json:"anchors" enum:"github,ascii"`
		Check        bool   `json:"check"` // A broken link fails the call.
	}
	if err := r.options(c, &options); err != nil {
		return nil, err
	}
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	checker := &docs.LinkChecker{
		Library: c.library(p), Files: c.workspace, SkipAnchors: !options.CheckAnchors,
		Anchors: markdown.AnchorStyle(cmp.Or(options.Anchors, c.settings.TOCAnchors)),
	}
	result := &LinksResult{Action: r.Action, Doc: cmp.Or(r.name(), "*"), Links: []Link{}}
	list, err := docsNamed(checker.Library, result.Doc)
	if err != nil {
		return nil, err
	}
	for _, d := range list {
		t, err := checker.Read(d)
		if err != nil {
			return nil, err
		}
		c.warnOfProblems(t)
		if result.Doc != "*" {
			result.Doc = d.Key
			result.Path = c.workspace.Abs(d.Path)
			result.Hash = t.BodyHash()
		}
		for _, link := range checker.Check(t) {
			result.Links = append(result.Links, Link{Crosslink: link, From: d.Path, Problem: link.Fault()})
			if link.Fault() != "" {
				result.Broken++
			}
		}
	}
	const most = 200
	result.Checked = len(result.Links)
	if c.session.Server && result.Checked > most {
		result.Links = slices.DeleteFunc(result.Links, func(l Link) bool { return l.Problem == "" })[:min(result.Broken, most)]
		c.warn("there are %d links, so only the first broken ones are listed; scribe doc links lists all", result.Checked)
	}
	result.Extra.Links = result.Links
	if options.Check && result.Broken > 0 {
		result.fail(store.Errorf("BROKEN_LINK", "%d of %d links are broken", result.Broken, result.Checked))
	}
	return result, nil
}

// docsNamed returns one document, or for "*" all of them.
func docsNamed(library docs.Library, name string) ([]docs.Doc, error) {
	if name == "*" {
		return library.List()
	}
	d, err := library.Find(name)
	return []docs.Doc{d}, err
}
