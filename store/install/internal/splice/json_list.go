package splice

import (
	"slices"
	"strconv"
	"strings"
)

// JSONList is some strings in an array of a JSON file.
type JSONList struct {
	// Path holds the keys that lead from the top to the array.
	Path   []string
	Values []string
}

// Snippet returns a file that holds nothing but the array.
func (l JSONList) Snippet() string {
	text, _ := l.Add("")
	return trimEnding(text)
}

// Add appends the strings that the array lacks, making it if need be.
func (l JSONList) Add(text string) (string, error) {
	_, chain, err := JSON{Path: l.Path}.descend(text)
	if err != nil {
		return "", err
	}

	// A new array is written in one go, to be laid out as a whole.
	if len(chain) <= len(l.Path) {
		last := len(l.Path) - 1
		return JSON{Path: l.Path[:last], Key: l.Path[last], Value: QuotedList(l.Values)}.Add(text)
	}
	return l.elements().Add(text)
}

// Remove cuts out the strings, and each container that holds nothing else.
func (l JSONList) Remove(text string) (string, error) {
	return l.elements().Remove(text)
}

func (l JSONList) elements() Elements {
	return Elements{Path: l.Path, Values: quoted(l.Values)}
}

// Elements are some values in an array of a JSON file.
type Elements struct {
	// Path holds the keys that lead from the top to the array.
	Path []string
	// Values are JSON texts.
	Values []string
}

// Snippet returns a file that holds nothing but the array.
func (e Elements) Snippet() string {
	text, _ := e.Add("")
	return trimEnding(text)
}

// Add appends the values that the array lacks, making it if need be.
func (e Elements) Add(text string) (_ string, err error) {
	for _, value := range e.Values {
		if text, err = (JSON{Path: e.Path, Value: value}).Add(text); err != nil {
			return "", err
		}
	}
	return text, nil
}

// Remove cuts out the values, and each container that holds nothing else.
func (e Elements) Remove(text string) (_ string, err error) {
	for _, value := range slices.Backward(e.Values) {
		if text, err = (JSON{Path: e.Path, Value: value}).Remove(text); err != nil {
			return "", err
		}
	}
	return text, nil
}

// QuotedList writes printable strings as an array on one line, as JSON, TOML, YAML and JavaScript all read it.
func QuotedList(values []string) string {
	return "[" + strings.Join(quoted(values), ", ") + "]"
}

func quoted(values []string) []string {
	all := make([]string, len(values))
	for i, value := range values {
		all[i] = strconv.Quote(value)
	}
	return all
}
