package logs

import (
	"strings"

	"scribe/store"
)

// Find returns the one entry whose ID starts with some digits. Of several
// copies it returns a whole one, if there is one.
func Find(w *store.Workspace, logs Set, digits string) (Entry, error) {
	const shortest = 7

	digits = strings.ToLower(strings.TrimSpace(digits))
	if len(digits) < shortest {
		return Entry{}, store.Invalid("give at least %d digits of the entry's ID, not %q", shortest, digits)
	}

	var found Entry
	err := Walk(w, logs, func(line Line) error {
		e := line.Entry
		switch {
		case !line.IsEntry || !strings.HasPrefix(strings.ToLower(e.ID), digits):
		case found.ID != "" && found.ID != e.ID:
			return store.Errorf("ENTRY_AMBIGUOUS", "both %s and %s start with %s", found.ID, e.ID, digits).WithHint("give the whole ID")
		case found.ID == "" || (found.Damaged && !e.Damaged):
			found = e
		}
		return nil
	})

	if err == nil && found.ID == "" {
		err = store.Errorf("ENTRY_NOT_FOUND", "no log has an entry with the ID %q", digits).
			WithHint("scribe log query TEXT --type all --all-projects shows each entry's ID")
	}
	return found, err
}
