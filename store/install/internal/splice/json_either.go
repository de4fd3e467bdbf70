package splice

import "errors"

// Either is an entry for a kind of JSON file that has two layouts.
type Either struct {
	Usual, Other JSON
	// IsOther reports whether a file has the other layout.
	IsOther func(text string) bool
}

// Snippet returns a file of the usual layout that holds nothing but the entry.
func (e Either) Snippet() string {
	return e.Usual.Snippet()
}

// Add puts the entry where the file's layout has it.
func (e Either) Add(text string) (string, error) {
	return e.formFor(text).Add(text)
}

// Remove cuts out the entry.
func (e Either) Remove(text string) (string, error) {
	return e.formFor(text).Remove(text)
}

// formFor prefers the form that the text already has, since a file may have changed its layout since.
func (e Either) formFor(text string) JSON {
	for _, form := range []JSON{e.Usual, e.Other} {
		if rest, err := form.Remove(text); errors.Is(err, ErrTaken) || (err == nil && rest != text) {
			return form
		}
	}

	if e.IsOther(text) {
		return e.Other
	}
	return e.Usual
}
