package logquery

import (
	"fmt"
	"sync"

	"scribe/cmd/internal/wording"
	"scribe/store/logs"
)

// mostCounted bounds the memory that Elsewhere takes.
const mostCounted = 1000

// Elsewhere counts the entries that a query leaves out because they have its text
// only in their reasons or metadata.
type Elsewhere struct {
	mutex sync.Mutex
	ids   map[string]bool // An entry may stand in several files.
}

// Watch returns a filter that passes the same entries as f, and counts on the
// way, so that the logs are read only once.
func (x *Elsewhere) Watch(f logs.Filter) (*logs.Matcher, error) {
	asked, err := f.Compile()
	if err != nil || f.Text == "" || f.AllText {
		return asked, err
	}

	x.ids = map[string]bool{}
	wide := f
	wide.AllText = true
	wide.Where = func(e logs.Entry) bool {
		if asked.Match(e) {
			return true
		}
		if f.Where == nil || f.Where(e) {
			x.add(e.ID)
		}
		return false
	}
	return wide.Compile()
}

func (x *Elsewhere) add(id string) {
	x.mutex.Lock()
	defer x.mutex.Unlock()

	if len(x.ids) < mostCounted {
		x.ids[id] = true
	}
}

// Count is for when the query is over.
func (x *Elsewhere) Count() int {
	return len(x.ids)
}

// ElsewhereNote tells of such entries, and names the flag or argument that includes them.
func ElsewhereNote(count int, option string) string {
	entries := wording.Count(count, "entry")
	if count >= mostCounted {
		entries = "at least " + entries
	}
	return fmt.Sprintf("the text is only in the reasons or metadata of %s, which %s includes", entries, option)
}
