// Package config reads scribe's settings from their layers. The first layer
// that has a setting decides it: the environment, the repository's .env, the
// user's runtime.env, the repository's scribe.yaml, the user's scribe.yaml.
//
// A repository's files are not trusted. They cannot name a server (see
// Settings.Remote), and the paths they give are confined like any other.
package config

import (
	"os"
	"path/filepath"

	"scribe/store"
	"scribe/store/internal/layout"
)

// File is the repository's settings file.
const File = store.Dir + "/config/scribe.yaml"

// PerBranch is the LogLayout in which entries go to small files of their own.
const PerBranch = "per-branch"

// RefuseSecrets is the value of Secrets under which text that holds one is not written.
const RefuseSecrets = "refuse"

// Settings are the values that any command may need. Those of a single
// feature are read on demand, so that a slip in one never stops the others.
type Settings struct {
	Project         string // Chosen for this shell or job; it outranks any saved choice.
	Agent           string // Likewise.
	DefaultProject  string
	DefaultAgent    string
	DefaultEmoji    string
	PlansDir        string // Where new projects go.
	ProgressLogName string
	TemplatesDir    string // Searched after .scribe/templates.
	TOCAnchors      string
	LogLayout       string
	RotateAt        int   // The number of live entries at which a log is due for rotation.
	Colors          *bool // Nil unless some layer sets it.
	Logs            map[string]LogType
	Secrets         string   // "warn" or RefuseSecrets.
	AllowedSecrets  []string // The fingerprints of false alarms.

	// ClaimIdleMinutes is how long a claim on a checklist item outlasts its agent's last activity; 0 is for ever.
	ClaimIdleMinutes float64

	// DateDocuments says where an edit sets last_updated: on the "default-branch", or "always".
	DateDocuments string

	workspace *store.Workspace
	layers    []layer
}

func (s *Settings) table() []setting {
	return []setting{
		{env: "SCRIBE_PROJECT", into: &s.Project},
		{env: "SCRIBE_AGENT", into: &s.Agent},
		{key: "default_project", into: &s.DefaultProject},
		{key: "default_agent", into: &s.DefaultAgent, fallback: "Scribe"},
		{key: "default_emoji", into: &s.DefaultEmoji},
		{key: "dev_plans_dir", env: "SCRIBE_DEV_PLANS_BASE", into: &s.PlansDir, fallback: layout.Plans},
		{key: "progress_log_name", into: &s.ProgressLogName, fallback: layout.ProgressLog},
		{key: "custom_templates_dir", into: &s.TemplatesDir},
		{key: "toc_anchors", env: "SCRIBE_TOC_ANCHORS", into: &s.TOCAnchors, fallback: "github", choices: []string{"github", "ascii"}},
		{key: "log_layout", env: "SCRIBE_LOG_LAYOUT", into: &s.LogLayout, fallback: "single", choices: []string{"single", PerBranch}},
		{key: "rotation_threshold", into: &s.RotateAt, fallback: "500"},
		{key: "claim_idle_minutes", env: "SCRIBE_CLAIM_IDLE_MINUTES", into: &s.ClaimIdleMinutes, fallback: "60"},
		{key: "date_documents", into: &s.DateDocuments, fallback: "default-branch", choices: []string{"default-branch", "always"}},
		{key: "use_ansi_colors", env: "SCRIBE_USE_ANSI_COLORS", into: &s.Colors},
		{key: "secrets", into: &s.Secrets, fallback: "warn", choices: []string{"warn", RefuseSecrets}},
		{key: "allowed_secrets", into: &s.AllowedSecrets},
	}
}

// Load reads the settings of a workspace.
func Load(w *store.Workspace) (*Settings, error) {
	layers, err := readLayers(w)
	if err != nil {
		return nil, err
	}

	s := &Settings{workspace: w, layers: layers}
	if err := fill(s.table(), layers); err != nil {
		return nil, err
	}
	s.Logs, err = readLogTypes(layers)
	return s, err
}

// userDir returns the folder of the user's own settings, which scribe shares
// with the Python Scribe. It is empty if there is no home.
func userDir() string {
	if dir := os.Getenv("SCRIBE_CONFIG_DIR"); dir != "" {
		return dir
	}
	if dir := os.Getenv("XDG_CONFIG_HOME"); dir != "" {
		return filepath.Join(dir, "scribe_mcp")
	}
	if home, err := os.UserHomeDir(); err == nil {
		return filepath.Join(home, ".config", "scribe_mcp")
	}
	return ""
}
