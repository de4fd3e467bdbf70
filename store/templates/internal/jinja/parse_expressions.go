package jinja

import (
	"slices"
	"strconv"
	"strings"
)

func (p *parser) placed(e expression) expression { return placed{*p.at, e} }

// expressions reads one item, or a tuple of them with no brackets.
func (p *parser) expressions(item func() expression) expression {
	first := item()
	if !p.peek(0).is(",") {
		return first
	}

	items := tupleLiteral{first}
	for p.accept(",") && !p.peek(0).is(")", "}}", "%}") {
		items = append(items, item())
	}
	return p.placed(items)
}

// expression and the functions after it go from the loosest operator to the tightest.
func (p *parser) expression() expression {
	defer p.nest()()
	unknown := len(p.template.unknown)
	e := p.or()
	for p.accept("if") {
		at := *p.at
		c := conditional{then: e, condition: p.or(), otherwise: literal{omitted{}}}
		if p.accept("else") {
			c.otherwise = p.expression()
		}
		e = placed{at, c}
		p.inBranch(unknown)
	}
	return e
}

func (p *parser) or() expression { return p.binary(p.and, "or") }

func (p *parser) and() expression { return p.binary(p.not, "and") }

func (p *parser) not() expression {
	if !p.accept("not") {
		return p.comparison()
	}
	defer p.nest()()
	return p.placed(unary{"not", p.not()})
}

func (p *parser) comparison() expression {
	c := comparison{first: p.sum()}
	for {
		switch {
		case p.peek(0).is("==", "!=", "<", "<=", ">", ">=", "in"):
			c.links = append(c.links, link{p.next().text, p.sum()})
		case p.accept("not", "in"):
			c.links = append(c.links, link{"not in", p.sum()})
		case len(c.links) == 0:
			return c.first
		default:
			return p.placed(c)
		}
	}
}

func (p *parser) sum() expression { return p.binary(p.concatenation, "+", "-") }

func (p *parser) concatenation() expression { return p.binary(p.term, "~") }

func (p *parser) term() expression { return p.binary(p.power, "*", "/", "//", "%") }

func (p *parser) power() expression { return p.binary(p.filtered, "**") }

func (p *parser) binary(operand func() expression, operators ...string) expression {
	e := operand()
	for p.peek(0).is(operators...) {
		operator := p.next().text
		at := *p.at
		e = placed{at, binary{operator: operator, left: e, right: operand()}}
	}
	return e
}

func (p *parser) filtered() expression {
	e := p.signed()
	for {
		switch {
		case p.accept("|"):
			e = p.filter(e)
		case p.accept("is", "not"):
			e = p.placed(unary{"not", p.test(e)})
		case p.accept("is"):
			e = p.test(e)
		case p.accept("("):
			at := *p.at
			e = placed{at, call{e, p.arguments()}}
		default:
			return e
		}
	}
}

func (p *parser) filter(subject expression) expression {
	name := p.name()
	at := *p.at
	a := application{name: name, function: findFilter(name), subject: subject}
	if a.function == nil {
		a.function = p.unknownFilter("filter", name)
	}
	if p.accept("(") {
		a.argumentList = p.arguments()
	}
	return placed{at, a}
}

func (p *parser) test(subject expression) expression {
	name := p.name()
	at := *p.at
	a := application{name: name, function: findTest(name), subject: subject}
	if a.function == nil {
		a.function = p.unknownFilter("test", name)
	}
	p.template.probes = p.template.probes || name == "filter" || name == "test"

	next := p.peek(0)
	isOperand := next.kind != tokenSymbol && !next.is("else", "or", "and")
	if p.accept("(") {
		a.argumentList = p.arguments()
	} else if isOperand || next.is("[", "{") {
		a.positional = []expression{p.postfix()}
	}
	return placed{at, a}
}

func (p *parser) signed() expression {
	if !p.peek(0).is("-", "+") {
		return p.postfix()
	}
	defer p.nest()()
	return p.placed(unary{p.next().text, p.signed()})
}

func (p *parser) postfix() expression {
	e := p.placed(p.primary())
	for {
		switch {
		case p.accept("."):
			if p.peek(0).kind == tokenNumber {
				e = p.placed(subscript{e, p.primary()})
			} else {
				e = p.placed(attribute{e, p.name()})
			}
		case p.accept("["):
			e = p.placed(p.subscript(e))
		case p.accept("("):
			at := *p.at
			e = placed{at, call{e, p.arguments()}}
		default:
			return e
		}
	}
}

func (p *parser) subscript(subject expression) expression {
	defer p.nest()()
	s := slice{subject: subject, start: literal{}, end: literal{}, step: literal{}}

	if !p.accept(":") {
		s.start = p.expressions(p.expression)
		if p.accept("]") {
			return subscript{subject, s.start}
		}
		p.expect(":")
	}

	if !p.peek(0).is("]", ":") {
		s.end = p.expression()
	}
	if p.accept(":") && !p.peek(0).is("]") {
		s.step = p.expression()
	}
	p.expect("]")
	return s
}

func (p *parser) arguments() argumentList {
	var a argumentList
	p.commaSeparated(")", func() {
		switch {
		case a.moreNamed != nil:
			fail("an argument follows the one with **")
		case p.accept("**"):
			a.moreNamed = p.expression()
			return
		case a.morePositional == nil && p.accept("*"):
			a.morePositional = p.expression()
			return
		}

		if !p.peek(1).is("=") {
			if len(a.named) > 0 || a.morePositional != nil {
				fail("an argument without a name follows a named one, or one with *")
			}
			a.positional = append(a.positional, p.expression())
			return
		}

		name := p.name()
		if slices.ContainsFunc(a.named, func(b binding) bool { return b.name == name }) {
			fail("argument %q is repeated", name)
		}
		p.expect("=")
		a.named = append(a.named, binding{name, p.expression()})
		checkNames(len(a.named))
	})
	return a
}

func (p *parser) primary() expression {
	t := p.next()
	switch {
	case t.kind == tokenName:
		if value, ok := constant(t.text); ok {
			return literal{value}
		}
		p.uses[t.text]++
		return variable(t.text)
	case t.kind == tokenString:
		parts := []string{t.text}
		for p.peek(0).kind == tokenString {
			parts = append(parts, p.next().text)
		}
		return literal{strings.Join(parts, "")}
	case t.kind == tokenNumber:
		return literal{numberLiteral(t.text)}
	case t.is("("):
		if p.accept(")") {
			return tupleLiteral{}
		}
		e := p.expressions(p.expression)
		p.expect(")")
		return e
	case t.is("["):
		var items listLiteral
		p.commaSeparated("]", func() { items = append(items, p.expression()) })
		return items
	case t.is("{"):
		return p.dict()
	}
	fail("expected an expression, found %s", t)
	return nil
}

func (p *parser) dict() expression {
	var pairs dictLiteral
	p.commaSeparated("}", func() {
		key := p.expression()
		p.expect(":")
		pairs = append(pairs, [2]expression{key, p.expression()})
	})
	return pairs
}

func constant(name string) (Value, bool) {
	switch name {
	case "true", "True":
		return true, true
	case "false", "False":
		return false, true
	}
	return nil, name == "none" || name == "None"
}

func numberLiteral(text string) Value {
	digits := strings.ReplaceAll(text, "_", "")
	if hasBasePrefix(digits) {
		if n, err := strconv.ParseInt(digits, 0, 0); err == nil {
			return int(n)
		}
	} else if strings.ContainsAny(digits, ".eE") {
		if f, err := strconv.ParseFloat(digits, 64); err == nil {
			return f
		}
	} else if n, err := strconv.Atoi(digits); err == nil {
		return n
	}
	fail("the number %s is out of range", text)
	return nil
}
