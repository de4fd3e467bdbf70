package text

import (
	"encoding/binary"
	"math/bits"
)

// indexPair returns the first i where x[i] is a and y[i] is b once caseBit is
// set in each, or -1. The two slices have one length.
func indexPair(x, y []byte, a, b byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	wantA := uint64(a) * ones
	wantB := uint64(b) * ones

	i := skipBlocks(x, y, a, b)
	for ; i+8 <= len(x); i += 8 {
		diff := (binary.LittleEndian.Uint64(x[i:]) | caseBit*ones) ^ wantA
		diff |= (binary.LittleEndian.Uint64(y[i:]) | caseBit*ones) ^ wantB
		// The lowest flag marks the first byte of diff that is zero.
		if flags := (diff - ones) &^ diff & highs; flags != 0 {
			return i + bits.TrailingZeros64(flags)/8
		}
	}

	for ; i < len(x); i++ {
		if x[i]|caseBit == a && y[i]|caseBit == b {
			return i
		}
	}
	return -1
}
