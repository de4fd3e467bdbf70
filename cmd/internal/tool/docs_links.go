package tool

import (
	"cmp"

	"scribe/cmd/internal/args"
	"scribe/markdown"
	"scribe/store"
	"scribe/store/docs"
)

// CheckLinksRequest follows the links of a document, or of all if it names none.
type CheckLinksRequest struct {
	Scoped
	Doc string
	CheckLinksOptions
}

// CheckLinksOptions says how strict the check is.
type CheckLinksOptions struct {
	CheckAnchors bool   `json:"check_anchors"`
	Anchors      string `json:"anchors" enum:"github,ascii"`
	Check        bool   `json:"check"` // A broken link fails the call.
}

func (r *CheckLinksRequest) metadata() any { return &r.CheckLinksOptions }

func (r *CheckLinksRequest) decode(d *args.Decoder, from *DocsRequest) error {
	r.Doc = from.name()
	return from.decodeMetadata(d, r)
}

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

func checkLinks(c *call, r *CheckLinksRequest) (*LinksResult, error) {
	p, err := c.project()
	if err != nil {
		return nil, err
	}
	checker := &docs.LinkChecker{
		Library:     c.library(p),
		Files:       c.workspace,
		SkipAnchors: !r.CheckAnchors,
		Anchors:     markdown.AnchorStyle(cmp.Or(r.Anchors, c.settings.TOCAnchors)),
	}

	result := &LinksResult{Action: "validate_crosslinks", Doc: cmp.Or(r.Doc, allDocs), Links: []Link{}}
	list, err := docsNamed(checker.Library, result.Doc)
	if err != nil {
		return nil, err
	}
	for _, d := range list {
		if err := result.add(c, checker, d); err != nil {
			return nil, err
		}
	}

	result.Checked = len(result.Links)
	result.Links = linksThatFit(c, result.Links)
	if len(result.Links) < result.Checked {
		c.warn("there are %d links, so only the first broken ones are listed; scribe doc links lists all", result.Checked)
	}
	result.Extra.Links = result.Links

	if r.Check && result.Broken > 0 {
		result.fail(store.Errorf("BROKEN_LINK", "%d of %d links are broken", result.Broken, result.Checked))
	}

	return result, nil
}

// linksThatFit returns all the links if the reply has room, and otherwise the first broken ones.
func linksThatFit(c *call, links []Link) []Link {
	const most = 200
	size := func(v any) int { return 2 * len(args.Marshal(v)) } // A reply lists them twice.
	if !c.session.Server || (len(links) <= most && c.fits(size(links))) {
		return links
	}

	room := c.room(maxReplyBytes)
	broken := []Link{}
	for _, link := range links {
		if link.Problem != "" && len(broken) < most && room.take(size(link)) {
			broken = append(broken, link)
		}
	}
	return broken
}

// add checks the links of one document.
func (result *LinksResult) add(c *call, checker *docs.LinkChecker, d docs.Doc) error {
	t, err := checker.Read(d)
	if err != nil {
		return err
	}
	c.warnOfProblems(t)

	if result.Doc != allDocs {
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

	return nil
}

// allDocs is the name that stands for every document of a project.
const allDocs = "*"

// docsNamed returns one document, or all of them.
func docsNamed(library docs.Library, name string) ([]docs.Doc, error) {
	if name == allDocs {
		return library.List()
	}
	d, err := library.Find(name)
	return []docs.Doc{d}, err
}
