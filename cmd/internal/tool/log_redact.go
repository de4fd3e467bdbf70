package tool

import (
	"bytes"
	"strings"

	"scribe/store"
	"scribe/store/logs"
	"scribe/store/text"
)

// RedactRequest removes an entry that should never have been logged.
type RedactRequest struct {
	Common
	ID, Reason string
}

// RedactResult lists the files that held the entry.
type RedactResult struct {
	Reply
	ID    string   `json:"id"`
	Files []string `json:"files"`
}

func redactEntry(c *call, r *RedactRequest) (*RedactResult, error) {
	if strings.TrimSpace(r.Reason) == "" {
		return nil, store.Invalid("a redaction needs a reason").WithHint(`scribe log redact %s --reason "held an API key"`, r.ID)
	}
	all, err := c.allLogs()
	if err != nil {
		return nil, err
	}
	entry, err := logs.Find(c.workspace, all, r.ID)
	if err != nil {
		return nil, err
	}

	files, err := logs.Redact(c.workspace, all, store.Tombstone{
		Time:    c.now,
		Kind:    store.Redacted,
		Agent:   c.agent(nil),
		Project: entry.Project,
		Reason:  text.MaskSecrets(r.Reason),
		Entry:   entry.ID,
	})
	if err != nil {
		return nil, err
	}

	for _, log := range all {
		journal, _, _ := c.workspace.ReadText(log.Path + ".journal") // Most logs have none.
		if bytes.Contains(journal, []byte(entry.Time.Format(logs.TimeLayout))) {
			c.warn("the Python Scribe's %s.journal may hold the entry too; scribe does not need that file", log.Path)
		}
	}
	c.warn("any commit that had the entry still has it: if it held a secret, revoke that secret")
	return &RedactResult{Reply: Reply{Project: entry.Project}, ID: entry.ID, Files: c.abs(files)}, nil
}

// allLogs returns the logs of every project, archived ones too.
func (c *call) allLogs() (logs.Set, error) {
	catalog, err := logs.NewCatalog(c.workspace, c.settings)
	if err != nil {
		return nil, err
	}
	return catalog.Logs, nil
}
