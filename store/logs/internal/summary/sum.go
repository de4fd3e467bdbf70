package summary

import (
	"crypto/sha256"
	"math/bits"
	"math/rand/v2"
)

// Sum stands for the bytes of a block.
type Sum [16]byte

// pieceSize is how many bytes one round of NH takes. The key is as long.
const pieceSize = 4096

// sumKey is the key of a summary's sums.
type sumKey [pieceSize / 8]uint64

func keyOf(secret [secretSize]byte) *sumKey {
	var key sumKey
	random := rand.NewChaCha8(secret)
	for i := range key {
		key[i] = random.Uint64()
	}
	return &key
}

// sum is the SHA-256 of a text's length and of the NH of each of its pieces.
//
// NH is the keyed hash within UMAC and VMAC. Two different pieces, however they
// were chosen, get the same NH under at most one key in 2^64. The key never
// leaves this checkout, so no commit can change a block and keep its sum, as it
// could with a CRC. SHA-256 of the text itself would take longer than all else together.
func (key *sumKey) sum(text []byte) Sum {
	short := order.AppendUint64(make([]byte, 0, 1024), uint64(len(text)))
	for ; len(text) >= pieceSize; text = text[pieceSize:] {
		short = key.appendNH(short, (*[pieceSize]byte)(text))
	}

	var last [pieceSize]byte
	copy(last[:], text)
	hash := sha256.Sum256(key.appendNH(short, &last))
	return Sum(hash[:])
}

// appendNH adds each word to its key, multiplies them in pairs, and sums the products in 128 bits.
func (key *sumKey) appendNH(to []byte, piece *[pieceSize]byte) []byte {
	var high, low uint64
	for i := 0; i <= len(key)-8; i += 8 {
		k := (*[8]uint64)(key[i:])
		words := (*[64]byte)(piece[8*i:])
		high, low = addProduct(high, low, order.Uint64(words[0:])+k[0], order.Uint64(words[8:])+k[1])
		high, low = addProduct(high, low, order.Uint64(words[16:])+k[2], order.Uint64(words[24:])+k[3])
		high, low = addProduct(high, low, order.Uint64(words[32:])+k[4], order.Uint64(words[40:])+k[5])
		high, low = addProduct(high, low, order.Uint64(words[48:])+k[6], order.Uint64(words[56:])+k[7])
	}
	return order.AppendUint64(order.AppendUint64(to, low), high)
}

func addProduct(high, low, a, b uint64) (uint64, uint64) {
	productHigh, productLow := bits.Mul64(a, b)
	low, carry := bits.Add64(low, productLow, 0)
	high, _ = bits.Add64(high, productHigh, carry)
	return high, low
}
