// Package view renders the results of tools, as JSON or for a reader.
//
// Whatever a user stored is shown as text: a page escapes every string that it
// is given, and only its own colours and line ends reach a terminal.
package view

import (
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/tool"
)

// Style says who reads.
type Style struct {
	Color   bool
	Width   int            // Of a terminal; 0 for a pipe or a client, where nothing is wrapped.
	Client  bool           // An MCP client reads it, and can follow no hint about flags.
	Numbers bool           // Lines of text get their numbers.
	Dir     string         // Paths below it are shown relative to it.
	Actions string         // The checkout's folder, under GitHub Actions.
	Runner  bool           // A CI runner reads it, so even a file's lines and a diff are made inert.
	Zone    *time.Location // Of the times shown; UTC if nil.
}

// JSON returns a result on one line. The compact form leaves out what is empty
// and what its type marks as detail.
func JSON(result tool.Result, compact bool) []byte {
	if compact {
		return compactJSON(result)
	}
	return args.Marshal(result)
}

// Readable returns the body of a result. A plain failure has none, and one
// that has no view is shown as its JSON.
func Readable(result tool.Result, style Style) string {
	p := &page{Style: style}
	for _, show := range views() {
		if show(p, result) {
			return p.String()
		}
	}

	switch r := result.(type) {
	case *tool.Reply:
	case Viewer:
		r.View(Page{page: p})
	default:
		p.line("%s", string(args.Marshal(result)))
	}
	return p.String()
}

// A view prints a result of its own type, and reports whether it was given one.
type view func(*page, tool.Result) bool

// viewOf makes a view of a method that prints one type of result.
func viewOf[R tool.Result](show func(*page, R)) view {
	return func(p *page, result tool.Result) bool {
		r, ok := result.(R)
		if ok {
			show(p, r)
		}
		return ok
	}
}

// views has a line for each type of result.
func views() []view {
	return []view{
		viewOf((*page).projectSet),
		viewOf((*page).project),
		viewOf((*page).projects),
		viewOf((*page).projectDeleted),
		viewOf((*page).projectRestored),

		viewOf((*page).appended),
		viewOf((*page).entries),
		viewOf((*page).decisions),
		viewOf((*page).shownEntry),
		viewOf((*page).redacted),
		viewOf((*page).accepted),
		viewOf((*page).rotated),
		viewOf((*page).rotations),
		viewOf((*page).archives),

		viewOf((*page).document),
		viewOf((*page).documents),
		viewOf((*page).sections),
		viewOf((*page).checklist),
		viewOf((*page).edited),
		viewOf((*page).batch),
		viewOf((*page).links),
		viewOf((*page).hits),

		viewOf((*page).generated),
		viewOf((*page).templates),

		viewOf((*page).tree),
		viewOf((*page).file),
		viewOf((*page).matches),
		viewOf((*page).fileEdited),

		viewOf((*page).status),
		viewOf((*page).next),
		viewOf((*page).prime),
		viewOf((*page).why),
		viewOf((*page).where),
		viewOf((*page).run),
		viewOf((*page).verdict),
		viewOf((*page).report),

		viewOf((*page).setup),
		viewOf((*page).doctor),
	}
}
