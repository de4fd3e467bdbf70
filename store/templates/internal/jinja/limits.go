package jinja

const (
	maxTemplateBytes = 1 << 20
	maxSteps         = 1_000_000
	maxNesting       = 100  // tags, brackets, macros, includes and values
	maxOperators     = 5000 // expressions under evaluation at one time
	maxTextBytes     = 16 << 20
	maxItems         = 100_000
	maxNames         = 100
	// maxWorkBytes bounds the sizes of all the values that a render handles, and
	// so its memory and the time it can spend in steps that work on large values.
	maxWorkBytes = 256 << 20

	stepsPerRead = 100
	bytesPerItem = 32
)

func (r *run) step(n int) {
	r.steps += n
	if r.steps > maxSteps {
		fail("the template takes more than %d steps", maxSteps)
	}
}

func (r *run) spend(bytes int) {
	r.work += bytes
	if r.work > maxWorkBytes {
		fail("the template handles more than %d MiB of values", maxWorkBytes>>20)
	}
}

// charge counts one step that yields or reads v.
func (r *run) charge(v Value) {
	r.step(1)
	switch v := v.(type) {
	case string:
		checkText(len(v))
		r.spend(len(v))
	case markup:
		checkText(len(v))
		r.spend(len(v))
	case list:
		checkItems(len(v))
		r.spend(len(v) * bytesPerItem)
	case tuple:
		r.charge(list(v))
	}
}

// nest enters one level, and returns the function that leaves it.
func (r *run) nest() func() {
	r.depth++
	checkNesting(r.depth)
	return func() { r.depth-- }
}

func checkNesting(depth int) {
	if depth > maxNesting {
		fail("nested more than %d levels deep", maxNesting)
	}
}

// checkText must come before building text that can be many times the size of its parts.
func checkText(bytes int) {
	if bytes > maxTextBytes {
		fail("text is longer than %d MiB", maxTextBytes>>20)
	}
}

func checkItems(count int) {
	if count > maxItems {
		fail("a list is longer than %d items", maxItems)
	}
}

// product is a*b for sizes, held at a value over every limit in place of overflowing.
func product(a, b int) int {
	if a > 0 && b > maxWorkBytes/a {
		return maxWorkBytes
	}
	return a * b
}

// checkNames keeps the work of binding names, which counts as one step, small.
func checkNames(count int) {
	if count > maxNames {
		fail("more than %d names in one place", maxNames)
	}
}
