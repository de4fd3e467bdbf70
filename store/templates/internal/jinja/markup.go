package jinja

import "slices"

// markup is a string that autoescape leaves as it is. Anywhere else it is an ordinary string.
type markup string

// bare returns v, without the mark if it is markup.
func bare(v Value) Value {
	if m, ok := v.(markup); ok {
		return string(m)
	}
	return v
}

// escaped returns v as text for HTML.
func (r *run) escaped(v Value) string {
	if isA[markup](v) {
		return r.text(v)
	}
	return escapeHTML(r.text(v))
}

// marked returns text that is already fit for HTML, as markup if autoescape is on.
func (r *run) marked(text string) Value {
	if r.autoescape {
		return markup(text)
	}
	return text
}

// mixesMarkup reports whether putting the values together must escape those that are not markup.
func (r *run) mixesMarkup(values ...Value) bool {
	return r.autoescape && slices.ContainsFunc(values, isA[markup])
}

// markedLike marks the strings of a result if they were cut from markup.
func markedLike(source, result Value) Value {
	if !isA[markup](source) {
		return result
	}

	switch result := result.(type) {
	case string:
		return markup(result)
	case tuple:
		return tuple(as[list](markedLike(source, list(result)), "a list"))
	case list:
		parts := make(list, len(result))
		for i, part := range result {
			parts[i] = markedLike(source, part)
		}
		return parts
	}
	return result
}

// keepingMarkup wraps a filter or a method that adds no text of the caller's to its subject.
func keepingMarkup(f filter) filter {
	return func(r *run, v Value, args arguments) Value { return markedLike(v, f(r, v, args)) }
}

// markupMethod is stringMethod for markup.
func markupMethod(name string) filter {
	switch f := stringMethod(name); {
	case name == "join":
		return func(r *run, v Value, args arguments) Value {
			return filterJoin(r, args.bind(required("iterable"))[0], arguments{positional: list{v}})
		}
	case f == nil || name == "format" || name == "format_map" || name == "replace":
		return f // These escape what they add.
	default:
		return keepingMarkup(f)
	}
}

// autoescapeTag is {% autoescape %}.
type autoescapeTag struct {
	enabled expression
	body    body
}

func (t autoescapeTag) run(f *frame) {
	inner := f.inner()
	inner.escapes = truth(t.enabled.eval(f))
	defer f.setAutoescape(inner.escapes)()
	t.body.run(inner)
}

// setAutoescape returns the function that undoes it.
func (r *run) setAutoescape(on bool) func() {
	before := r.autoescape
	r.autoescape = on
	return func() { r.autoescape = before }
}
