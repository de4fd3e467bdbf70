package corpus

import (
	"strings"
	"sync"
	"unicode"

	"scribe/store/templates"
)

// longestPrompt is the most lines that a formatter wraps a prompt to.
const longestPrompt = 4

// stockPrompts is the wording of the prompts and open items in the built-in templates.
var stockPrompts = sync.OnceValue(func() map[string]bool {
	prompts := map[string]bool{}
	for _, t := range templates.All() {
		addPrompts(prompts, t.Name)
	}
	return prompts
})

// addPrompts reads a template and its fragments. A prompt is a line of its own
// there, or a sentence in quotes that is given to a macro.
func addPrompts(prompts map[string]bool, template string) {
	source, _ := templates.Builtin(template) // It is in the binary.

	for line := range strings.Lines(withoutComments(string(source), "<!--")) {
		if prompt, mayBe := promptIn(line); mayBe && wording(prompt) != "" {
			prompts[wording(prompt)] = true
		}

		for i, quoted := range strings.Split(line, `"`) {
			switch {
			case i%2 == 0:
			case strings.HasPrefix(quoted, "fragments/"):
				addPrompts(prompts, quoted)
			case strings.Contains(quoted, " ") && strings.ContainsAny(quoted[len(quoted)-1:], ".?_"):
				prompts[wording(quoted)] = true
			}
		}
	}
}

// promptIn returns the part of a line that has the form of a prompt: an open
// item, or italics that may follow a label.
func promptIn(line string) (prompt string, mayBe bool) {
	if _, item, isOpen := strings.Cut(line, "[ ] "); isOpen {
		return item, true
	}

	for _, labelEnd := range []string{":**", ":__"} {
		if _, rest, found := strings.Cut(line, labelEnd); found {
			line = rest
		}
	}
	line = strings.TrimPrefix(strings.TrimLeft(line, " >-+"), "* ")
	isItalic := len(line) > 2 && (line[0] == '_' || line[0] == '*') && line[1] != line[0]

	return line, isItalic
}

// wording is what no formatter changes in a text.
func wording(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
}

// withoutPrompts empties the lines of a section that are still the template's,
// and reports whether anyone has written in it. Italics of one's own stay.
func withoutPrompts(section string) (written string, isFilled bool) {
	lines := strings.Split(section, "\n")
	hadPrompt := false
	for i := range lines {
		length := promptLength(lines[i:])
		clear(lines[i : i+length])
		hadPrompt = hadPrompt || length > 0
	}
	if !hadPrompt {
		return section, true
	}

	for _, line := range lines {
		line = strings.TrimSpace(line)
		isFrame := line == "" || line[0] == '#' || strings.HasSuffix(line, ":**")
		isFilled = isFilled || !isFrame
	}
	return strings.Join(lines, "\n"), isFilled
}

// promptLength returns how many of the first lines are one prompt, or 0.
func promptLength(lines []string) int {
	prompt, mayBe := promptIn(lines[0])
	for length := 1; mayBe; length++ {
		if stockPrompts()[wording(prompt)] {
			return length
		}
		if length == min(len(lines), longestPrompt) {
			break
		}
		prompt += lines[length]
	}
	return 0
}

// withoutComments drops the HTML comments that start in some way, which are no
// part of the prose. Each line keeps its number.
func withoutComments(text, start string) string {
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(text, start)
		comment, after, closed := strings.Cut(rest, "-->")
		if !found || !closed {
			return out.String() + text
		}

		// Within a line, one that runs on is more likely code that speaks of comments.
		startsLine := strings.TrimSpace(before[strings.LastIndexByte(before, '\n')+1:]) == ""
		if !startsLine && strings.Contains(comment, "\n") {
			out.WriteString(before + start)
			text = rest
			continue
		}

		out.WriteString(before + strings.Repeat("\n", strings.Count(comment, "\n")))
		text = after
	}
}
