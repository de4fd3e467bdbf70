package tool

import (
	"reflect"
	"strings"

	"scribe/cmd/internal/args"
)

// DescribeActions lists each action of manage_docs, with its arguments and the keys of its metadata.
func DescribeActions() []string {
	var lines []string
	for _, a := range actions() {
		lines = append(lines, "action "+a.name)
		for _, argument := range strings.Fields(a.uses) {
			lines = append(lines, "argument "+a.name+" "+argument)
		}
		for _, key := range args.Describe(reflect.TypeOf(a.request.metadata()).Elem()) {
			lines = append(lines, "metadata "+a.name+" "+key)
		}
	}

	return lines
}
