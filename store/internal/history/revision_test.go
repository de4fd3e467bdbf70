package history

import "testing"

func TestTheHintFetchesWhatTheRemoteHas(t *testing.T) {
	for revision, want := range map[string]string{
		"origin/dev":              "git fetch origin dev:refs/remotes/origin/dev",
		"refs/remotes/origin/dev": "git fetch origin dev:refs/remotes/origin/dev",
		"main~2":                  "git fetch origin main:main",
		"0123abcd":                "git fetch origin",
	} {
		if got := fetchOf(revision, ""); got != want {
			t.Errorf("for %s it is %q, not %q", revision, got, want)
		}
	}
}
