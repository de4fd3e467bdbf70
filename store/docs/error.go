package docs

import (
	"errors"
	"strings"

	"scribe/markdown"
	"scribe/store"
)

// Explain turns an error of package markdown into one that names the document
// and says what to do. It passes on any other.
func Explain(d Doc, err error) error {
	var inText *markdown.Error
	if store.CodeOf(err) != "" || !errors.As(err, &inText) {
		return err
	}

	failure := &store.Error{Code: inText.Code, Message: d.Path + ": " + inText.Message, Cause: inText}
	const most = 30
	switch {
	case len(inText.Candidates) > 0:
		failure.Hint = "choose from: " + strings.Join(inText.Candidates[:min(len(inText.Candidates), most)], "; ")
	case strings.HasPrefix(inText.Code, "SECTION_"):
		failure.Hint = "scribe doc sections " + d.Key
	case strings.HasPrefix(inText.Code, "CHECKLIST_"):
		failure.Hint = "scribe doc checklist " + d.Key
	case inText.Code == "TOC_EXISTS":
		failure.Hint = "renew it with that tool, or remove it and run scribe doc toc " + d.Key
	case inText.Code == "FRONTMATTER_EDIT_REFUSED" && strings.Contains(inText.Message, "not YAML"):
		failure.Hint = "scribe file edit " + d.Path + " changes any line"
	default:
		failure.Hint = "scribe doc show " + d.Key + " --numbers"
	}
	return failure
}
