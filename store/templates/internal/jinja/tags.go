package jinja

import "strings"

type tag interface{ run(*frame) }

type placedTag struct {
	at position
	tag
}

type body []placedTag

func (b body) run(f *frame) {
	from := f.at
	for _, t := range b {
		f.at = t.at
		f.step(1)
		t.run(f)
	}
	f.at = from
}

// printTag is literal text, {{ ... }} or {% call %}.
type printTag struct{ value expression }

func (t printTag) run(f *frame) {
	if !f.discards() {
		f.write(f.text(t.value.eval(f)))
	}
}

type branch struct {
	condition expression
	body      body
}

type ifTag []branch

func (t ifTag) run(f *frame) {
	for _, b := range t {
		if truth(b.condition.eval(f)) {
			b.body.run(f)
			return
		}
	}
}

type forTag struct {
	names            []string
	items, condition expression
	body, empty      body
	recursive        bool
}

func (t forTag) run(f *frame) {
	t.runOver(f, t.items.eval(f), 0)
}

// again returns what loop(items) calls in a recursive loop.
func (t forTag) again(f *frame, depth int) function {
	if !t.recursive {
		return nil
	}

	return func(_ *run, args arguments) Value {
		defer f.nest()()
		inner := f.inner()
		inner.out = &strings.Builder{}
		t.runOver(inner, args.bind(required("items"))[0], depth+1)
		return inner.out.String()
	}
}

func (t forTag) runOver(f *frame, all Value, depth int) {
	var items list
	trial := f.inner()
	for _, item := range f.items(all) {
		f.step(1)
		trial.assign(t.names, item)
		if truth(t.condition.eval(trial)) {
			items = append(items, item)
		}
	}

	var seen Value
	for i, item := range items {
		pass := f.inner()
		pass.assign(t.names, item)
		for _, name := range t.names {
			pass.scope.borrow(name)
		}
		pass.scope.set("loop", &loop{items: items, index: i, depth: depth, again: t.again(f, depth), seen: &seen})
		t.body.run(pass)
	}

	if len(items) == 0 {
		t.empty.run(f.inner())
	}
}

// setTag is {% set %} in both its forms, and {% macro %}.
type setTag struct {
	names     []string
	attribute string
	value     expression
}

func (t setTag) run(f *frame) {
	value := t.value.eval(f)
	if t.attribute == "" {
		f.assign(t.names, value)
		return
	}

	target, ok := f.lookup(t.names[0]).(*namespace)
	if !ok {
		fail("cannot set %s.%s: %[1]s is not a namespace()", t.names[0], t.attribute)
	}
	f.charge(t.attribute)
	target.names[t.attribute] = value
}

type withTag struct {
	bindings []binding
	body     body
}

func (t withTag) run(f *frame) {
	inner := f.inner()
	for _, b := range t.bindings {
		inner.assign([]string{b.name}, b.value.eval(f))
	}
	t.body.run(inner)
}

type blockTag struct {
	name   string
	scoped bool
	body   body
}

func (t *blockTag) run(f *frame) {
	if f.discards() {
		return
	}

	outer := f.page.shared
	if t.scoped {
		outer = f.scope
	}
	f.write(f.block(f.page.blocks[t.name], outer))
}

// block renders the first of a block's definitions; super() renders the next.
func (f *frame) block(definitions []*blockTag, outer *scope) string {
	defer f.nest()()
	inner := &frame{run: f.run, page: f.page, scope: &scope{parent: outer}}
	inner.scope.set("super", function(func(_ *run, args arguments) Value {
		args.bind()
		if len(definitions) == 1 {
			fail("block %q has no parent block", definitions[0].name)
		}
		return f.block(definitions[1:], outer)
	}))

	return inner.capture(definitions[0].body)
}

type extendsTag struct{ name expression }

func (t extendsTag) run(f *frame) {
	if f.page.parent != nil {
		fail("the template extends more than one other")
	}

	f.page.generations++
	checkNesting(f.page.generations)
	f.page.parent = f.load(asText(t.name.eval(f)))
	f.page.addBlocks(f.run, f.page.parent)
}

type includeTag struct {
	name                  expression
	optional, withContext bool
}

func (t includeTag) run(f *frame) {
	if included := f.find(asText(t.name.eval(f)), t.optional); included != nil {
		var out strings.Builder
		f.render(included, f.visible(t.withContext), &out)
		f.write(out.String())
	}
}

// visible is the scope that an included or imported template starts from.
func (f *frame) visible(withContext bool) *scope {
	if withContext {
		return f.scope
	}
	return f.globals
}

type importedName struct{ name, alias string }

// importTag is {% import ... as alias %} or {% from ... import members %}.
type importTag struct {
	name        expression
	alias       string
	members     []importedName
	withContext bool
}

func (t importTag) run(f *frame) {
	imported := f.load(asText(t.name.eval(f)))
	assigned := f.render(imported, f.visible(t.withContext), &strings.Builder{})
	m := &module{file: imported.file, names: assigned.names}

	if t.alias != "" {
		f.assign([]string{t.alias}, m)
	}
	for _, member := range t.members {
		f.assign([]string{member.alias}, m.member(member.name))
	}
}
