// Package briefing chooses and words what prime lists. Each text is cut to one
// line with its secrets masked, and the whole has less than 10,000 characters in
// every format, whatever the project's size.
//
// The lists that lead have limits of their own. The standing decisions take all
// the room that those leave, and whatever else there is gets only what they do
// not need.
package briefing

import (
	"slices"
	"strings"
	"time"

	"scribe/cmd/internal/args"
	"scribe/cmd/internal/claims"
	"scribe/cmd/internal/evidence"
	"scribe/cmd/internal/links"
	"scribe/cmd/internal/wording"
	"scribe/store/health"
	"scribe/store/logs"
)

const (
	limit = 10_000
	// frame is the most that titles, keys, counts and hints take.
	frame = 1300
	// commandsSize is the most that the list of commands takes.
	commandsSize = 650
	// mapSize is the most that the map takes, and leastMap the least that is worth one.
	mapSize, leastMap = 2400, 200
)

// List is the first few of a list, and the number left out.
type List struct {
	Shown   []string `json:"shown"`
	Omitted int      `json:"omitted"`
}

// Page is the newest entries that pass a filter, and how many pass it.
type Page struct {
	Entries []logs.Entry
	Total   int
}

// PageSize is how many entries a Page needs, since some stand under another heading.
const PageSize = 24

// Facts is what there is to tell.
type Facts struct {
	Description string
	HandOffs    []links.HandOff
	Work        claims.Work
	Graph       *links.Graph
	Decisions   links.Decisions
	Bugs        []health.Bug
	Evidence    evidence.Summary

	Failures, Plans, Recent Page

	Notes []string // What the reply has besides, such as its warnings.
	Zone  *time.Location
	Map   func(size int) string // It need not keep to the size exactly.
}

// Briefing is what is told.
type Briefing struct {
	Description   string `json:"description,omitempty"`
	HandOff       List   `json:"hand_off"`
	Open          List   `json:"open_items"` // Those that are ready.
	Claims        List   `json:"claims"`
	Waiting       int    `json:"waiting_items,omitempty"`
	Template      int    `json:"template_items,omitempty"`
	Disagreements List   `json:"disagreements"`
	Decisions     List   `json:"decisions"`
	Bugs          List   `json:"open_bugs"`
	Failures      List   `json:"failures"`
	Evidence      List   `json:"evidence"`
	Plans         List   `json:"plans"`
	Recent        List   `json:"recent"`
	Map           string `json:"map" compact:"-"`

	// HasOnlyPlans says that no entry was logged as a decision, so that Decisions
	// has what Plans would.
	HasOnlyPlans bool `json:"-"`
	HasCommands  bool `json:"-"` // There is room to list them.
}

// Of fits the facts into the limit.
func Of(f Facts) Briefing {
	w := &writer{Facts: f, left: limit - frame, shown: map[string]bool{}}
	for _, note := range f.Notes {
		w.left -= cost(note)
	}

	b := Briefing{Waiting: len(f.Work.Agenda.Waiting()), Template: len(f.Work.Agenda.Untouched())}
	b.HandOff = w.take(w.handOffs(), 3, 1400)
	b.Disagreements = w.take(w.disagreements(), 3, 900)
	b.Open = w.take(w.ready(), 16, 2700)
	b.Evidence = w.take(w.evidence(), 8, 800)
	b.Bugs = w.take(w.bugs(), 4, 650)
	w.shownBugs = len(b.Bugs.Shown)
	b.Failures = w.entries(f.Failures, 700)
	b.Claims = w.take(w.claims(), 6, 450)

	var areWhole bool
	if b.Decisions, areWhole = w.decisions(); !areWhole {
		w.left = 0
	}

	if description := wording.OneLine(f.Description, 250); w.fits(cost(description)) {
		b.Description = description
	}
	b.Plans = w.entries(f.Plans, 1000)
	if len(f.Decisions.Standing) == 0 {
		b.HasOnlyPlans = true
		b.Decisions = b.Plans
		b.Plans = List{Shown: []string{}}
	}
	b.Recent = w.entries(f.Recent, 1000)
	b.HasCommands = w.fits(commandsSize)
	b.Map = w.drawMap()

	return b
}

// Projects lists the names of projects.
func Projects(names []string) List {
	w := &writer{left: limit - frame}
	lines := linesOf(names, func(name string) string { return wording.OneLine(name, 120) })

	return w.take(lines, 40, limit)
}

// writer words the facts, and keeps count of the room.
type writer struct {
	Facts
	left  int
	shown map[string]bool // The IDs of the entries that have their place.

	shownBugs int // How many of Bugs have theirs.
}

// cost is the most bytes that a line takes: as JSON, or as text within a hook's JSON.
func cost(line string) int {
	const marker = len(`    \n`)

	return len(args.Marshal(line)) + marker + len(`\\`)*strings.Count(line, "#[")
}

// fits uses up some room, if there is that much.
func (w *writer) fits(size int) bool {
	if size > w.left {
		return false
	}
	w.left -= size

	return true
}

// lines is a list whose lines are worded only if they are shown.
type lines struct {
	count int
	at    func(int) string
}

func linesOf[T any](all []T, line func(T) string) lines {
	return lines{count: len(all), at: func(i int) string { return line(all[i]) }}
}

// take shows the first lines, up to a number of them and a number of bytes.
func (w *writer) take(all lines, most, size int) List {
	list := List{Shown: []string{}}
	for i := range min(all.count, most) {
		line := all.at(i)
		size -= cost(line)

		// The first may pass its list's size, so that no list is lost to one odd line.
		if (size < 0 && i > 0) || !w.fits(cost(line)) {
			break
		}
		list.Shown = append(list.Shown, line)
	}
	list.Omitted = all.count - len(list.Shown)

	return list
}

// decisions cuts the standing decisions shorter before it leaves any out. It
// reports whether all of them have their full length.
func (w *writer) decisions() (list List, areWhole bool) {
	before := w.left
	for i, size := range []int{2000, 600, 300, 170, 110} {
		w.left = before
		all := linesOf(w.Decisions.Standing, func(chain links.Chain) string { return w.decisionLine(chain, size) })
		if list = w.take(all, all.count, before); list.Omitted == 0 {
			areWhole = i == 0
			break
		}
	}

	for _, chain := range w.Decisions.Standing {
		w.shown[chain.Entry.ID] = true
	}

	return list, areWhole
}

// entries lists the first entries of a page that have no place yet.
func (w *writer) entries(page Page, size int) List {
	var fresh []logs.Entry
	for _, e := range page.Entries {
		isListedBug := slices.ContainsFunc(w.Bugs[:w.shownBugs], func(bug health.Bug) bool { return bug.Is(e.ID) })
		if !w.shown[e.ID] && !isListedBug {
			fresh = append(fresh, e)
		}
	}

	list := w.take(linesOf(fresh, w.entryLine), 4, size)
	for _, e := range fresh[:len(list.Shown)] {
		w.shown[e.ID] = true
	}
	list.Omitted += page.Total - len(page.Entries)

	return list
}

// drawMap asks for a smaller map until one fits.
func (w *writer) drawMap() string {
	for size := min(w.left, mapSize); size >= leastMap; size /= 2 {
		drawing := w.Map(size)

		total := 0
		for line := range strings.Lines(drawing) {
			total += cost(line)
		}
		if w.fits(total) {
			return drawing
		}
	}

	return ""
}
