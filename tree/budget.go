package tree

import (
	"errors"
	"fmt"
	"io"
	"math"
	"sort"
)

// ErrBudget is what Render wraps when no map fits the budget.
var ErrBudget = errors.New("the budget is too small")

// fewSymbols is how many symbols of each file are paid for before any file gets more.
const fewSymbols = 5

// fit narrows the layout to its view's budget, and reports whether it had to.
func (l *layout) fit(root *folder) (cut bool, err error) {
	l.symbols = map[string][]Symbol{}
	limit := min(l.view.Budget, math.MaxInt/BytesPerToken) * BytesPerToken
	whole := l.size(root, limit)
	if whole <= limit {
		return false, nil
	}

	all := l.warnings
	l.shown = map[*folder]*selection{}
	l.mostSymbols = fewSymbols
	l.keepWarnings(all, root, 0)
	least, _ := l.write(io.Discard, root)
	if least > limit {
		return false, fmt.Errorf("%w: it is %d, and the smallest map of this folder takes %d tokens",
			ErrBudget, l.view.Budget, tokens(min(least, whole)))
	}

	p := planner{layout: l, room: limit - least, slack: limit / 10}

	// Warnings get a quarter before the folders, and whatever those leave.
	share := l.keepWarnings(all, root, p.room/4)
	p.room -= share
	p.spend(root)

	l.keepWarnings(all, root, share+p.room)
	l.addSymbols(root, limit)
	return true, nil
}

// addSymbols lets the files show as many symbols as the limit has room for.
func (l *layout) addSymbols(root *folder, limit int) {
	most := fewSymbols
	for _, symbols := range l.symbols {
		most = max(most, len(symbols))
	}

	l.mostSymbols = fewSymbols + sort.Search(most-fewSymbols, func(extra int) bool {
		l.mostSymbols = fewSymbols + extra + 1
		return l.size(root, limit) > limit
	})
}

// size returns the bytes that the layout takes. It stops counting soon after limit.
func (l *layout) size(root *folder, limit int) int {
	size, _ := l.write(&meter{room: limit}, root)
	return size
}

// A meter discards what is written, and fails once that is more than its room.
type meter struct {
	room int
}

func (m *meter) Write(b []byte) (int, error) {
	if m.room -= len(b); m.room < 0 {
		return 0, ErrBudget
	}
	return len(b), nil
}

func tokens(bytes int) int { return (bytes + BytesPerToken - 1) / BytesPerToken }

// keepWarnings keeps as many of all as add at most room bytes to the shortest ending, and returns what
// they add.
func (l *layout) keepWarnings(all []Warning, root *folder, room int) int {
	first := func(n int) []Warning {
		if n == len(all) {
			return all
		}
		return append(all[:n:n], truncated())
	}

	least := min(len(l.end(nil, root, first(0))), len(l.end(nil, root, all)))
	price := func(n int) int { return len(l.end(nil, root, first(n))) - least }

	kept := len(all)
	if price(kept) > room {
		kept = max(0, sort.Search(len(all), func(n int) bool { return price(n) > room })-1)
	}

	l.warnings = first(kept)
	return price(kept)
}
