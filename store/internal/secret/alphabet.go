package secret

// alphabet is a set of ASCII characters.
type alphabet uint16

const (
	digit alphabet = 1 << iota
	lowerHex
	upperHex
	otherLower
	otherUpper
	underscore
	hyphen
	dot
	slash
	plusOrEquals

	lower        = lowerHex | otherLower
	upper        = upperHex | otherUpper
	hexadecimal  = digit | lowerHex | upperHex
	alphanumeric = digit | lower | upper
	word         = alphanumeric | underscore
	base64       = alphanumeric | slash | plusOrEquals
	base64URL    = word | hyphen
	dotted       = base64URL | dot
)

// classOf returns the smallest alphabet that has a byte, or 0.
func classOf(b byte) alphabet {
	switch {
	case b >= 'g' && b <= 'z':
		return otherLower
	case b >= 'a' && b <= 'f':
		return lowerHex
	case b >= '0' && b <= '9':
		return digit
	case b >= 'A' && b <= 'F':
		return upperHex
	case b >= 'G' && b <= 'Z':
		return otherUpper
	case b == '_':
		return underscore
	case b == '-':
		return hyphen
	case b == '.':
		return dot
	case b == '/':
		return slash
	case b == '+' || b == '=':
		return plusOrEquals
	}
	return 0
}

func (a alphabet) has(b byte) bool {
	return a&classOf(b) != 0
}

// span returns the length of the start of text that is in the alphabet.
func (a alphabet) span(text string) int {
	n := 0
	for n < len(text) && a.has(text[n]) {
		n++
	}
	return n
}

func (a alphabet) hasAll(text string) bool {
	return a.span(text) == len(text)
}
