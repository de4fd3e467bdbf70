package jinja

import (
	"math/rand/v2"
	"strings"
)

// run is the state of one call of Render or Check.
type run struct {
	env       Environment
	templates map[string]*template
	globals   *scope
	at        position

	steps, work, depth, operators int

	// autoescape is on while an autoescape tag runs, also in the macros that it calls.
	autoescape bool
	random     *rand.Rand

	standIns []string // See RenderWithStandIns.
	lenient  bool     // One of them has been read.
}

func newRun(env Environment) *run {
	return &run{env: env, templates: map[string]*template{}, globals: &scope{names: globals()}}
}

type scope struct {
	names  map[string]Value
	parent *scope

	isTopLevel bool            // Its parent has a copy of each name, for the blocks.
	borrowed   map[string]bool // See borrow.
}

func (s *scope) set(name string, v Value) {
	if s.names == nil {
		s.names = map[string]Value{}
	}
	s.names[name] = v
	delete(s.borrowed, name)
}

// page is what a template shares with the templates that it extends.
type page struct {
	// shared holds what any of them assigns at its top level. Blocks see it.
	shared *scope
	// blocks lists the definitions of each block, the child's first.
	blocks map[string][]*blockTag
	// parent is the template to run when the current one ends.
	parent *template
	// generations counts the templates extended so far.
	generations int
	out         *strings.Builder
}

// frame is where a tag or an expression runs.
type frame struct {
	*run
	page  *page
	scope *scope
	out   *strings.Builder
	// topLevel is set outside every tag that has variables of its own.
	topLevel bool
	// escapes is set in the text between the autoescape tags themselves.
	escapes bool
}

// render runs a template and those it extends, and returns what they assigned.
func (r *run) render(t *template, outer *scope, out *strings.Builder) *scope {
	defer r.nest()()
	defer r.setAutoescape(false)()
	p := &page{shared: &scope{parent: outer}, blocks: map[string][]*blockTag{}, parent: t, out: out}
	p.addBlocks(r, t)

	for p.parent != nil {
		t = p.parent
		p.parent = nil
		t.body.run(&frame{run: r, page: p, scope: &scope{parent: p.shared, isTopLevel: true}, out: out, topLevel: true})
	}
	return p.shared
}

func (p *page) addBlocks(r *run, t *template) {
	r.step(len(t.blocks))
	for name, block := range t.blocks {
		p.blocks[name] = append(p.blocks[name], block)
	}
}

// inner returns a frame whose assignments end with it.
func (f *frame) inner() *frame {
	return &frame{run: f.run, page: f.page, scope: &scope{parent: f.scope}, out: f.out, escapes: f.escapes}
}

// discards reports whether output is dropped, as it is outside blocks after an extends tag.
func (f *frame) discards() bool {
	return f.page.parent != nil && f.out == f.page.out
}

func (f *frame) write(text string) {
	if f.out.Len()+len(text) > maxTextBytes {
		fail("the output is longer than %d MiB", maxTextBytes>>20)
	}
	f.spend(len(text))
	f.out.WriteString(text)
}

// capture runs b in f, which must be a frame of its own, and returns the output.
func (f *frame) capture(b body) string {
	f.out = &strings.Builder{}
	b.run(f)
	return f.out.String()
}

func (f *frame) lookup(name string) Value {
	f.read(name)
	for s := f.scope; s != nil; s = s.parent {
		f.spend(len(name) + bytesPerItem)
		if v, ok := s.names[name]; ok {
			return v
		}
	}

	if name == "self" {
		return &blockSet{frame: f}
	}
	return undefinedf("%q is undefined", name)
}
