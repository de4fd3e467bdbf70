package jinja

import (
	"fmt"
	"strings"
)

// Value is a value in a template. From outside the package it is nil, a bool,
// an int, a float64, a string, a *Dict, or something taken from a Dict.
// Templates can change no value but a namespace or a Dict.
type Value any

type (
	list  []Value
	tuple []Value
)

type namespace struct{ names map[string]Value }

// undefined stands for something missing. It can be passed on, tested and given
// a default; any other use is an error, for the reason that it holds.
type undefined struct {
	format string
	args   []any
}

func undefinedf(format string, args ...any) Value { return &undefined{format: format, args: args} }

// omitted is the value of a false "x if condition" with no else: undefined, but
// also false and empty.
type omitted struct{}

func isDefined(v Value) bool {
	switch v.(type) {
	case *undefined, omitted:
		return false
	}
	return true
}

// defined returns the bare v, unless it is an error to use it.
func defined(v Value) Value {
	if u, ok := v.(*undefined); ok {
		fail(u.format, u.args...)
	}
	return bare(v)
}

// kind names v's type for an error message.
func kind(v Value) string {
	switch defined(v).(type) {
	case nil:
		return "none"
	case bool:
		return "a boolean"
	case int:
		return "an integer"
	case float64:
		return "a float"
	case string:
		return "a string"
	case list:
		return "a list"
	case tuple:
		return "a tuple"
	case *Dict:
		return "a dict"
	case function:
		return "a function"
	case *namespace:
		return "a namespace"
	case *module:
		return "an imported template"
	case *blockSet:
		return "self"
	case *loop:
		return "a loop"
	}
	return "an undefined value"
}

func truth(v Value) bool {
	switch v := defined(v).(type) {
	case nil, omitted:
		return false
	case bool:
		return v
	case int:
		return v != 0
	case float64:
		return v != 0
	case string:
		return v != ""
	case list:
		return len(v) > 0
	case tuple:
		return len(v) > 0
	case *Dict:
		return len(v.entries) > 0
	}
	return true
}

func as[T any](v Value, want string) T {
	t, ok := bare(v).(T)
	if !ok {
		fail("expected %s, found %s", want, kind(v))
	}
	return t
}

func asText(v Value) string { return as[string](v, "a string") }

func isText(v Value) bool { return isA[string](bare(v)) }

func isNumber(v Value) bool {
	_, ok := number(v)
	return ok
}

func asInt(v Value) int {
	n, _ := number(v)
	return as[int](n, "an integer")
}

// items returns what a loop over v goes through. The caller must not change it.
func (r *run) items(v Value) list {
	var items list
	switch v := bare(v).(type) {
	case omitted:
	case list:
		items = v
	case tuple:
		items = list(v)
	case *Dict:
		for _, e := range v.entries {
			items = append(items, e.key)
		}
	case string:
		for char := range strings.SplitSeq(v, "") {
			items = append(items, char)
			checkItems(len(items))
		}
	default:
		fail("cannot loop over %s", kind(v))
	}

	r.charge(items)
	return items
}

// item is subject[key], and subject.key where that is not a method.
func (r *run) item(subject, key Value) Value {
	r.charge(key)
	name, named := defined(key).(string)
	r.read(name)

	var names map[string]Value
	switch v := defined(subject).(type) {
	case omitted:
		if r.lenient {
			return v
		}
		fail("cannot look inside %s", kind(v))
	case *Dict:
		if found, ok := v.find(r.identity(key)); ok {
			return found
		}
	case *blockSet:
		return v.member(name)
	case *namespace:
		names = v.names
	case *module:
		return v.member(name)
	case *loop:
		return v.attribute(name)
	case list:
		if i, ok := key.(int); ok {
			return r.orBlank(element(v, i))
		}
	case string, tuple:
		if i, ok := key.(int); ok {
			return markedLike(subject, element(r.items(v), i))
		}
		if pair, ok := v.(tuple); ok {
			if part, found := groupPart(pair, name); found {
				return part
			}
		}
	}

	if v, ok := names[name]; ok && named {
		return v
	}
	return r.orBlank(undefinedf("%s has no %s", kind(subject), r.describeKey(key)))
}

func (r *run) describeKey(key Value) string {
	if name, ok := key.(string); ok {
		return fmt.Sprintf("%.80q", name)
	}
	return "item " + r.text(key)
}

func element(items list, index int) Value {
	if index < -len(items) || index >= len(items) {
		return undefinedf("there is no item %d in a sequence of %d", index, len(items))
	}

	if index < 0 {
		index += len(items)
	}
	return items[index]
}

// loop is the variable of that name, for one pass.
type loop struct {
	items list
	index int
	depth int      // From 0.
	again function // Runs a recursive loop on other items; nil in any other loop.
	seen  *Value   // What changed was last given, in any pass.
}

func (l *loop) attribute(name string) Value {
	left := len(l.items) - l.index
	switch {
	case name == "index":
		return l.index + 1
	case name == "index0":
		return l.index
	case name == "revindex":
		return left
	case name == "revindex0":
		return left - 1
	case name == "first":
		return l.index == 0
	case name == "last":
		return left == 1
	case name == "length":
		return len(l.items)
	case name == "depth":
		return l.depth + 1
	case name == "depth0":
		return l.depth
	case name == "cycle":
		return function(func(_ *run, args arguments) Value {
			return element(args.positional, l.index%max(len(args.positional), 1))
		})
	case name == "changed":
		return function(func(r *run, args arguments) Value {
			isSame := r.equal(args.positional, *l.seen)
			*l.seen = args.positional
			return !isSame
		})
	case name == "previtem" && l.index > 0:
		return l.items[l.index-1]
	case name == "nextitem" && left > 1:
		return l.items[l.index+1]
	}
	return undefinedf("the loop has no %q", name)
}
