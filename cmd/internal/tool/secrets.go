package tool

import (
	"fmt"
	"slices"

	"scribe/store"
	"scribe/store/config"
	"scribe/store/text"
)

// newText is text that a call is about to store.
type newText struct {
	Subject string // What holds it, such as "the entry" or a document's path.
	Text    string
	Before  string // What it replaces, if anything. A secret in there is not new.
	Remedy  string // The command that removes it once it is stored.
}

// screenSecrets refuses text that holds a new secret if the settings say so,
// and otherwise warns of each.
func (c *call) screenSecrets(t newText) error {
	secrets := c.newSecrets(t)
	if err := c.refuseSecrets(t, secrets); err != nil {
		return err
	}
	c.warnOfSecrets(t, secrets)
	return nil
}

func (c *call) refuseSecrets(t newText, secrets []text.Secret) error {
	if len(secrets) == 0 || c.settings.Secrets != config.RefuseSecrets {
		return nil
	}
	return store.Errorf("SECRET_REFUSED", `%s holds a secret, which "secrets: refuse" forbids: %s`, t.Subject, describeSecret(secrets[0])).
		WithHint("leave it out; %s", c.wayToAllow(secrets[0]))
}

func (c *call) warnOfSecrets(t newText, secrets []text.Secret) {
	const mostNamed = 10
	for _, secret := range secrets[:min(len(secrets), mostNamed)] {
		c.warn("%s holds a secret: %s. Revoke it, and remove it: %s (%s)", t.Subject, describeSecret(secret), t.Remedy, c.wayToAllow(secret))
	}
	if len(secrets) > mostNamed {
		c.warn("%s holds %d more, which scribe verify --require no-secrets lists", t.Subject, len(secrets)-mostNamed)
	}
}

func (c *call) wayToAllow(secret text.Secret) string {
	return fmt.Sprintf("if it is no secret, add %s to allowed_secrets in %s", secret.Fingerprint, config.RepoFile(c.workspace))
}

// newSecrets returns each secret of the text once, unless it is allowed or was there before.
func (c *call) newSecrets(t newText) []text.Secret {
	secrets := text.FindSecrets(t.Text)
	if len(secrets) == 0 {
		return nil
	}

	known := map[string]bool{}
	for _, secret := range text.FindSecrets(t.Before) {
		known[secret.Fingerprint] = true
	}
	return slices.DeleteFunc(secrets, func(secret text.Secret) bool {
		isKnown := known[secret.Fingerprint]
		known[secret.Fingerprint] = true
		return isKnown || slices.Contains(c.settings.AllowedSecrets, secret.Fingerprint)
	})
}

func describeSecret(secret text.Secret) string {
	return fmt.Sprintf("%s (%s)", secret.Kind, secret.Masked)
}
