package logquery

import (
	"cmp"
	"strconv"

	"scribe/cmd/internal/args"
	"scribe/store/logs"
)

// Condition reads one filter on metadata. The value given passes it, and for a
// list, each of its items too.
func Condition(m args.Member) logs.Condition {
	condition := logs.Condition{Key: m.Key, Values: []string{args.Text(m.Value)}}
	if m.Value[0] != '[' {
		return condition
	}

	var list struct {
		Items []string `json:"items"`
	}
	if new(args.Decoder).Decode("", args.Object{{Key: "items", Value: m.Value}}, &list) == nil {
		condition.Values = append(condition.Values, list.Items...)
	}
	return condition
}

// MinConfidence returns a test of an entry's confidence. One that states none is certain.
func MinConfidence(least float64) func(logs.Entry) bool {
	return func(e logs.Entry) bool {
		stated, _ := e.Meta.Get("confidence")
		confidence, err := strconv.ParseFloat(cmp.Or(stated, "1"), 64)
		return err == nil && confidence >= least
	}
}
