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

// printTag is {{ ... }}, or else is verbatim: literal text, {% call %} or {% filter %}.
type printTag struct {
	value    expression
	verbatim bool
}

func (t printTag) run(f *frame) {
	switch {
	case f.discards():
	case f.escapes && !t.verbatim:
		f.write(f.escaped(t.value.eval(f)))
	default:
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
	to               targets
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
		return f.marked(inner.out.String())
	}
}

func (t forTag) runOver(f *frame, all Value, depth int) {
	var items list
	trial := f.inner()
	for _, item := range f.items(all) {
		f.step(1)
		trial.assign(t.to, item)
		if truth(t.condition.eval(trial)) {
			items = append(items, item)
		}
	}

	var seen Value
	for i, item := range items {
		pass := f.inner()
		pass.assign(t.to, item)
		for _, name := range t.to.names() {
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
	to        targets
	attribute string
	value     expression
}

func (t setTag) run(f *frame) {
	value := t.value.eval(f)
	if t.attribute == "" {
		f.assign(t.to, value)
		return
	}

	target, ok := f.lookup(t.to.name).(*namespace)
	if !ok {
		fail("cannot set %s.%s: %[1]s is not a namespace()", t.to.name, t.attribute)
	}
	f.charge(t.attribute)
	target.names[t.attribute] = value
}

type withTag struct {
	assignments []setTag
	body        body
}

func (t withTag) run(f *frame) {
	inner := f.inner()
	for _, a := range t.assignments {
		inner.assign(a.to, a.value.eval(f))
	}
	t.body.run(inner)
}

type blockTag struct {
	name     string
	scoped   bool
	required bool
	body     body
}

func (t *blockTag) run(f *frame) {
	if f.discards() {
		return
	}

	outer := f.page.shared
	if t.scoped {
		outer = f.scope
	}
	if t.required && len(f.page.blocks[t.name]) == 1 {
		fail("block %q is required, and no template fills it", t.name)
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
		return f.marked(f.block(definitions[1:], outer))
	}))

	return inner.capture(definitions[0].body)
}

// blockSet is the variable self, which has a function for each block.
type blockSet struct{ frame *frame }

func (b *blockSet) member(name string) Value {
	f := b.frame
	definitions := f.page.blocks[name]
	if definitions == nil {
		return undefinedf("there is no block %.80q", name)
	}

	return function(func(_ *run, args arguments) Value {
		args.bind()
		return f.marked(f.block(definitions, f.page.shared))
	})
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
	if included := f.findFirst(t.name.eval(f), t.optional); included != nil {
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
		f.assign(targets{name: t.alias}, m)
	}
	for _, member := range t.members {
		f.assign(targets{name: member.alias}, m.member(member.name))
	}
}
