package jinja

import "slices"

// targets is what a value is assigned to: a name, or parts that take its items.
type targets struct {
	name  string
	parts []targets
}

func (p *parser) targets() targets {
	defer p.nest()()
	one := func() targets {
		if !p.accept("(") {
			return targets{name: p.target()}
		}
		inner := p.targets()
		p.expect(")")
		return inner
	}

	first := one()
	if !p.peek(0).is(",") {
		return first
	}

	all := targets{parts: []targets{first}}
	for p.accept(",") && !p.peek(0).is(")") {
		all.parts = append(all.parts, one())
	}
	checkNames(len(all.names()))
	return all
}

func (t targets) names() []string {
	if t.parts == nil {
		return []string{t.name}
	}

	var names []string
	for _, part := range t.parts {
		names = append(names, part.names()...)
	}
	return names
}

// assign gives v to one name, or its items to several.
func (f *frame) assign(to targets, v Value) {
	if to.parts == nil {
		f.spend(len(to.name) + bytesPerItem)
		f.scope.set(to.name, v)
		if f.topLevel {
			f.page.shared.set(to.name, v)
		}
		return
	}

	var values list
	if f.lenient && (isA[omitted](v) || isText(v)) {
		values = append(list{v}, slices.Repeat(list{omitted{}}, len(to.parts)-1)...) // A placeholder stands for the first.
	} else {
		values = f.items(v)
	}
	if len(values) != len(to.parts) {
		fail("cannot assign %d values to %d names", len(values), len(to.parts))
	}

	for i, part := range to.parts {
		f.assign(part, values[i])
	}
}
