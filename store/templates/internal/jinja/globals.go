package jinja

// IsGlobal reports whether every template has the name, which a variable would hide.
func IsGlobal(name string) bool {
	return name == "restricted_builtins" || globalFunction(name) != nil
}

func globals() map[string]Value {
	names := map[string]Value{"restricted_builtins": restrictedBuiltins()}
	for _, name := range []string{"range", "dict", "namespace", "include_file", "joiner", "cycler"} {
		names[name] = globalFunction(name)
	}
	names["lipsum"] = function(globalLipsum) // Not in IsGlobal, so that a key of the metadata keeps that name.
	return names
}

func globalFunction(name string) function {
	switch name {
	case "range":
		return globalRange
	case "dict":
		return globalDict
	case "namespace":
		return func(r *run, args arguments) Value {
			n := &namespace{map[string]Value{}}
			for key, v := range as[*Dict](globalDict(r, args), "a dict").All() {
				n.names[key] = v
			}
			return n
		}
	case "joiner":
		return globalJoiner
	case "cycler":
		return globalCycler
	case "include_file":
		return globalIncludeFile
	}
	return nil
}

func globalRange(_ *run, args arguments) Value {
	a := args.bind(required("start"), optional("stop", nil), optional("step", 1))
	if a[1] == nil { // A lone argument is the stop.
		a = list{0, a[0], a[2]}
	}

	stop := asInt(a[1])
	step := asInt(a[2])
	if step == 0 {
		fail("the step of a range cannot be zero")
	}

	var numbers list
	isBeforeStop := func(n int) bool { return (step > 0 && n < stop) || (step < 0 && n > stop) }
	for n := asInt(a[0]); isBeforeStop(n); n = intArithmetic("+", n, step) {
		numbers = append(numbers, n)
		checkItems(len(numbers))
	}
	return numbers
}

func globalDict(r *run, args arguments) Value {
	base := arguments{callee: args.callee, positional: args.positional}.bind(optional("base", &Dict{}))[0]
	d := &Dict{}
	for _, source := range (list{base, &args.named}) {
		for _, e := range r.pairsOf(source) {
			r.setKey(d, e.key, e.value)
		}
	}
	return d
}

// globalJoiner returns a function that gives nothing at its first call, and then the separator.
func globalJoiner(_ *run, args arguments) Value {
	separator := args.bind(optional("sep", ", "))[0]
	next := Value("")
	return function(func(*run, arguments) Value {
		now := next
		next = separator
		return now
	})
}

// globalCycler returns an object whose next gives each of the arguments in turn, over and over.
func globalCycler(_ *run, args arguments) Value {
	items := args.positional
	cycler := &namespace{names: map[string]Value{}}
	position := 0
	moveTo := func(to int) (left Value) {
		left = cycler.names["current"]
		position = to % max(len(items), 1)
		cycler.names["current"] = defined(element(items, position))
		return left
	}

	moveTo(0)
	cycler.names["items"] = tuple(items)
	cycler.names["next"] = function(func(*run, arguments) Value { return moveTo(position + 1) })
	cycler.names["reset"] = function(func(*run, arguments) Value {
		moveTo(0)
		return nil
	})
	return cycler
}

func globalIncludeFile(r *run, args arguments) Value {
	r.step(stepsPerRead)
	text, err := r.env.IncludeFile(asText(args.bind(required("path"))[0]))
	if err != nil {
		fail("include_file: %w", err)
	}
	return text
}

// restrictedBuiltins is the dict of Python functions that the Python Scribe gives templates.
func restrictedBuiltins() *Dict {
	d := &Dict{}
	add := func(name string, f func(*run, Value) Value) {
		d.Set(name, function(func(r *run, args arguments) Value {
			return f(r, args.bind(required("value"))[0])
		}))
	}
	inOrder := func(r *run, v Value, direction int) list {
		return r.sorted(r.items(v), r.sortKey(true, nil), direction)
	}

	add("len", filterLength)
	add("list", filterList)
	add("abs", filterAbs)
	add("str", func(r *run, v Value) Value { return r.text(v) })
	add("bool", func(_ *run, v Value) Value { return truth(v) })
	add("int", func(_ *run, v Value) Value { return truncated(spelledNumber(v)) })
	add("float", func(_ *run, v Value) Value { return asFloat(spelledNumber(v)) })
	add("sum", func(r *run, v Value) Value { return filterSum(r, v, arguments{}) })
	add("sorted", func(r *run, v Value) Value { return inOrder(r, v, 1) })
	add("min", func(r *run, v Value) Value { return defined(element(inOrder(r, v, 1), 0)) })
	add("max", func(r *run, v Value) Value { return defined(element(inOrder(r, v, -1), 0)) })
	d.Set("range", function(globalRange))
	d.Set("dict", function(globalDict))
	return d
}

func spelledNumber(v Value) Value {
	n, _ := readNumber(v)
	return asNumber(n)
}
