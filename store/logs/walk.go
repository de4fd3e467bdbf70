package logs

import "scribe/store"

// Line is one line of a log that is an entry, has a fault, or both.
type Line struct {
	File    string
	Number  int
	Entry   Entry
	IsEntry bool
	Fault   Fault
}

// Walk checks every line of the logs, and passes to visit those that are
// entries or faulty, in the order of the files and with all their copies.
func Walk(w *store.Workspace, logs Set, visit func(Line) error) error {
	all, err := openSources(w, logs)
	if err != nil {
		return err
	}
	defer all.close()

	for _, src := range all {
		err := src.lines(func(number int, text []byte) error {
			line := Line{File: src.path, Number: number}
			if line.Entry, line.IsEntry, line.Fault = Inspect(text); !line.IsEntry && line.Fault == "" {
				return nil
			}
			line.Entry.LogType = src.logType
			return visit(line)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
