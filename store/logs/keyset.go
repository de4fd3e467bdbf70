package logs

import "math/bits"

// keySet is a set of 64-bit hashes. With a million of them it takes a third of
// the memory and time of a map, which is most of what a large query costs.
type keySet struct {
	slots []uint64 // 0 marks a free one.
	count int
}

func newKeySet(expected int) *keySet {
	return &keySet{slots: make([]uint64, expected+expected/2+16)}
}

// add reports whether the key is new.
func (s *keySet) add(key uint64) bool {
	if 4*s.count >= 3*len(s.slots) {
		grown := newKeySet(len(s.slots) + len(s.slots)/2)
		for _, old := range s.slots {
			if old != 0 {
				grown.add(old)
			}
		}
		*s = *grown
	}

	key |= 1
	i, _ := bits.Mul64(key, uint64(len(s.slots)))
	for s.slots[i] != 0 {
		if s.slots[i] == key {
			return false
		}
		i++
		if i == uint64(len(s.slots)) {
			i = 0
		}
	}

	s.slots[i] = key
	s.count++
	return true
}
