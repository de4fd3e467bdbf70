package lineage

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// question asks which commits last changed some lines of a file.
type question struct {
	revision string // Empty for the work tree.
	path     string
	numbers  []int
}

// blamed is the lines of one file that a commit was the last to change.
type blamed struct {
	commit string // Empty for what is not committed.
	path   string
	lines  []Line

	parent     string // Empty if the file is new in the commit.
	parentPath string
}

func (h History) blame(q question) ([]blamed, error) {
	args := append([]string{"--line-porcelain"}, rangeFlags(q.numbers)...)
	if q.revision != "" {
		args = append(args, q.revision)
	}
	args = append(args, "--", q.path)

	out, err := h.repo.Output("", append([]string{"blame"}, args...)...)
	if err != nil {
		// Git reads other files to find a renamed one, and a partial clone may lack them.
		// Without that search a renamed file is new, and its lines are found as moved ones.
		out, err = h.repo.Output("", append([]string{"blame", "--no-follow"}, args...)...)
		h.lacksFiles.Store(true)
	}
	return parseBlame(out), err
}

// rangeFlags gives one flag for each run of numbers.
func rangeFlags(numbers []int) []string {
	numbers = slices.Compact(slices.Sorted(slices.Values(numbers)))

	var flags []string
	for len(numbers) > 0 {
		length := 1
		for length < len(numbers) && numbers[length] == numbers[0]+length {
			length++
		}
		flags = append(flags, fmt.Sprintf("-L%d,+%d", numbers[0], length))
		numbers = numbers[length:]
	}
	return flags
}

// parseBlame reads, for each line: "HASH NUMBER ...", facts, and the text after a tab.
func parseBlame(out string) []blamed {
	var all []blamed
	var current blamed
	number := 0

	for line := range strings.SplitSeq(out, "\n") {
		key, value, _ := strings.Cut(line, " ")
		switch {
		case number == 0:
			digits, _, _ := strings.Cut(value, " ")
			number, _ = strconv.Atoi(digits)
			current = blamed{}
			if strings.Trim(key, "0") != "" {
				current.commit = key
			}
		case strings.HasPrefix(line, "\t"):
			all = withLine(all, current, Line{Number: number, Text: line[1:]})
			number = 0
		case key == "filename":
			current.path = unquoted(value)
		case key == "previous":
			parent, path, _ := strings.Cut(value, " ")
			current.parent = parent
			current.parentPath = unquoted(path)
		}
	}
	return all
}

func withLine(all []blamed, owner blamed, line Line) []blamed {
	i := slices.IndexFunc(all, func(b blamed) bool { return b.commit == owner.commit && b.path == owner.path })
	if i < 0 {
		i = len(all)
		all = append(all, owner)
	}

	all[i].lines = append(all[i].lines, line)
	return all
}
