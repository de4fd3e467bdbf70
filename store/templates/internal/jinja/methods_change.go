package jinja

import "slices"

// listMethod returns a method of the list that holder gave, or nil. A list is never
// changed: append and extend put a longer one where that one was found.
func (f *frame) listMethod(holder expression, items list, name string) function {
	if name != "append" && name != "extend" {
		return nil
	}

	return func(r *run, args arguments) Value {
		added := args.bind(required("item"))
		if name == "extend" {
			added = r.items(added[0])
		}

		longer := slices.Concat(items, added)
		r.charge(longer)
		f.replace(holder, longer)
		return nil
	}
}

// replace gives a new value to the variable, attribute or key that an expression reads.
func (f *frame) replace(holder expression, v Value) {
	outer, _ := holder.(placed)
	switch e := outer.expression.(type) {
	case variable:
		f.scope.replace(string(e), v)
	case attribute:
		setKey(e.subject.eval(f), e.name, v)
	case subscript:
		setKey(e.subject.eval(f), asKey(e.key.eval(f)), v)
	default:
		fail("only a list in a variable, a dict or a namespace can be added to")
	}
}

func (s *scope) replace(name string, v Value) {
	for ; s != nil; s = s.parent {
		if _, holds := s.names[name]; !holds {
			continue
		}
		if s.borrowed[name] {
			fail("%s is a parameter or a loop's item, so its list cannot be added to; pass a namespace", name)
		}

		s.names[name] = v
		if s.isTopLevel {
			s.parent.set(name, v)
		}
		return
	}
}

// borrow marks a name whose value is also held elsewhere, where a change would not show.
func (s *scope) borrow(name string) {
	if !isA[list](s.names[name]) {
		return
	}
	if s.borrowed == nil {
		s.borrowed = map[string]bool{}
	}
	s.borrowed[name] = true
}

func setKey(subject Value, key string, v Value) {
	if n, ok := subject.(*namespace); ok {
		n.names[key] = v
	} else {
		as[*Dict](subject, "a dict or a namespace").Set(key, v)
	}
}

func methodUpdate(r *run, v Value, args arguments) Value {
	for key, value := range as[*Dict](globalDict(r, args), "a dict").All() {
		setKey(v, key, value)
	}
	return nil
}
