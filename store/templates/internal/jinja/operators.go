package jinja

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"
)

// number returns v as an int or a float64. As in Python, a boolean is 0 or 1.
func number(v Value) (Value, bool) {
	switch n := v.(type) {
	case int, float64:
		return v, true
	case bool:
		if n {
			return 1, true
		}
		return 0, true
	}
	return v, false
}

func asNumber(v Value) Value {
	n, ok := number(v)
	if !ok {
		fail("expected a number, found %s", kind(v))
	}
	return n
}

func asFloat(v Value) float64 {
	if f, ok := asNumber(v).(float64); ok {
		return f
	}
	return float64(asInt(v))
}

// truncated is Python's int() of a number.
func truncated(v Value) int {
	f, ok := asNumber(v).(float64)
	if !ok {
		return asInt(v)
	}
	if math.IsNaN(f) || math.Abs(f) >= math.MaxInt {
		fail("the integer is out of range")
	}
	return int(f)
}

func (r *run) operate(operator string, a, b Value) Value {
	x, leftIsNumber := number(a)
	y, rightIsNumber := number(b)
	switch {
	case r.mixesMarkup(a, b) && (operator == "~" || (operator == "+" && isText(a) && isText(b))):
		return markup(r.escaped(a) + r.escaped(b))
	case operator == "~":
		return r.text(a) + r.text(b)
	case operator == "**":
		return power(asNumber(a), asNumber(b))
	case leftIsNumber && rightIsNumber:
		return arithmetic(operator, x, y)
	case operator == "*" && leftIsNumber:
		a, b = b, a
	}

	switch left := bare(a).(type) {
	case string:
		if right, ok := bare(b).(string); ok && operator == "+" {
			return left + right
		}
		if operator == "*" {
			return markedLike(a, repeatText(left, asInt(b)))
		}
		if operator == "%" {
			return r.percentFormat(a, b)
		}
	case tuple:
		if right, ok := b.(tuple); ok && operator == "+" {
			return slices.Concat(left, right)
		}
		if operator == "*" {
			return tuple(r.items(r.operate(operator, list(left), b)))
		}
	case list:
		if right, ok := b.(list); ok && operator == "+" {
			return slices.Concat(left, right)
		}
		if operator == "*" {
			count := max(asInt(b), 0)
			checkItems(product(len(left), count))
			return slices.Repeat(left, count)
		}
	}
	fail("cannot apply %s to %s and %s", operator, kind(a), kind(b))
	return nil
}

func power(base, exponent Value) Value {
	n, isWhole := exponent.(int)
	if !isA[int](base) || !isWhole || n < 0 {
		return math.Pow(asFloat(base), asFloat(exponent))
	}

	// Past 64 factors every base but -1, 0 and 1 is out of range, and those only alternate.
	result := 1
	for range min(n, 64+n%2) {
		result = intArithmetic("*", result, asInt(base))
	}
	return result
}

func repeatText(s string, count int) string {
	count = max(count, 0)
	checkText(product(len(s), count))
	return strings.Repeat(s, count)
}

// arithmetic takes what [number] returns. Division rounds down, as in Python.
func arithmetic(operator string, a, b Value) Value {
	x := asFloat(a)
	y := asFloat(b)
	if y == 0 && strings.ContainsAny(operator, "/%") {
		fail("division by zero")
	}

	i, leftIsInt := a.(int)
	j, rightIsInt := b.(int)
	if leftIsInt && rightIsInt && operator != "/" {
		return intArithmetic(operator, i, j)
	}

	switch operator {
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	case "/":
		return x / y
	}

	remainder := math.Mod(x, y)
	if remainder != 0 && (remainder < 0) != (y < 0) {
		remainder += y
	}
	if operator == "%" {
		return math.Copysign(remainder, y)
	}
	return math.Round((x - remainder) / y)
}

func intArithmetic(operator string, i, j int) int {
	x := big.NewInt(int64(i))
	y := big.NewInt(int64(j))
	switch operator {
	case "+":
		x.Add(x, y)
	case "-":
		x.Sub(x, y)
	case "*":
		x.Mul(x, y)
	default:
		x.Quo(x, y)
		remainder := i % j
		if remainder != 0 && (remainder < 0) != (j < 0) {
			remainder += j
			x.Sub(x, big.NewInt(1))
		}
		if operator == "%" {
			return remainder
		}
	}

	if !x.IsInt64() || int64(int(x.Int64())) != x.Int64() {
		fail("the integer is out of range")
	}
	return int(x.Int64())
}

// holds applies a comparison operator.
func (r *run) holds(operator string, a, b Value) bool {
	switch operator {
	case "==":
		return r.equal(a, b)
	case "!=":
		return !r.equal(a, b)
	case "in":
		return r.contains(b, a)
	case "not in":
		return !r.contains(b, a)
	case "<":
		return r.compare(a, b) < 0
	case "<=":
		return r.compare(a, b) <= 0
	case ">":
		return r.compare(a, b) > 0
	}
	return r.compare(a, b) >= 0
}

func (r *run) equal(a, b Value) bool {
	defer r.nest()()
	r.charge(a)

	_, leftIsNumber := number(defined(a))
	_, rightIsNumber := number(defined(b))
	if leftIsNumber && rightIsNumber {
		return r.compare(a, b) == 0
	}

	switch x := a.(type) {
	case list:
		y, ok := b.(list)
		return ok && slices.EqualFunc(x, y, r.equal)
	case tuple:
		y, ok := b.(tuple)
		return ok && slices.EqualFunc(x, y, r.equal)
	case *Dict:
		y, ok := b.(*Dict)
		return ok && len(x.entries) == len(y.entries) && !slices.ContainsFunc(x.entries, func(e *entry) bool {
			r.charge(e.key)
			other, present := y.find(r.identity(e.key))
			return !present || !r.equal(e.value, other)
		})
	case function:
		if _, ok := b.(function); ok {
			fail("cannot compare functions")
		}
		return false
	}
	return bare(a) == bare(b)
}

func (r *run) compare(a, b Value) int {
	defer r.nest()()
	r.charge(a)

	x, leftIsNumber := number(a)
	y, rightIsNumber := number(b)
	if leftIsNumber && rightIsNumber {
		i, leftIsInt := x.(int)
		if j, rightIsInt := y.(int); leftIsInt && rightIsInt {
			return cmp.Compare(i, j)
		}
		return cmp.Compare(asFloat(x), asFloat(y))
	}

	if kind(a) == kind(b) {
		switch bare(a).(type) {
		case string:
			return strings.Compare(asText(a), asText(b))
		case list, tuple:
			return slices.CompareFunc(r.items(a), r.items(b), r.compare)
		}
	}
	fail("cannot order %s and %s", kind(a), kind(b))
	return 0
}

func (r *run) contains(container, item Value) bool {
	r.charge(container)
	switch c := bare(container).(type) {
	case string:
		return strings.Contains(c, asText(item))
	case *Dict:
		_, present := c.find(r.identity(item))
		return present
	}
	return slices.ContainsFunc(r.items(container), func(v Value) bool { return r.equal(v, item) })
}
