package cmd

import (
	"io/fs"
	"os"
	"path"
	"testing"

	"scribe/markdown"
)

// checkout is the top of scribe's own repository.
var checkout = os.DirFS("..")

// manualPages returns the paths of the README and of the pages under docs.
func manualPages(t *testing.T) []string {
	pages, err := fs.Glob(checkout, "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no page of the manual was found: %v", err)
	}
	return append(pages, "README.md")
}

func parsedPage(t *testing.T, page string) *markdown.Document {
	content, err := fs.ReadFile(checkout, page)
	if err != nil {
		t.Fatal(err)
	}
	document, err := markdown.Parse(content)
	if err != nil {
		t.Fatalf("%s: %v", page, err)
	}
	return document
}

func targetOf(page string, link markdown.Link) string {
	if link.Path == "" {
		return page
	}
	return path.Join(path.Dir(page), link.Path)
}

func TestEveryLinkOfTheManualLeadsSomewhere(t *testing.T) {
	for _, page := range manualPages(t) {
		for _, link := range parsedPage(t, page).Links() {
			if link.External {
				continue
			}

			target := targetOf(page, link)
			if _, err := fs.Stat(checkout, target); err != nil {
				t.Errorf("%s:%d: %v", page, link.FileLine, err)
			} else if link.Fragment != "" && !parsedPage(t, target).Anchors(markdown.GitHubAnchors)[link.Fragment] {
				t.Errorf("%s:%d: %s has no anchor %q", page, link.FileLine, target, link.Fragment)
			}
		}
	}
}

func TestTheReadmeLinksToEveryPageOfTheManual(t *testing.T) {
	isLinked := map[string]bool{"README.md": true}
	for _, link := range parsedPage(t, "README.md").Links() {
		isLinked[link.Path] = true
	}

	for _, page := range manualPages(t) {
		if !isLinked[page] {
			t.Errorf("the README has no link to %s", page)
		}
	}
}
