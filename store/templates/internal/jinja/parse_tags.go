package jinja

import (
	"slices"
	"strings"
)

// tag reads one statement, up to the "%}" of its last tag.
func (p *parser) tag(at position, ends []string) tag {
	name := p.name()
	switch name {
	case "if":
		return p.ifTag(at)
	case "for":
		return p.forTag(at)
	case "set":
		return p.setTag(at)
	case "with":
		return p.withTag(at)
	case "filter":
		return p.filterTag(at)
	case "macro":
		return p.macroTag(at)
	case "call":
		return p.callTag(at)
	case "block":
		return p.blockTag(at)
	case "extends":
		return p.extendsTag(at)
	case "include":
		return p.includeTag(at)
	case "import":
		return p.importTag(at)
	case "from":
		return p.fromTag(at)
	case "print":
		return printTag{value: p.expression()}
	case "autoescape":
		t := autoescapeTag{enabled: p.expression()}
		t.body, _ = p.scopedBody(at, "endautoescape")
		return t
	}

	if strings.HasPrefix(name, "end") || name == "else" || name == "elif" {
		if len(ends) == 0 {
			fail("{%% %s %%} has no opening tag", name)
		}
		fail("expected {%% %s %%}, found {%% %s %%}", ends[len(ends)-1], name)
	}
	fail("unsupported tag %q", name)
	return nil
}

func (p *parser) ifTag(at position) tag {
	defer p.inBranch(len(p.template.unknown))

	var t ifTag
	for end := "elif"; end != "endif"; {
		b := branch{condition: literal{true}}
		ends := []string{"endif"}
		if end == "elif" {
			b.condition = p.expressions(p.or)
			ends = []string{"elif", "else", "endif"}
		}

		p.accept(":")
		p.expect("%}")
		b.body, end = p.body(at, ends...)
		t = append(t, b)
	}
	return t
}

func (p *parser) forTag(at position) tag {
	t := forTag{to: p.targets(), condition: literal{true}}
	p.expect("in")
	t.items = p.expressions(p.or)
	if p.accept("if") {
		t.condition = p.expression()
	}

	t.recursive = p.accept("recursive")

	var end string
	if t.body, end = p.scopedBody(at, "else", "endfor"); end == "else" {
		t.empty, _ = p.scopedBody(at, "endfor")
	}
	return t
}

func (p *parser) target() string {
	name := p.name()
	if _, ok := constant(name); ok {
		fail("cannot assign to %s", name)
	}
	return name
}

func (p *parser) setTag(at position) tag {
	t := setTag{to: p.targets()}
	if t.to.parts == nil && p.accept(".") {
		t.attribute = p.name()
	}
	if p.accept("=") {
		t.value = p.expressions(p.expression)
		return t
	}

	captured := &capture{}
	t.value = p.placed(captured)
	for p.accept("|") {
		t.value = p.filter(t.value)
	}
	captured.body, _ = p.scopedBody(at, "endset")
	return t
}

func (p *parser) filterTag(at position) tag {
	captured := &capture{}
	value := p.filter(p.placed(captured))
	for p.accept("|") {
		value = p.filter(value)
	}

	captured.body, _ = p.scopedBody(at, "endfilter")
	return printTag{value: value, verbatim: true}
}

func (p *parser) withTag(at position) tag {
	var t withTag
	for !p.peek(0).is("%}") {
		if len(t.assignments) > 0 {
			p.expect(",")
		}

		to := p.targets()
		p.expect("=")
		t.assignments = append(t.assignments, setTag{to: to, value: p.expression()})
	}
	t.body, _ = p.scopedBody(at, "endwith")
	return t
}

func (p *parser) macroTag(at position) tag {
	definition := &macroDefinition{name: p.target()}
	p.expect("(")
	definition.parameters = p.parameters()
	p.macroBody(at, definition, "endmacro")
	return setTag{to: targets{name: definition.name}, value: definition}
}

func (p *parser) macroBody(at position, m *macroDefinition, end string) {
	before := map[string]int{"caller": p.uses["caller"], "varargs": p.uses["varargs"], "kwargs": p.uses["kwargs"]}
	m.body, _ = p.scopedBody(at, end)

	takes := func(name string) bool {
		return p.uses[name] > before[name] && !slices.ContainsFunc(m.parameters, func(b binding) bool { return b.name == name })
	}
	m.takesCaller = m.name != "caller" && takes("caller")
	m.takesVarargs = takes("varargs")
	m.takesKwargs = takes("kwargs")
}

func (p *parser) parameters() []binding {
	var parameters []binding
	p.commaSeparated(")", func() {
		b := binding{name: p.target()}
		if slices.ContainsFunc(parameters, func(other binding) bool { return other.name == b.name }) {
			fail("parameter %q is repeated", b.name)
		}

		if p.accept("=") {
			b.value = p.expression()
		} else if n := len(parameters); n > 0 && parameters[n-1].value != nil {
			fail("parameter %q needs a default, as the one before it has one", b.name)
		}

		parameters = append(parameters, b)
		checkNames(len(parameters))
	})
	return parameters
}

func (p *parser) callTag(at position) tag {
	caller := &macroDefinition{name: "caller"}
	if p.accept("(") {
		caller.parameters = p.parameters()
	}

	outer, _ := p.expression().(placed)
	c, ok := outer.expression.(call)
	if !ok {
		fail("{%% call %%} needs a call of a macro")
	}

	p.macroBody(at, caller, "endcall")
	c.named = append(c.named, binding{"caller", caller})
	return printTag{value: placed{at, c}, verbatim: true}
}

func (p *parser) blockTag(at position) tag {
	t := &blockTag{name: p.name(), scoped: p.accept("scoped"), required: p.accept("required")}
	if p.template.blocks[t.name] != nil {
		fail("block %q is defined twice", t.name)
	}

	p.template.blocks[t.name] = t
	t.body, _ = p.scopedBody(at, "endblock")
	p.accept(t.name)
	return t
}

func (p *parser) extendsTag(at position) tag {
	if p.scopes > 0 {
		fail("{%% extends %%} must be at the top level")
	}

	t := extendsTag{p.expression()}
	if ref := p.refer(at, t.name, false); p.depth == 1 {
		p.template.parent = ref
	}
	return t
}

func (p *parser) includeTag(at position) tag {
	t := includeTag{name: p.expression(), optional: p.accept("ignore", "missing")}
	t.withContext = p.contextClause(true)
	p.refer(at, t.name, t.optional)
	return t
}

func (p *parser) importTag(at position) tag {
	t := importTag{name: p.expression()}
	p.refer(at, t.name, false)
	p.expect("as")
	t.alias = p.target()
	t.withContext = p.contextClause(false)
	return t
}

func (p *parser) fromTag(at position) tag {
	t := importTag{name: p.expression()}
	p.refer(at, t.name, false)
	p.expect("import")

	for more := true; more; more = p.accept(",") && !p.peek(1).is("context") {
		name := p.target()
		if strings.HasPrefix(name, "_") {
			fail("%q cannot be imported: it starts with an underscore", name)
		}

		alias := name
		if p.accept("as") {
			alias = p.target()
		}
		t.members = append(t.members, importedName{name, alias})
		checkNames(len(t.members))
	}

	t.withContext = p.contextClause(false)
	return t
}

func (p *parser) contextClause(byDefault bool) bool {
	switch {
	case p.accept("with", "context"):
		return true
	case p.accept("without", "context"):
		return false
	}
	return byDefault
}

// refer records a template's name for [Environment.Check], if it is a literal.
func (p *parser) refer(at position, name expression, optional bool) *reference {
	outer, _ := name.(placed)
	inner, _ := outer.expression.(literal)
	text, ok := inner.value.(string)
	if !ok {
		return nil
	}

	ref := reference{at: at, name: text, optional: optional}
	p.template.references = append(p.template.references, ref)
	return &ref
}
