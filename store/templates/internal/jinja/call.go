package jinja

import (
	"slices"
	"strings"
)

// function is anything that a template can call: a macro, a method or a global.
type function func(*run, arguments) Value

// filter is a filter or a test.
type filter func(r *run, subject Value, args arguments) Value

// binding is a named argument, or a parameter and its default (nil if it has none).
type binding struct {
	name  string
	value expression
}

type argumentList struct {
	positional []expression
	named      []binding

	// These follow * and **, or are nil.
	morePositional, moreNamed expression
}

func (l argumentList) values(f *frame, callee string) arguments {
	args := arguments{callee: callee, positional: f.evalAll(l.positional)}
	if l.morePositional != nil {
		args.positional = append(args.positional, f.items(l.morePositional.eval(f))...)
	}

	for _, b := range l.named {
		f.charge(b.name)
		args.named.Set(b.name, b.value.eval(f))
	}
	if l.moreNamed == nil {
		return args
	}

	for _, e := range f.pairsOf(as[*Dict](l.moreNamed.eval(f), "a dict after **")) {
		name := asText(e.key)
		if _, isGiven := args.named.Get(name); isGiven {
			fail("%s is given %.80q twice", callee, name)
		}
		args.named.Set(name, e.value)
	}
	return args
}

type arguments struct {
	callee     string
	positional list
	named      Dict
}

type parameter struct {
	name     string
	fallback Value
	required bool
}

func required(name string) parameter { return parameter{name: name, required: true} }

func optional(name string, fallback Value) parameter {
	return parameter{name: name, fallback: fallback}
}

// bind returns a value for each parameter. No argument may be left over.
func (a arguments) bind(parameters ...parameter) list {
	if len(a.positional) > len(parameters) {
		fail("%s takes at most %d arguments, not %d", a.callee, len(parameters), len(a.positional))
	}

	for name := range a.named.All() {
		i := slices.IndexFunc(parameters, func(p parameter) bool { return p.name == name })
		if i < 0 {
			fail("%s has no argument %q", a.callee, name)
		}
		if i < len(a.positional) {
			fail("%s is given %q twice", a.callee, name)
		}
	}

	values := slices.Clone(a.positional)
	for _, p := range parameters[len(values):] {
		v, given := a.named.Get(p.name)
		if !given && p.required {
			fail("%s needs the argument %q", a.callee, p.name)
		}
		if !given {
			v = p.fallback
		}
		values = append(values, v)
	}
	return values
}

type call struct {
	callee expression
	argumentList
}

func (e call) eval(f *frame) Value {
	callee := defined(e.calleeIn(f))
	if l, isLoop := callee.(*loop); isLoop && l.again != nil {
		callee = l.again
	}
	fn, ok := callee.(function)
	if !ok {
		fail("cannot call %s", kind(callee))
	}

	name := "the function"
	outer, _ := e.callee.(placed)
	switch inner := outer.expression.(type) {
	case variable:
		name = string(inner)
	case attribute:
		name = inner.name
	}
	return fn(f.run, e.values(f, name))
}

// calleeIn evaluates what is called. In a lenient run that may be a method of a blank.
func (e call) calleeIn(f *frame) Value {
	callee := e.callee.eval(f)
	outer, _ := e.callee.(placed)
	if a, isMethod := outer.expression.(attribute); isMethod && isA[omitted](callee) {
		if m := f.blankMethod(a.name); m != nil {
			return m
		}
	}
	return callee
}

// application is the use of a filter or a test.
type application struct {
	name     string
	function filter
	subject  expression
	argumentList
}

func (e application) eval(f *frame) Value {
	subject := e.subject.eval(f)
	args := e.values(f, e.name)
	if !f.lenient {
		return e.function(f.run, subject, args)
	}

	apply := func() Value { return f.orBlank(e.function(f.run, subject, args)) }
	return f.onBlanks(apply, slices.Concat(list{subject}, args.positional)...)
}

// macroDefinition is a macro, or the body of a call tag. Its value is a
// function that sees the variables of the place where it was defined.
type macroDefinition struct {
	name       string
	parameters []binding
	body       body

	// A macro takes a caller, or arguments beyond its parameters, if its body uses the name for them.
	takesCaller, takesVarargs, takesKwargs bool
}

func (m *macroDefinition) eval(f *frame) Value {
	return function(func(_ *run, args arguments) Value {
		defer f.nest()()
		inner := f.inner()
		m.bind(inner, args)
		return f.marked(inner.capture(m.body))
	})
}

// notGiven marks a macro's parameter that has no argument.
type notGiven struct{}

func (m *macroDefinition) bind(f *frame, args arguments) {
	declared := m.parameters
	if m.takesCaller {
		declared = append(slices.Clip(declared), binding{name: "caller"})
	}
	args = m.takeExtras(f, declared, args)

	isCaller := func(b binding) bool { return b.name == "caller" }
	if _, given := args.named.Get("caller"); given && !slices.ContainsFunc(declared, isCaller) {
		fail("macro %s does not use caller()", m.name)
	}

	parameters := make([]parameter, len(declared))
	for i, b := range declared {
		f.charge(b.name)
		parameters[i] = optional(b.name, notGiven{})
	}

	for i, v := range args.bind(parameters...) {
		b := declared[i]
		if _, absent := v.(notGiven); absent && b.value != nil {
			v = b.value.eval(f)
		} else if absent {
			v = undefinedf("%q was not given to macro %s", b.name, m.name)
		}
		f.scope.set(b.name, v)
		f.scope.borrow(b.name)
	}
}

// takeExtras puts in varargs and kwargs the arguments that have no parameter, and returns the rest.
func (m *macroDefinition) takeExtras(f *frame, declared []binding, args arguments) arguments {
	filled := min(len(args.positional), len(m.parameters))
	if m.takesVarargs {
		f.scope.set("varargs", tuple(args.positional[filled:]))
		args.positional = args.positional[:filled]
	}
	if !m.takesKwargs {
		return args
	}

	var extras, rest Dict
	for name, v := range args.named.All() {
		if slices.ContainsFunc(declared[filled:], func(b binding) bool { return b.name == name }) {
			rest.Set(name, v)
		} else {
			extras.Set(name, v)
		}
	}
	f.scope.set("kwargs", &extras)
	args.named = rest
	return args
}

// module is an imported template.
type module struct {
	file  string
	names map[string]Value
}

func (m *module) member(name string) Value {
	if v, ok := m.names[name]; ok && !strings.HasPrefix(name, "_") {
		return v
	}
	return undefinedf("%s does not define %q", m.file, name)
}
