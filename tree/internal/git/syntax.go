package git

import (
	"fmt"
	"strings"
)

// A variable is one assignment in a configuration file.
type variable struct {
	key   string // section.name or section.subsection.name, in lower case but for the subsection
	value string // "true" for a name that stands alone
}

// configParser consumes the text of a configuration file from the front.
//
// go-git's decoder refuses files that git reads, such as one with a BOM, a Latin-1 name or a
// [section.name] header. It also drops the order of the variables, on which includes depend.
type configParser struct {
	rest string
}

// parseConfig returns the variables of text in order, up to the first line that is not valid.
func parseConfig(text string) ([]variable, error) {
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n")
	p := configParser{rest: text}

	var variables []variable
	var section string
	for p.skip(" \t\r\n"); p.rest != ""; p.skip(" \t\r\n") {
		start := len(text) - len(p.rest)
		ok := true
		switch {
		case p.take("#"), p.take(";"):
			p.skipLine()
		case p.take("["):
			section, ok = p.section()
		default:
			var v variable
			if v, ok = p.variable(section); ok {
				variables = append(variables, v)
			}
		}

		if !ok {
			return variables, fmt.Errorf("line %d is not valid git configuration", 1+strings.Count(text[:start], "\n"))
		}
	}
	return variables, nil
}

func (p *configParser) skip(chars string) { p.rest = strings.TrimLeft(p.rest, chars) }
func (p *configParser) skipLine()         { _, p.rest, _ = strings.Cut(p.rest, "\n") }

func (p *configParser) take(prefix string) (ok bool) {
	p.rest, ok = strings.CutPrefix(p.rest, prefix)
	return ok
}

// next returns the next byte. The end of the text reads as the end of a line.
func (p *configParser) next() byte {
	if p.rest == "" {
		return '\n'
	}
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

func (p *configParser) name() string {
	before := p.rest
	p.skip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-.")
	name := before[:len(before)-len(p.rest)]
	p.skip(" \t")
	return strings.ToLower(name)
}

func (p *configParser) section() (string, bool) {
	section := []byte(p.name())
	if p.take(`"`) {
		section = append(section, '.')
		for !p.take(`"`) {
			p.take(`\`)
			c := p.next()
			if c == '\n' {
				return "", false
			}
			section = append(section, c)
		}
	}
	return string(section), len(section) > 0 && p.take("]")
}

func (p *configParser) variable(section string) (variable, bool) {
	name := p.name()
	v := variable{key: section + "." + name, value: "true"}
	if name == "" || strings.Contains(name, ".") {
		return v, false
	}
	if !p.take("=") {
		return v, p.next() == '\n'
	}

	var ok bool
	v.value, ok = p.value()
	return v, ok
}

func (p *configParser) value() (string, bool) {
	var value []byte
	kept := 0 // value[kept:] is white space that may turn out to be trailing
	quoted := false

	for {
		c := p.next()
		switch {
		case c == '\n':
			return string(value[:kept]), !quoted
		case !quoted && (c == '#' || c == ';'):
			p.skipLine()
			return string(value[:kept]), true
		case !quoted && (c == ' ' || c == '\t' || c == '\r'):
			if len(value) > 0 {
				value = append(value, c)
			}
			continue
		case c == '"':
			quoted = !quoted
		case c != '\\':
			value = append(value, c)
		case p.rest != "" && !p.take("\n"):
			escape := strings.IndexByte(`ntb\"`, p.next())
			if escape < 0 {
				return "", false
			}
			value = append(value, "\n\t\b\\\""[escape])
		}
		kept = len(value)
	}
}
