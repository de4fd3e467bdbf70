package audit

import (
	"bytes"
	"path"
	"slices"

	"scribe/store/config"
	"scribe/store/logs"
	"scribe/store/text"
)

// leak is a secret, and where it stands.
type leak struct {
	text.Secret
	file  string
	line  int
	entry string // The ID of the entry that holds it, if one does.
}

// leakKey stays the same when a rotation or an edit moves the secret's line.
type leakKey struct{ fingerprint, entry string }

func (l leak) key() leakKey { return leakKey{l.Fingerprint, l.entry} }

// newSecrets finds the secrets that a span adds to the record, in some of its files.
func (s span) newSecrets(files []string) ([]Finding, error) {
	var found []leak
	var lost []func() []leak // What the files held before is searched only if need be.
	for _, file := range files {
		isLog, isText := s.to.kindOf(file)
		if wasLog, wasText := s.from.kindOf(file); !isText && wasText {
			isLog = wasLog
		} else if !isText {
			continue
		}

		d, err := differenceIn(s.to, s.from, file)
		if err != nil {
			return nil, err
		}
		found = append(found, leaksIn(d, file, isLog)...)
		lost = append(lost, func() []leak { return leaksIn(difference{own: d.other}, file, isLog) })
	}
	if len(found) == 0 {
		return nil, nil
	}

	known := map[leakKey]bool{}
	for _, search := range lost {
		for _, l := range search() {
			known[l.key()] = true
		}
	}

	var findings []Finding
	for _, l := range found {
		if !known[l.key()] && !slices.Contains(s.to.settings.AllowedSecrets, l.Fingerprint) {
			findings = append(findings, l.finding(config.RepoFile(s.to.workspace)))
		}
		known[l.key()] = l.entry != "" || known[l.key()] // An entry's copies are one finding.
	}
	return findings, nil
}

// kindOf tells the files in which the record keeps what people wrote.
func (r *record) kindOf(file string) (isLog, isText bool) {
	if _, isLog := r.logOf(file); isLog {
		return true, true
	}

	_, _, isDocument := r.documentOf(file)
	_, inProject := r.projectOf(file)
	return false, isDocument || (inProject && path.Ext(file) == ".md") || r.isList(file)
}

func leaksIn(d difference, file string, isLog bool) []leak {
	if !isLog {
		return leaksInText(d, file)
	}

	// An entry is searched as it reads: in its line, an escape may hide where a token starts.
	var leaks []leak
	d.lines(func(number int, line []byte) {
		words := string(line)
		e, isEntry := logs.Parse(line)
		if isEntry {
			words = e.Text()
		}

		for _, secret := range text.FindSecrets(words) {
			leaks = append(leaks, leak{Secret: secret, file: file, line: number, entry: e.ID})
		}
	})
	return leaks
}

func leaksInText(d difference, file string) []leak {
	var leaks []leak
	line := d.linesBefore + 1
	counted := 0
	for _, secret := range text.FindSecrets(string(d.own)) {
		line += bytes.Count(d.own[counted:secret.Start], []byte("\n"))
		counted = secret.Start
		leaks = append(leaks, leak{Secret: secret, file: file, line: line})
	}
	return leaks
}

func (l leak) finding(settingsFile string) Finding {
	holder := "this line"
	remedy := "take it out of the file"
	if l.entry != "" {
		holder = "the entry " + l.entry
		remedy = "run: scribe log redact " + l.entry + ` --reason "held a secret"`
	}

	return Finding{
		Code:    "SECRET_FOUND",
		File:    l.file,
		Line:    l.line,
		Message: holder + " holds a secret: " + l.Kind + " (" + l.Masked + ")",
		Hint:    "revoke it and " + remedy + "; if it is no secret, add " + l.Fingerprint + " to allowed_secrets in " + settingsFile,
	}
}
