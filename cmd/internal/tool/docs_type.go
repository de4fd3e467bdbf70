package tool

import (
	"strings"

	"scribe/store/docs"
)

// typeNamed returns the type of a new document that a word stands for.
func typeNamed(word string) string {
	switch word = strings.ToLower(word); word {
	case "":
		return docs.Custom
	case "bug_report":
		return docs.Bug
	case "security_report":
		return docs.Security
	case "review_report":
		return docs.Review
	case "agent_report_card":
		return docs.AgentCard
	}

	return word
}
