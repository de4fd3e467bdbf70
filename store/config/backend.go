package config

import "strings"

// ExpectsDatabase reports whether a setting of the Python Scribe asks for the
// record to be kept in PostgreSQL. Whoever set it believes that it is.
func (s *Settings) ExpectsDatabase() bool {
	backend, _ := setting{key: "storage_backend", env: "SCRIBE_STORAGE_BACKEND"}.find(s.layers)
	return strings.HasPrefix(strings.ToLower(strings.TrimSpace(backend.Value)), "postgres")
}
