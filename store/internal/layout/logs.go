package layout

import (
	"path"
	"slices"
	"strings"
	"time"
)

// The built-in logs. The first four lie in a project's folder.
const (
	ProgressLog = "PROGRESS_LOG.md"
	DocLog      = "DOC_LOG.md"
	SecurityLog = "SECURITY_LOG.md"
	BugLog      = "BUG_LOG.md"
	GlobalLog   = "docs/GLOBAL_PROGRESS_LOG.md"
)

// LogSuffix ends the name of every log whose path no setting gives.
const LogSuffix = "_LOG.md"

// ProjectLogs returns the names of the logs that every project has.
func ProjectLogs() []string {
	return []string{ProgressLog, DocLog, SecurityLog, BugLog}
}

// MayBeLog reports whether a log's files can have such a name.
func MayBeLog(file string) bool {
	return slices.Contains([]string{".md", ".markdown", ".log", ".txt"}, strings.ToLower(path.Ext(file)))
}

// IsRendered reports whether viewers and formatters take a log for markdown.
func IsRendered(file string) bool {
	return slices.Contains([]string{".md", ".markdown"}, strings.ToLower(path.Ext(file)))
}

// PartsDir returns the folder that holds the parts of a log or a JSONL file.
func PartsDir(file string) string {
	return strings.TrimSuffix(file, path.Ext(file)) + ".d"
}

// IsPartOf reports whether name is a part of a file. A hidden or temporary file
// among the parts is none.
func IsPartOf(file, name string) bool {
	whole, isPart := WholeOf(name)
	return isPart && whole == file
}

// WholeOf returns the file that a part belongs to, or else the name itself.
func WholeOf(name string) (file string, isPart bool) {
	stem, inParts := strings.CutSuffix(path.Dir(name), ".d")
	if !inParts || path.Base(name)[0] == '.' {
		return name, false
	}

	// Elsewhere, a folder such as "changelog.d" may hold the repository's own files.
	file = stem + path.Ext(name)
	_, isInRecord := RootOf(name)
	if isInRecord || strings.HasSuffix(file, LogSuffix) || path.Ext(name) == ".jsonl" || hasPartName(name) {
		return file, true
	}
	return name, false
}

// PartStamp is how the name of a part starts.
const PartStamp = "20060102_150405.000000_"

func hasPartName(file string) bool {
	name := path.Base(file)
	_, err := time.Parse(PartStamp, name[:min(len(name), len(PartStamp))])
	return err == nil
}

// IsArchiveOf knows our names, "PROGRESS_LOG.md.<suffix>.md", and also the
// Python Scribe's "PROGRESS_LOG.<suffix>.md".
func IsArchiveOf(live, file string) bool {
	stem := live
	if strings.HasSuffix(stem, LogSuffix) {
		stem = strings.TrimSuffix(stem, ".md")
	}

	isNamedAfter := strings.HasPrefix(file, stem+".") && strings.HasSuffix(file, ".md")
	return isNamedAfter && file != live && path.Dir(file) == path.Dir(live)
}

// InLog reports whether a file is a log's live file, or one of its archives or parts.
func InLog(live, file string) bool {
	return file == live || IsArchiveOf(live, file) || IsPartOf(live, file)
}

// UsualLog returns the live file of the built-in log whose name a file has,
// wherever that file lies.
func UsualLog(file string) (live string, ok bool) {
	if whole, isPart := WholeOf(file); isPart && strings.HasSuffix(whole, LogSuffix) {
		file = whole
	}

	dir, name := path.Split(file)
	stem, _, _ := strings.Cut(name, ".")
	name = stem + ".md"
	isUsual := slices.Contains(ProjectLogs(), name) || name == path.Base(GlobalLog)
	return path.Join(dir, name), isUsual && path.Ext(file) == ".md"
}

// ListOf returns the JSONL file of the record that a file is, or is a part of.
// Such a file only grows.
func ListOf(file string) (list string, ok bool) {
	list, _ = WholeOf(file)
	name := path.Base(list)
	return list, name == Project || name == Rotations || name == path.Base(Tombstones)
}
