package jinja

import (
	"maps"
	"slices"
	"strings"
)

// RenderWithStandIns is Render for a template that was written for values that are
// never empty, and is given empty ones under some names. These lead it into
// fallbacks that its author never saw run. So once it has read one of them, a key
// that is missing is blank, and so is whatever cannot be worked out from a blank.
func (env Environment) RenderWithStandIns(name string, variables *Dict, standIns []string) (text string, err error) {
	r := newRun(env)
	r.standIns = standIns
	defer r.at.catch(&err)

	var out strings.Builder
	r.render(r.load(name), &scope{names: maps.Collect(variables.All()), parent: r.globals}, &out)
	return out.String(), nil
}

// read notes that the template has read a name or a key.
func (r *run) read(name string) {
	r.lenient = r.lenient || slices.Contains(r.standIns, name)
}

// orBlank returns v, or a blank in place of something missing if the run is lenient.
func (r *run) orBlank(v Value) Value {
	if r.lenient && isA[*undefined](v) {
		return omitted{}
	}
	return v
}

// onBlanks returns what work gives. If a lenient run has a blank among the
// operands, and work fails, it returns a blank. A limit stops the next step anyway.
func (r *run) onBlanks(work func() Value, operands ...Value) (v Value) {
	if !r.lenient || !slices.ContainsFunc(operands, isA[omitted]) {
		return work()
	}

	if r.attempt(func() { v = work() }) != nil {
		return omitted{}
	}
	return v
}

func (r *run) attempt(work func()) (err error) {
	defer r.at.catch(&err)
	work()
	return nil
}

// blankMethod returns the method that a lenient run calls on a blank, or on a
// placeholder that is text where a dict was meant. It returns nil if there is none.
func (r *run) blankMethod(name string) function {
	switch {
	case !r.lenient:
		return nil
	case name == "get":
		return func(_ *run, args arguments) Value {
			return args.bind(required("key"), optional("default", omitted{}))[1]
		}
	case dictMethod(name) != nil:
		return method(&Dict{}, name)
	}
	return method("", name)
}
