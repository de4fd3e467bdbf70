package logs

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode"

	"scribe/store"
	"scribe/store/internal/fence"
	"scribe/store/internal/layout"
	"scribe/store/text"
)

// RotateOptions say how to rotate.
type RotateOptions struct {
	DryRun     bool
	MinEntries int    // A log with fewer entries to archive is left alone.
	Suffix     string // Goes in the archive's name; "archive" if empty.
	Agent      string
	Metadata   json.RawMessage
	Now        time.Time
}

// Outcome is what a rotation did to one log, or would do.
type Outcome struct {
	Log     Log
	Due     bool  // The log has enough entries to be archived.
	Entries int   // Those that no archive had yet.
	Repeats int   // Lines that an archive had already, which are dropped.
	Size    int64 // Of the archive.
	Record  Rotation
}

// Rotate moves the entries of each log to a new archive and records that in
// the history, all in one change. The live file keeps its header, so that
// branches which both rotate do not differ there.
func Rotate(w *store.Workspace, logs Set, options RotateOptions) ([]Outcome, error) {
	options.Suffix = cmp.Or(options.Suffix, "archive")
	if len(options.Suffix) > 64 || strings.ContainsFunc(options.Suffix, unfitForName) {
		return nil, store.Invalid("the suffix %q cannot be part of a file name", options.Suffix).
			WithHint("use up to 64 letters, digits, dots, hyphens and underscores")
	}

	var outcomes []Outcome
	var busy Set
	var files []string
	for _, log := range logs {
		if slices.ContainsFunc(outcomes, func(o Outcome) bool { return o.Log.Path == log.Path }) {
			continue
		}
		outcome, err := (&rotation{w: w, options: options}).rotate(log)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, outcome)
		if outcome.Due || outcome.Repeats > 0 {
			busy = append(busy, log)
			files = append(files, log.Path, log.History)
		}
	}

	if options.DryRun || len(busy) == 0 {
		return outcomes, nil
	}

	return outcomes, w.Update(files, func(tx *store.Tx) error {
		r := &rotation{w: w, tx: tx, options: options, histories: map[string]*History{}, lines: map[string][]byte{}}
		for _, log := range busy {
			i := slices.IndexFunc(outcomes, func(o Outcome) bool { return o.Log.Path == log.Path })
			var err error
			if outcomes[i], err = r.rotate(log); err != nil {
				return err
			}
		}
		for file, lines := range r.lines {
			if err := tx.Append(file, nil, lines); err != nil {
				return err
			}
		}
		return nil
	})
}

func unfitForName(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._-", r)
}

// rotation is one pass over the logs: a preview, or with tx the real thing.
type rotation struct {
	w         *store.Workspace
	tx        *store.Tx
	options   RotateOptions
	histories map[string]*History
	lines     map[string][]byte // What each history gains.
}

func (r *rotation) rotate(log Log) (Outcome, error) {
	if err := log.Check(r.w); err != nil {
		return Outcome{}, err
	}
	live, err := openLive(r.w, log)
	if err != nil {
		return Outcome{}, err
	}
	defer live.close()

	survey, err := surveyLive(r.w, log, live)
	if err != nil {
		return Outcome{}, err
	}

	o := Outcome{Log: log, Entries: survey.entries, Repeats: survey.repeatCount, Size: survey.size()}
	o.Due = o.Entries >= max(r.options.MinEntries, 1)
	if !o.Due && (o.Entries > 0 || survey.hasProse) {
		o.Repeats = 0 // They stay until there is an archive to take the rest.
	}
	if o.Due {
		o.Record = r.newRecord(log, o.Entries)
	}

	if r.tx == nil || (!o.Due && o.Repeats == 0) {
		return o, nil
	}
	if o.Due {
		if err := r.archive(log, survey, &o.Record); err != nil {
			return Outcome{}, err
		}
	}
	return o, r.empty(log, survey)
}

func (r *rotation) newRecord(log Log, entries int) Rotation {
	var id [16]byte
	_, _ = rand.Read(id[:]) // It never fails.
	id[6] = id[6]&0x0f | 0x40
	id[8] = id[8]&0x3f | 0x80

	now := r.options.Now.UTC()
	stamp := strings.Replace(now.Format(archiveStampLayout), ".", "_", 1)
	return Rotation{
		ID:       fmt.Sprintf("%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:]),
		Time:     now.Truncate(time.Millisecond),
		LogType:  log.Type,
		Agent:    r.options.Agent,
		Archive:  fmt.Sprintf("%s.%s_%s_%x.md", log.Path, r.options.Suffix, stamp, id[:4]),
		Entries:  entries,
		Metadata: r.options.Metadata,
	}
}

const archiveStampLayout = "20060102_150405.000"

// archiveStamp returns the time in the name of an archive that scribe made,
// or "" for any other name.
func archiveStamp(file string) string {
	const tail = len("_0a1b2c3d.md")
	if len(file) < len(archiveStampLayout)+tail || file[len(file)-tail] != '_' {
		return ""
	}

	stamp := file[len(file)-tail-len(archiveStampLayout) : len(file)-tail]
	if _, err := time.Parse("20060102_150405", stamp[:len(stamp)-len("_000")]); err != nil {
		return ""
	}
	return stamp
}

// MadeByScribe reports whether an archive's name is one that Rotate gives, so
// that its history must have a record of it.
func MadeByScribe(archive string) bool {
	return archiveStamp(archive) != ""
}

func (r *rotation) archive(log Log, survey *survey, record *Rotation) error {
	hasher := text.NewHasher()
	err := r.tx.Stream(record.Archive, func(out io.Writer) error {
		return survey.copyTo(io.MultiWriter(out, hasher))
	})
	if err == nil {
		err = r.tx.ModeOf(log.Path)
	}
	if err != nil {
		return err
	}
	record.ArchiveHash = hasher.Sum()

	if r.histories[log.History] == nil {
		history, err := ReadHistory(r.w, log.History)
		if err != nil {
			return err
		}
		r.histories[log.History] = &history
	}

	line, err := r.histories[log.History].extend(log.History, record)
	r.lines[log.History] = append(r.lines[log.History], line...)
	return err
}

// empty leaves the live file with only its header, and removes the parts.
func (r *rotation) empty(log Log, survey *survey) error {
	header := survey.header
	if layout.IsRendered(log.Path) {
		header = fence.Opened(header)
	}

	for _, s := range survey.live {
		var err error
		switch {
		case s.path != log.Path:
			err = r.tx.Remove(s.path)
		case survey.liveHasMore:
			err = r.tx.Write(s.path, header)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
