package jinja

import "strings"

func testNamed(name string) filter {
	test := findTest(name)
	if test == nil {
		fail("unsupported test %q", name)
	}
	return test
}

// findTest returns the test that "value is name" applies, or nil.
func findTest(name string) filter {
	switch name {
	case "escaped":
		return is(isA[markup])
	case "filter":
		return is(func(v Value) bool { return isText(v) && findFilter(asText(v)) != nil })
	case "test":
		return is(func(v Value) bool { return isText(v) && findTest(asText(v)) != nil })
	case "defined":
		return is(isDefined)
	case "undefined":
		return is(func(v Value) bool { return !isDefined(v) })
	case "none":
		return is(func(v Value) bool { return v == nil })
	case "true":
		return is(func(v Value) bool { return v == true })
	case "false":
		return is(func(v Value) bool { return v == false })
	case "boolean":
		return is(isA[bool])
	case "integer":
		return is(isA[int])
	case "float":
		return is(isA[float64])
	case "number":
		return is(func(v Value) bool { return isA[int](v) || isA[float64](v) || isA[bool](v) })
	case "string":
		return is(isText)
	case "mapping":
		return is(isA[*Dict])
	case "sequence":
		return is(isSequence)
	case "iterable":
		return is(func(v Value) bool { return isSequence(defined(v)) })
	case "callable":
		return is(isA[function])
	case "lower":
		return plain(func(r *run, v Value) Value { return hasOnlyCase(r.text(v), strings.ToLower, strings.ToUpper) })
	case "upper":
		return plain(func(r *run, v Value) Value { return hasOnlyCase(r.text(v), strings.ToUpper, strings.ToLower) })
	case "sameas":
		return func(r *run, v Value, args arguments) Value {
			other := args.bind(required("other"))[0]
			return isDefined(v) && kind(v) == kind(other) && r.equal(v, other)
		}
	case "even":
		return is(func(v Value) bool { return asFloat(arithmetic("%", asNumber(v), 2)) == 0 })
	case "odd":
		return is(func(v Value) bool { return asFloat(arithmetic("%", asNumber(v), 2)) == 1 })
	case "divisibleby":
		return func(_ *run, v Value, args arguments) Value {
			return !truth(arithmetic("%", asNumber(v), asNumber(args.bind(required("num"))[0])))
		}
	}

	operator := comparisonNamed(name)
	if operator == "" {
		return nil
	}
	return func(r *run, v Value, args arguments) Value {
		return r.holds(operator, v, args.bind(required("other"))[0])
	}
}

func hasOnlyCase(s string, to, away func(string) string) bool {
	return to(s) == s && away(s) != s
}

func comparisonNamed(test string) string {
	switch test {
	case "in", "==", "!=", "<", "<=", ">", ">=":
		return test
	case "eq", "equalto":
		return "=="
	case "ne":
		return "!="
	case "lt", "lessthan":
		return "<"
	case "le":
		return "<="
	case "gt", "greaterthan":
		return ">"
	case "ge":
		return ">="
	}
	return ""
}

func is(test func(Value) bool) filter {
	return plain(func(_ *run, v Value) Value { return test(v) })
}

func isA[T any](v Value) bool {
	_, ok := v.(T)
	return ok
}

func isSequence(v Value) bool {
	switch v.(type) {
	case string, markup, list, tuple, *Dict, omitted:
		return true
	}
	return false
}
