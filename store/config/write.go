package config

import (
	"bytes"
	"path"
	"slices"

	"scribe/store"
)

// Set plans to give a top-level key of the repository's settings a plain
// value. Every other line of the file stays as it is.
func Set(w *store.Workspace, plan *store.Plan, key, value string) error {
	file := RepoFile(w)
	if err := checkLink(w, file); err != nil {
		return err
	}
	content, form, err := plan.ReadText(file)
	if err != nil && !store.IsMissing(err) {
		return err
	}

	content = withKey(content, key, value)
	l, err := parseYAML(file, content)
	if written := child(l.yaml, key); err != nil || written == nil || written.Value != value {
		return store.Errorf("CONFIG_ERROR", "cannot set %s in %s, as that file is laid out", key, file).
			WithHint("add \"%s: %s\" to it by hand", key, value)
	}
	return plan.WriteText(file, content, form)
}

// checkLink lets packages share one settings file through links, but refuses a
// link, such as a clone may bring, to another program's YAML.
func checkLink(w *store.Workspace, file string) error {
	resolved, err := w.Resolve(file)
	if err != nil {
		return err
	}

	if name := path.Base(resolved); name != "scribe.yaml" && name != "scribe.yml" {
		return store.Errorf("SANDBOX_VIOLATION", "%s is linked to %s, which is not scribe's to write", file, resolved).
			WithHint("delete the link, or change the setting by hand")
	}
	return nil
}

// withKey replaces the key's line, or the comment that shows its default, or
// else adds a line at the end.
func withKey(content []byte, key, value string) []byte {
	eol := "\n"
	if bytes.Contains(content, []byte("\r\n")) {
		eol = "\r\n"
	}
	setting := key + ": " + value

	lines := slices.Collect(bytes.Lines(content))
	at := slices.IndexFunc(lines, func(line []byte) bool { return bytes.HasPrefix(line, []byte(key+":")) })
	if at < 0 {
		at = slices.IndexFunc(lines, func(line []byte) bool { return bytes.HasPrefix(line, []byte("# "+key+":")) })
	}
	if at < 0 {
		if len(content) > 0 && !bytes.HasSuffix(content, []byte("\n")) {
			setting = eol + setting
		}
		return slices.Concat(content, []byte(setting+eol))
	}

	ending := eol
	if _, comment, found := bytes.Cut(lines[at][1:], []byte(" #")); found {
		ending = " #" + string(comment)
	}
	lines[at] = []byte(setting + ending)
	return bytes.Join(lines, nil)
}
