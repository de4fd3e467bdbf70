package symbols

import (
	"strings"

	"scribe/markdown"
)

// findHeadings returns a markdown file's headings, each with the lines of its section.
func findHeadings(content []byte) []Symbol {
	document, err := markdown.Parse(content)
	if err != nil {
		return nil // It is past the limits of a document.
	}

	var symbols []Symbol
	var above []markdown.Section
	for _, section := range document.Sections() {
		if section.Heading == "" {
			continue
		}
		for len(above) > 0 && above[len(above)-1].Level >= section.Level {
			above = above[:len(above)-1]
		}

		section.Heading = strings.Clone(section.Heading)
		symbol := Symbol{
			Name:      section.Heading,
			Kind:      Heading,
			Line:      document.BodyOffset() + section.StartLine,
			EndLine:   document.BodyOffset() + max(section.StartLine, section.EndLine),
			Signature: oneLine([]byte(strings.Repeat("#", section.Level) + " " + section.Heading)),
		}
		if len(above) > 0 {
			symbol.Parent = above[len(above)-1].Heading
		}
		symbols = append(symbols, symbol)
		above = append(above, section)
	}
	return symbols
}
