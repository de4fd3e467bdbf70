package jinja

type expression interface{ eval(*frame) Value }

// placed gives an expression its line, and counts it and its value against the limits.
type placed struct {
	at position
	expression
}

func (e placed) eval(f *frame) Value {
	from := f.at
	f.at = e.at
	f.operators++
	if f.operators > maxOperators {
		fail("an expression is more than %d operators deep", maxOperators)
	}

	v := e.expression.eval(f)
	if isA[list](v) && isLookup(e.expression) {
		f.step(1) // whatever goes through the list pays for its length
	} else {
		f.charge(v)
	}

	f.operators--
	f.at = from
	return v
}

func isLookup(e expression) bool {
	return isA[variable](e) || isA[attribute](e) || isA[subscript](e)
}

type literal struct{ value Value }

func (e literal) eval(*frame) Value { return e.value }

type variable string

func (e variable) eval(f *frame) Value { return f.lookup(string(e)) }

type listLiteral []expression

func (e listLiteral) eval(f *frame) Value { return f.evalAll(e) }

type tupleLiteral []expression

func (e tupleLiteral) eval(f *frame) Value { return tuple(f.evalAll(e)) }

func (f *frame) evalAll(expressions []expression) list {
	values := make(list, len(expressions))
	for i, e := range expressions {
		values[i] = e.eval(f)
	}
	return values
}

type dictLiteral [][2]expression

func (e dictLiteral) eval(f *frame) Value {
	d := &Dict{}
	for _, pair := range e {
		f.setKey(d, pair[0].eval(f), pair[1].eval(f))
	}
	return d
}

// capture is the body of {% set name %}...{% endset %}.
type capture struct{ body body }

func (e *capture) eval(f *frame) Value { return f.marked(f.inner().capture(e.body)) }

type conditional struct{ condition, then, otherwise expression }

func (e conditional) eval(f *frame) Value {
	if truth(e.condition.eval(f)) {
		return e.then.eval(f)
	}
	return e.otherwise.eval(f)
}

type unary struct {
	operator string
	operand  expression
}

func (e unary) eval(f *frame) Value {
	v := e.operand.eval(f)
	switch e.operator {
	case "not":
		return !truth(v)
	case "-":
		return arithmetic("*", -1, asNumber(v))
	}
	return asNumber(v)
}

type binary struct {
	operator    string
	left, right expression
}

func (e binary) eval(f *frame) Value {
	left := e.left.eval(f)
	switch e.operator {
	case "and":
		if !truth(left) {
			return left
		}
	case "or":
		if truth(left) {
			return left
		}
		return f.orBlank(e.right.eval(f))
	default:
		right := e.right.eval(f)
		return f.onBlanks(func() Value { return f.operate(e.operator, left, right) }, left, right)
	}
	return e.right.eval(f)
}

type link struct {
	operator string
	operand  expression
}

// comparison is a chain such as 0 < n <= 10.
type comparison struct {
	first expression
	links []link
}

func (e comparison) eval(f *frame) Value {
	left := e.first.eval(f)
	for _, l := range e.links {
		right := l.operand.eval(f)
		if !truth(f.onBlanks(func() Value { return f.holds(l.operator, left, right) }, left, right)) {
			return false
		}
		left = right
	}
	return true
}

type attribute struct {
	subject expression
	name    string
}

func (e attribute) eval(f *frame) Value {
	subject := e.subject.eval(f)
	if m := method(subject, e.name); m != nil {
		return m
	}
	if items, isList := subject.(list); isList {
		if m := f.listMethod(e.subject, items, e.name); m != nil {
			return m
		}
	}
	return f.item(subject, e.name)
}

type subscript struct{ subject, key expression }

func (e subscript) eval(f *frame) Value { return f.item(e.subject.eval(f), e.key.eval(f)) }

type slice struct{ subject, start, end, step expression }

func (e slice) eval(f *frame) Value {
	subject := e.subject.eval(f)
	start := e.start.eval(f)
	end := e.end.eval(f)
	step := e.step.eval(f)

	switch v := defined(subject).(type) {
	case string:
		return markedLike(subject, string(cut([]rune(v), start, end, step)))
	case list:
		return cut(v, start, end, step)
	case tuple:
		return cut(v, start, end, step)
	case omitted:
		if f.lenient {
			return v
		}
	}
	fail("cannot slice %s", kind(subject))
	return nil
}

func cut[S ~[]E, E any](items S, start, end, by Value) S {
	step := 1
	if by != nil {
		step = min(max(asInt(by), -maxTextBytes), maxTextBytes)
	}
	if step == 0 {
		fail("the step of a slice cannot be zero")
	}

	// Going backward, a slice runs from the last item to before the first.
	lowest := min(max(step, -1), 0)
	highest := len(items) + lowest
	bound := func(v Value, absent int) int {
		if v == nil {
			return absent
		}
		i := asInt(v)
		if i < 0 {
			i += len(items)
		}
		return min(max(i, lowest), highest)
	}

	var kept S
	if step > 0 {
		for i, stop := bound(start, lowest), bound(end, highest); i < stop; i += step {
			kept = append(kept, items[i])
		}
	} else {
		for i, stop := bound(start, highest), bound(end, lowest); i > stop; i += step {
			kept = append(kept, items[i])
		}
	}
	return kept
}
