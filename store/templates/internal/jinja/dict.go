package jinja

import (
	"fmt"
	"iter"
	"math"
)

// Dict maps keys to values, in the order of insertion. Its zero value is empty.
// From outside the package its keys are strings.
type Dict struct {
	entries []*entry
	index   map[any]*entry // By the identity of the key.
}

type entry struct{ key, value Value }

// Set adds a key, or replaces its value.
func (d *Dict) Set(key string, v Value) { d.put(key, key, v) }

// Get returns the value of a key, and whether there is one.
func (d *Dict) Get(key string) (Value, bool) { return d.find(key) }

// All yields the keys that are strings, and their values, in order.
func (d *Dict) All() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for _, e := range d.entries {
			if key, ok := bare(e.key).(string); ok && !yield(key, e.value) {
				return
			}
		}
	}
}

func (d *Dict) put(identity any, key, v Value) {
	if e, ok := d.index[identity]; ok {
		e.value = v
		return
	}

	if d.index == nil {
		d.index = map[any]*entry{}
	}
	d.index[identity] = &entry{key: key, value: v}
	d.entries = append(d.entries, d.index[identity])
}

func (d *Dict) find(identity any) (Value, bool) {
	if e, ok := d.index[identity]; ok {
		return e.value, true
	}
	return nil, false
}

func (d *Dict) pairs() list {
	pairs := make(list, 0, len(d.entries))
	for _, e := range d.entries {
		pairs = append(pairs, tuple{e.key, e.value})
	}
	return pairs
}

type tupleIdentity string

// identity is what equal keys share, as 1, 1.0 and true do. It is nil for a value that cannot be a key.
func (r *run) identity(key Value) any {
	switch key := defined(key).(type) {
	case nil:
		return struct{}{}
	case string, int:
		return key
	case bool:
		return asInt(key)
	case float64:
		if key == math.Trunc(key) && math.Abs(key) < math.MaxInt {
			return int(key)
		}
		return key
	case tuple:
		defer r.nest()()
		return tupleIdentity(r.join(list(key), ",", func(part Value) string {
			r.charge(part)
			identity := r.keyIdentity(part)
			text := fmt.Sprint(identity)
			return fmt.Sprintf("%T %d %s", identity, len(text), text)
		}))
	}
	return nil
}

func (r *run) keyIdentity(key Value) any {
	identity := r.identity(key)
	if identity == nil {
		fail("%s cannot be a dict's key", kind(key))
	}
	return identity
}

func (r *run) setKey(subject, key, v Value) {
	if n, ok := subject.(*namespace); ok {
		n.names[asText(key)] = v
	} else {
		as[*Dict](subject, "a dict or a namespace").put(r.keyIdentity(key), key, v)
	}
}

// pairsOf returns the keys and values of a dict, or of a list of pairs.
func (r *run) pairsOf(v Value) []entry {
	if d, isDict := v.(*Dict); isDict {
		v = d.pairs()
	}

	var pairs []entry
	for _, item := range r.items(v) {
		pair := r.items(item)
		if len(pair) != 2 {
			fail("expected a key and a value, found %d items", len(pair))
		}
		r.charge(pair[0])
		pairs = append(pairs, entry{key: pair[0], value: pair[1]})
	}
	return pairs
}
