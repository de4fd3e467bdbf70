// Package layout knows what the record's files are called and where they lie.
// It goes by names alone, and reads nothing.
//
// Paths are relative to the workspace's root, with forward slashes.
package layout

import (
	"path"
	"strings"
)

// The record's own folder, and what it holds.
const (
	Dir        = ".scribe"
	Format     = Dir + "/format"
	Tombstones = Dir + "/TOMBSTONES.jsonl"
	Plans      = Dir + "/docs/dev_plans"
	Archive    = Dir + "/docs/archived_projects"
	Settings   = Dir + "/config"
	Templates  = Dir + "/templates"
)

// The folders that belong to one checkout, and stay out of git.
const (
	State   = Dir + "/state"
	Vectors = Dir + "/vectors"
	Backups = Dir + "/backups"
)

// OlderPlans is where the Python Scribe first kept projects.
const OlderPlans = "docs/dev_plans"

// The JSONL files in a project's folder.
const (
	Project   = "PROJECT.jsonl"
	Rotations = "ROTATIONS.jsonl"
	ToolLog   = "TOOL_LOG.jsonl"
)

// Within reports whether a file lies below a folder. Everything lies below ".".
func Within(file, dir string) bool {
	if dir == "." {
		return true
	}
	return len(file) > len(dir) && file[len(dir)] == '/' && strings.HasPrefix(file, dir)
}

// Below returns those of the files that lie below a folder, as seen from there.
func Below(dir string, files []string) []string {
	var found []string
	for _, file := range files {
		if Within(file, dir) {
			found = append(found, strings.TrimPrefix(file, dir+"/"))
		}
	}
	return found
}

// InRecord reports whether a file lies below Dir.
func InRecord(file string) bool {
	return Within(file, Dir)
}

// IsLocal reports whether a file or folder belongs to one checkout alone.
func IsLocal(file string) bool {
	for _, dir := range []string{State, Vectors, Backups} {
		if file == dir || Within(file, dir) {
			return true
		}
	}
	return false
}

// OlderProjectFolder returns the project's folder that a file lies in, going by
// the name that the Python Scribe gives the folder above it, or "".
func OlderProjectFolder(file string) string {
	const plans = "dev_plans/"

	before, below, found := strings.Cut(file, plans)
	slug, _, isInside := strings.Cut(below, "/")
	if !found || !isInside {
		return ""
	}
	return before + plans + slug
}

// RootOf returns the root of the workspace in whose Dir a file lies, at any depth.
func RootOf(file string) (root string, ok bool) {
	before, _, found := strings.Cut("/"+file+"/", "/"+Dir+"/")
	return path.Clean("." + before), found
}
