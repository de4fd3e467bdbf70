package logs

import "scribe/store"

// Batch gathers sealed entries for their logs, to be written together.
type Batch struct {
	Logs  Set // In the order of their first entries.
	lines map[string][]byte
}

// Add adds an entry to each of the logs.
func (b *Batch) Add(e Entry, targets Set) {
	if b.lines == nil {
		b.lines = map[string][]byte{}
	}

	for _, log := range targets {
		if b.lines[log.Path] == nil {
			b.Logs = append(b.Logs, log)
		}
		b.lines[log.Path] = append(append(b.lines[log.Path], e.Line...), '\n')
	}
}

// Plan plans to append the entries. A log that is new starts with its header.
func (b *Batch) Plan(w *store.Workspace, plan *store.Plan, header func(Log) ([]byte, error)) error {
	for _, log := range b.Logs {
		if err := log.Append(w, plan, header, b.lines[log.Path]); err != nil {
			return err
		}
	}
	return nil
}
