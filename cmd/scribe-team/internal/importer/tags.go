package importer

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgtype"
)

// readTags reads a list in JSON, an array as PostgreSQL prints it, or names with commas between.
func readTags(list string) []string {
	list = strings.ToValidUTF8(list, "\ufffd")

	var words []string
	if json.Unmarshal([]byte(list), &words) != nil {
		var isArray bool
		if words, isArray = readArray(list); !isArray {
			words = strings.Split(list, ",")
		}
	}

	var tags []string
	for _, word := range words {
		if tag := strings.TrimSpace(word); tag != "" && !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
	}
	return tags
}

// readArray gives the elements of an array of any shape. A NULL is empty.
func readArray(list string) (words []string, ok bool) {
	var elements pgtype.FlatArray[pgtype.Text]
	if !strings.HasSuffix(list, "}") || pgtype.NewMap().Scan(pgtype.TextArrayOID, pgtype.TextFormatCode, []byte(list), &elements) != nil {
		return nil, false
	}

	for _, element := range elements {
		words = append(words, element.String)
	}
	return words, true
}
