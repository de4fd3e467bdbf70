// Package portable holds the rules for the names of files and folders that
// every clone can check out, on Windows and macOS too.
package portable

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"scribe/store/text"
)

// IsReserved reports whether Windows takes a name for a device. An extension
// makes no difference: "aux.md" is reserved too.
func IsReserved(name string) bool {
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	stem = strings.TrimRight(stem, " ")
	if slices.Contains([]string{"con", "prn", "aux", "nul", "conin$", "conout$"}, stem) {
		return true
	}

	isPort := strings.HasPrefix(stem, "com") || strings.HasPrefix(stem, "lpt")

	return isPort && slices.Contains(strings.Split("123456789¹²³", ""), stem[len("com"):])
}

// IsValid reports whether Windows can hold a file or folder of this name.
func IsValid(name string) bool {
	isForbidden := func(r rune) bool { return r < ' ' || strings.ContainsRune(`<>:"\|?*`, r) }

	return !IsReserved(name) && !strings.ContainsFunc(name, isForbidden) && strings.TrimRight(name, ". ") == name
}

// Unreserved returns a name as it is, or with a suffix if it is reserved. The
// suffix is the same in every clone.
func Unreserved(name string) string {
	if !IsReserved(name) {
		return name
	}

	stem, _, _ := strings.Cut(name, ".")

	return stem + "_" + text.Hash([]byte(Fold(name)))[:8] + name[len(stem):]
}

// Fold makes equal the names that macOS or Windows take for one: they differ
// only in letter case or in Unicode form.
func Fold(name string) string {
	return strings.ToLower(norm.NFC.String(name))
}

// Folders is a tree of files, such as a workspace.
type Folders interface {
	Exists(path string) bool
	ReadDir(path string) ([]fs.DirEntry, error)
}

// Respell returns a clean relative path with each of its parts in the Unicode
// form that it is stored in. A part that is not there stays as it is.
func Respell(in Folders, file string) string {
	if norm.NFC.String(file) == norm.NFD.String(file) || in.Exists(file) {
		return file
	}

	stored := "."
	for part := range strings.SplitSeq(file, "/") {
		if !in.Exists(path.Join(stored, part)) {
			part = storedName(in, stored, part)
		}
		stored = path.Join(stored, part)
	}

	return stored
}

func storedName(in Folders, dir, name string) string {
	entries, _ := in.ReadDir(dir) // Whoever opens the path reports a folder that cannot be read.
	for _, entry := range entries {
		if norm.NFC.String(entry.Name()) == norm.NFC.String(name) {
			return entry.Name()
		}
	}

	return name
}
