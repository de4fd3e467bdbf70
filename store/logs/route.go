package logs

import (
	"fmt"
	"slices"
	"strings"

	"scribe/store"
)

// Route returns the logs that an entry goes to, the one asked for first.
//
// A bug or a security event is also copied to its own log, and whatever goes
// to those two logs is also in the progress log. A copy that lacks the
// metadata its log requires is left out, and a note says so.
func (s Set) Route(e Entry, logType string) (targets Set, notes []string, err error) {
	asked, err := s.Get(logType)
	if err != nil {
		return nil, nil, err
	}
	if missing := asked.missing(e.Meta); len(missing) > 0 {
		keys := strings.Join(missing, ", ")
		return nil, nil, store.Errorf("MISSING_METADATA", "an entry in the %s log needs the metadata %s", asked.Type, keys).
			WithHint("add --meta %s=...", strings.Join(missing, "=... --meta "))
	}

	isBug := asked.Type == Bugs || e.isBug()
	isSecurity := asked.Type == Security || e.isSecurityEvent()
	wantsCopy := map[string]bool{Bugs: isBug, Security: isSecurity, Progress: isBug || isSecurity}

	targets = Set{asked}
	for _, log := range s {
		if !wantsCopy[log.Type] || slices.ContainsFunc(targets, func(t Log) bool { return t.Path == log.Path }) {
			continue
		}
		if missing := log.missing(e.Meta); len(missing) > 0 {
			notes = append(notes, notCopied(log, missing))
			continue
		}
		targets = append(targets, log)
	}
	return targets, notes, nil
}

func notCopied(to Log, missing []string) string {
	keys := strings.Join(missing, ", ")
	if to.Type == Bugs {
		return "the bug is tracked as it is, but not copied to the bugs log, which takes only those with the metadata " + keys
	}
	return fmt.Sprintf("not copied to the %s log, which needs the metadata %s", to.Type, keys)
}

func (e Entry) isBug() bool {
	return e.Status == "bug" || statusOfEmoji(e.Emoji) == "bug"
}

func (e Entry) isSecurityEvent() bool {
	flag, _ := e.Meta.Get("security_event")
	return slices.Contains([]string{"1", "true", "yes"}, strings.ToLower(flag)) ||
		slices.Contains([]string{"🔐", "🔒", "🛡"}, bare(e.Emoji))
}
