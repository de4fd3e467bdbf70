package jinja

import "slices"

// listMethod returns a method of the list that holder gave, or nil. A list is never
// changed: the method works on a copy, and puts that where the list was found.
func (f *frame) listMethod(holder expression, items list, name string) function {
	change := listChange(name)
	if change == nil {
		return nil
	}

	return func(r *run, args arguments) Value {
		changed, result := change(r, slices.Clone(items), args)
		r.charge(changed)
		f.replace(holder, changed)
		return result
	}
}

// listChange returns what a method makes of a list, and what it gives to its caller.
func listChange(name string) func(r *run, items list, args arguments) (list, Value) {
	switch name {
	case "append":
		return func(_ *run, items list, args arguments) (list, Value) {
			return append(items, args.bind(required("item"))[0]), nil
		}
	case "extend":
		return func(r *run, items list, args arguments) (list, Value) {
			return append(items, r.items(args.bind(required("item"))[0])...), nil
		}
	case "insert":
		return listInsert
	case "pop":
		return listPop
	case "remove":
		return func(r *run, items list, args arguments) (list, Value) {
			at := r.indexOf(items, args.bind(required("item"))[0])
			return slices.Delete(items, at, at+1), nil
		}
	case "clear":
		return func(_ *run, _ list, args arguments) (list, Value) {
			args.bind()
			return nil, nil
		}
	case "reverse":
		return func(_ *run, items list, args arguments) (list, Value) {
			args.bind()
			slices.Reverse(items)
			return items, nil
		}
	case "sort":
		return func(r *run, items list, args arguments) (list, Value) {
			const caseSensitive = true
			reverse := args.bind(optional("reverse", false))[0]
			return r.items(filterSort(r, items, arguments{positional: list{reverse, caseSensitive}})), nil
		}
	}
	return nil
}

func listInsert(_ *run, items list, args arguments) (list, Value) {
	a := args.bind(required("index"), required("item"))
	at := asInt(a[0])
	if at < 0 {
		at += len(items)
	}
	return slices.Insert(items, min(max(at, 0), len(items)), a[1]), nil
}

func listPop(_ *run, items list, args arguments) (list, Value) {
	at := asInt(args.bind(optional("index", -1))[0])
	item := defined(element(items, at))
	if at < 0 {
		at += len(items)
	}
	return slices.Delete(items, at, at+1), item
}

// replace gives a new value to the variable, attribute or key that an expression reads.
func (f *frame) replace(holder expression, v Value) {
	const refusal = "only a list in a variable, a dict or a namespace can be changed"

	outer, _ := holder.(placed)
	switch e := outer.expression.(type) {
	case variable:
		f.scope.replace(string(e), v)
	case attribute:
		f.setKey(e.subject.eval(f), e.name, v)
	case subscript:
		f.setKey(e.subject.eval(f), e.key.eval(f), v)
	case call: // As in groups.setdefault(key, []).append(item).
		callee, _ := e.callee.(placed)
		method, _ := callee.expression.(attribute)
		if method.name != "setdefault" || len(e.positional) == 0 {
			fail(refusal)
		}
		f.setKey(method.subject.eval(f), e.positional[0].eval(f), v)
	default:
		fail(refusal)
	}
}

func (s *scope) replace(name string, v Value) {
	for ; s != nil; s = s.parent {
		if _, holds := s.names[name]; !holds {
			continue
		}
		if s.borrowed[name] {
			fail("%s is a parameter or a loop's item, so its list cannot be changed; pass a namespace", name)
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

func methodUpdate(r *run, v Value, args arguments) Value {
	for _, e := range r.pairsOf(globalDict(r, args)) {
		r.setKey(v, e.key, e.value)
	}
	return nil
}

// rareDictMethod returns one of the methods that give way to a key of the same name.
func rareDictMethod(name string) filter {
	switch name {
	case "copy":
		return plain(func(r *run, v Value) Value { return globalDict(r, arguments{positional: list{v}}) })
	case "setdefault":
		return func(r *run, v Value, args arguments) Value {
			a := args.bind(required("key"), optional("default", nil))
			if !r.contains(v, a[0]) {
				r.setKey(v, a[0], a[1])
			}
			return r.item(v, a[0])
		}
	case "pop":
		return dictPop
	case "popitem":
		return plain(func(r *run, v Value) Value {
			key := defined(element(r.items(v), -1))
			return tuple{key, dictPop(r, v, arguments{positional: list{key}})}
		})
	case "clear":
		return plain(func(_ *run, v Value) Value {
			*as[*Dict](v, "a dict") = Dict{}
			return nil
		})
	}
	return nil
}

func dictPop(r *run, v Value, args arguments) Value {
	a := args.bind(required("key"), optional("default", undefinedf("the dict has no such key to pop")))
	if !r.contains(v, a[0]) {
		return defined(a[1])
	}

	d := as[*Dict](v, "a dict")
	identity := r.identity(a[0])
	popped := d.index[identity]
	r.spend(len(d.entries) * bytesPerItem)
	d.entries = slices.DeleteFunc(slices.Clone(d.entries), func(e *entry) bool { return e == popped }) // A loop may hold the old ones.
	delete(d.index, identity)
	return popped.value
}
