package summary

import "math/bits"

// MarkRepeats marks each row whose key is that of another row, or one of others.
//
// The known blocks are those taken from one summary. Their rows were compared
// with each other before it was saved, so they are compared only with the rest.
func MarkRepeats(known, fresh []Block, others []uint32, mark Marks) {
	once := newKeyBits(rowsIn(fresh)+len(others), rowsIn(known))
	twice := make(keyBits, len(once))
	counts := map[uint32]int{}

	for _, key := range others {
		once.add(key)
		twice.add(key)
		counts[key]++
	}
	for _, b := range fresh {
		for row := range b.rows {
			word, bit := once.place(b.Key(row))
			twice[word] |= once[word] & bit
			once[word] |= bit
		}
	}

	// Few rows share their bit with another, and only those are compared in full.
	suspects := once.find(nil, known)
	for _, s := range suspects {
		twice.add(s.key)
	}
	suspects = twice.find(suspects, fresh)

	for _, s := range suspects {
		counts[s.key]++
	}
	for _, s := range suspects {
		if counts[s.key] > 1 {
			s.block.Mark(int(s.row), mark)
		}
	}
}

func rowsIn(blocks []Block) (rows int) {
	for _, b := range blocks {
		rows += b.rows
	}
	return rows
}

// keyBits is a set of keys that also seems to have some which were never added.
// Its length is a power of two.
type keyBits []uint64

// newKeyBits makes room for some keys, and for being asked about some others.
func newKeyBits(added, asked int) keyBits {
	return make(keyBits, 1<<bits.Len(uint(added/4+asked/64)))
}

func (set keyBits) place(key uint32) (word int, bit uint64) {
	return int(key>>6) & (len(set) - 1), 1 << (key & 63)
}

func (set keyBits) add(key uint32) {
	word, bit := set.place(key)
	set[word] |= bit
}

type suspect struct {
	block    *Block
	row, key uint32
}

// find appends the rows whose keys seem to be in the set.
func (set keyBits) find(found []suspect, blocks []Block) []suspect {
	for i := range blocks {
		b := &blocks[i]
		keys := b.column(keyColumn)[:4*b.rows]
		for ; len(keys) >= 4; keys = keys[4:] {
			key := order.Uint32(keys)
			if word, bit := set.place(key); set[word]&bit != 0 {
				found = append(found, suspect{block: b, row: uint32(b.rows - len(keys)/4), key: key})
			}
		}
	}
	return found
}
