package config

// Search holds the defaults of a ranked search.
type Search struct {
	DocK, LogK    int
	MinSimilarity float64
}

func (s *Search) table() []setting {
	return []setting{
		{key: "vector_search_doc_k", into: &s.DocK, fallback: "5"},
		{key: "vector_search_log_k", into: &s.LogK, fallback: "3"},
		{key: "vector_search_min_similarity", into: &s.MinSimilarity, fallback: "0"},
	}
}

// Search reads the defaults of a ranked search.
func (s *Settings) Search() (search Search, err error) {
	err = fill(search.table(), s.layers)
	return search, err
}

func evidenceTable(commands *[]string) []setting {
	return []setting{{key: "evidence", into: commands}}
}

// Evidence reads the commands that must have passed for "verify --require
// evidence". They are only compared with those that were run, and never run.
func (s *Settings) Evidence() (commands []string, err error) {
	err = fill(evidenceTable(&commands), s.layers)
	return commands, err
}

// Reminders holds what decides whether a reply carries a reminder.
type Reminders struct {
	Enabled         bool
	CooldownMinutes float64
	StaleLogMinutes float64
	StaleDocHours   float64
	Categories      []string // All of them if nil.
}

func (r *Reminders) table() []setting {
	return []setting{
		{key: "reminder_config.enabled", env: "SCRIBE_REMINDERS", into: &r.Enabled, fallback: "true"},
		{key: "reminder_config.cooldown_minutes", into: &r.CooldownMinutes, fallback: "15"},
		{key: "reminder_config.log_warning_minutes", into: &r.StaleLogMinutes, fallback: "30"},
		{key: "reminder_config.doc_stale_hours", into: &r.StaleDocHours, fallback: "168"},
		{key: "reminder_config.categories", into: &r.Categories},
	}
}

// Reminders reads the settings of reminders.
func (s *Settings) Reminders() (reminders Reminders, err error) {
	err = fill(reminders.table(), s.layers)
	return reminders, err
}
