package text

import (
	"strings"

	"scribe/store/internal/secret"
)

// Secret is a credential in a text: a token, a private key or a URL's password.
type Secret struct {
	Kind        string // Such as "GitHub token".
	Start, End  int    // In bytes.
	Masked      string // What may be shown in its place.
	Fingerprint string // A short hash of it, by which allowed_secrets names it.
}

const fingerprintLength = 12

// FindSecrets returns the credentials in s, in order. They never overlap.
func FindSecrets(s string) []Secret {
	var secrets []Secret
	for _, match := range secret.Find(s) {
		secrets = append(secrets, Secret{
			Kind:        match.Kind,
			Start:       match.Start,
			End:         match.End,
			Masked:      match.Masked,
			Fingerprint: Hash([]byte(match.Value))[:fingerprintLength],
		})
	}
	return secrets
}

// MaskSecrets returns s with each credential in its masked form. Mask a text
// before cutting it short, since half a token is not recognised.
func MaskSecrets(s string) string {
	matches := secret.Find(s)
	if len(matches) == 0 {
		return s
	}

	var masked strings.Builder
	end := 0
	for _, match := range matches {
		masked.WriteString(s[end:match.Start])
		masked.WriteString(match.Masked)
		end = match.End
	}
	return masked.String() + s[end:]
}
