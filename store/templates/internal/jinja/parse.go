package jinja

import (
	"slices"
	"strconv"
)

type template struct {
	file       string
	body       body
	blocks     map[string]*blockTag
	references []reference
	parent     *reference // what it always extends, if that is a literal

	unknown []unknownName // in branches, where they are faults only if they run
	probes  bool          // it asks which filters or tests exist
}

// unknownName is the use of a filter or a test that does not exist.
type unknownName struct {
	at         position
	kind, name string
	isInBranch bool
}

func (u unknownName) fail(at *position) {
	*at = u.at
	fail("unsupported %s %q", u.kind, u.name)
}

// unknownFilter notes a name, and returns the filter that fails in its place.
func (p *parser) unknownFilter(kind, name string) filter {
	u := unknownName{at: *p.at, kind: kind, name: name}
	p.template.unknown = append(p.template.unknown, u)
	checkNames(len(p.template.unknown))
	return func(r *run, _ Value, _ arguments) Value {
		u.fail(&r.at)
		return nil
	}
}

// inBranch marks the unknown names that follow the first so many.
func (p *parser) inBranch(before int) {
	for i := before; i < len(p.template.unknown); i++ {
		p.template.unknown[i].isInBranch = true
	}
}

// reference is a template named by a string literal in another.
type reference struct {
	at       position
	name     string
	optional bool
}

type parser struct {
	tokens   []token
	at       *position // follows the last token taken
	template *template
	depth    int
	scopes   int            // enclosing tags that have variables of their own
	uses     map[string]int // of each variable so far
}

// parse reads a template. It moves *at as it goes, so that a fault has its place.
func parse(source Source, at *position) *template {
	*at = position{file: source.File, line: 1}
	if len(source.Text) > maxTemplateBytes {
		fail("the template is longer than %d MiB", maxTemplateBytes>>20)
	}

	t := &template{file: source.File, blocks: map[string]*blockTag{}}
	p := &parser{tokens: lex(source.Text, at), at: at, template: t, uses: map[string]int{}}
	t.body, _ = p.body(*at)

	for _, u := range t.unknown {
		if !u.isInBranch {
			u.fail(at)
		}
	}
	return t
}

func (p *parser) peek(ahead int) token { return p.tokens[min(ahead, len(p.tokens)-1)] }

func (p *parser) next() token {
	t := p.tokens[0]
	if t.kind != tokenEnd {
		p.tokens = p.tokens[1:]
	}
	p.at.line = t.line
	return t
}

// is reports whether the token is one of the given keywords or symbols.
func (t token) is(words ...string) bool {
	return (t.kind == tokenName || t.kind == tokenSymbol) && slices.Contains(words, t.text)
}

func (t token) String() string {
	if t.kind == tokenEnd {
		return "the end of the template"
	}
	return strconv.Quote(t.text)
}

// accept takes the given run of keywords and symbols, if all of it comes next.
func (p *parser) accept(words ...string) bool {
	for i, word := range words {
		if !p.peek(i).is(word) {
			return false
		}
	}

	for range words {
		p.next()
	}
	return true
}

func (p *parser) expect(word string) {
	if t := p.next(); !t.is(word) {
		fail("expected %q, found %s", word, t)
	}
}

func (p *parser) name() string {
	t := p.next()
	if t.kind != tokenName {
		fail("expected a name, found %s", t)
	}
	return t.text
}

// commaSeparated calls item for each element up to and including the closing bracket.
func (p *parser) commaSeparated(closing string, item func()) {
	for !p.accept(closing) {
		item()
		if !p.accept(",") {
			p.expect(closing)
			return
		}
	}
}

func (p *parser) nest() func() {
	p.depth++
	checkNesting(p.depth)
	return func() { p.depth-- }
}

// body reads up to and including the name of one of the end tags, which it
// returns. With no end tags it reads to the end of the template.
func (p *parser) body(opened position, ends ...string) (body, string) {
	defer p.nest()()

	var b body
	for {
		t := p.next()
		at := *p.at
		switch {
		case t.kind == tokenEnd && len(ends) == 0:
			return b, ""
		case t.kind == tokenEnd:
			*p.at = opened
			fail("the tag is not closed with {%% %s %%}", ends[len(ends)-1])
		case t.kind == tokenText:
			b = append(b, placedTag{at, printTag{value: literal{t.text}, verbatim: true}})
		case t.is("{{"):
			b = append(b, placedTag{at, printTag{value: p.expressions(p.expression)}})
			p.expect("}}")
		case p.peek(0).is(ends...):
			return b, p.name()
		default:
			b = append(b, placedTag{at, p.tag(at, ends)})
			p.expect("%}")
		}
	}
}

// scopedBody ends the opening tag and reads a body that has its own variables.
func (p *parser) scopedBody(opened position, ends ...string) (body, string) {
	p.accept(":")
	p.expect("%}")
	p.scopes++
	defer func() { p.scopes-- }()
	return p.body(opened, ends...)
}
