package splice

import (
	"encoding/json"

	"github.com/tailscale/hujson"
)

// DecodeJSON is json.Unmarshal for a file that may have comments and trailing commas.
func DecodeJSON(text string, into any) error {
	if f, err := parseJSON(text); err != nil || f.root == nil {
		return err
	}

	standard, err := hujson.Standardize(withLastCommentEnded(text))
	if err != nil {
		return invalidJSON(err)
	}
	return json.Unmarshal(standard, into)
}
