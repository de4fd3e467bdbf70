package logs

import (
	"strings"

	"scribe/store/text"
)

// Text returns all that a user wrote in the entry, unescaped, with each field
// on a line of its own. It is what to search for secrets.
func (e Entry) Text() string {
	fields := []string{e.Message, e.Agent, e.Emoji}
	for _, f := range e.Meta {
		fields = append(fields, f.Key+"="+f.Value)
	}
	return strings.Join(fields, "\n")
}

// Masked returns the entry with its secrets masked, to be shown.
func (e Entry) Masked() Entry {
	e.Message = text.MaskSecrets(e.Message)
	e.Agent = text.MaskSecrets(e.Agent)
	e.Emoji = text.MaskSecrets(e.Emoji)
	e.Line = text.MaskSecrets(e.Line)

	meta := make(Meta, len(e.Meta))
	for i, f := range e.Meta {
		meta[i] = f.masked()
	}
	e.Meta = meta
	return e
}

// masked reads the value along with its key, which may be what tells a secret.
func (f Field) masked() Field {
	key := text.MaskSecrets(f.Key)
	if value, ok := strings.CutPrefix(text.MaskSecrets(f.Key+"="+f.Value), key+"="); ok {
		return Field{Key: key, Value: value}
	}
	return Field{Key: key, Value: text.MaskSecrets(f.Value)}
}
