package summary

import (
	"bytes"
	"hash/crc32"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomBytes(size int) []byte {
	text := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(text)
	return text
}

func TestNHAgreesWithItsDefinition(t *testing.T) {
	key := keyOf([secretSize]byte{})
	piece := randomBytes(pieceSize)

	want := new(big.Int)
	for i := 0; i < len(key); i += 2 {
		a := new(big.Int).SetUint64(order.Uint64(piece[8*i:]) + key[i])
		b := new(big.Int).SetUint64(order.Uint64(piece[8*i+8:]) + key[i+1])
		want.Add(want, a.Mul(a, b))
	}
	want.Mod(want, new(big.Int).Lsh(big.NewInt(1), 128))

	nh := key.appendNH(nil, (*[pieceSize]byte)(piece))
	got := new(big.Int).SetUint64(order.Uint64(nh[8:]))
	if got.Lsh(got, 64).Add(got, new(big.Int).SetUint64(order.Uint64(nh))); got.Cmp(want) != 0 {
		t.Errorf("got %x, want %x", got, want)
	}
}

func TestEveryByteAndTheSecretCountInASum(t *testing.T) {
	s := Parse("1", nil)
	text := randomBytes(2*pieceSize + 100)
	seen := map[Sum]bool{}
	add := func(what any, sum Sum) {
		if seen[sum] {
			t.Fatalf("the sum stays with %v", what)
		}
		seen[sum] = true
	}

	add("no change", s.SumOf(text))
	add("another secret", Parse("1", nil).SumOf(text))
	add("a zero at the end", s.SumOf(append(bytes.Clone(text), 0)))
	add("two pieces swapped", s.SumOf(slices.Concat(text[pieceSize:2*pieceSize], text[:pieceSize], text[2*pieceSize:])))
	for i := range text {
		text[i] ^= 1 << (i % 8)
		add(i, s.SumOf(text))
		text[i] ^= 1 << (i % 8)
	}
}

func TestRepeatsAreMarkedAndNothingElse(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	others := []uint32{0, 5 << 20}
	counts := map[uint32]int{0: 1, 5 << 20: 1}

	// Each round's blocks are known in the next. Many keys differ only in their high bits.
	var known []Block
	for range 20 {
		rows := make([]Row, random.IntN(300))
		for i := range rows {
			rows[i].Key = random.Uint32N(100)<<20 | random.Uint32N(100)
			counts[rows[i].Key]++
		}
		fresh := []Block{NewBlock(Sum{}, rows[:len(rows)/2]), NewBlock(Sum{}, rows[len(rows)/2:])}
		MarkRepeats(known, fresh, others, 4)
		known = append(known, fresh...)

		for _, b := range known {
			marked := 0
			for row := range b.Len() {
				if isMarked := b.Next(row, 4) == row; isMarked != (counts[b.Key(row)] > 1) {
					t.Fatalf("marked is %v for a key that occurs %d times", isMarked, counts[b.Key(row)])
				} else if isMarked {
					marked++
				}
			}
			if b.Count(4) != marked {
				t.Fatalf("Count is %d, want %d", b.Count(4), marked)
			}
		}
	}
}

func storedWith(t testing.TB, version string) []byte {
	var out bytes.Buffer
	block := NewBlock(Sum{7}, []Row{{Marks: 1, Key: 2, Seconds: 3}, {Marks: 4, Key: 5, Seconds: 6, Offset: 7}})
	if err := Parse(version, nil).Write(&out, []Block{block}); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestAStoredBlockIsTakenOnceAndOnlyByItsVersion(t *testing.T) {
	s := Parse("1", storedWith(t, "1"))
	b, ok := s.Take(Sum{7})
	if !ok || b.Len() != 2 || b.Marks(1) != 4 || b.Key(1) != 5 || b.Seconds(1) != 6 || b.Offset(1) != 7 || !b.Fits(8) || b.Fits(7) {
		t.Fatalf("got %v, %v", b, ok)
	}
	if _, again := s.Take(Sum{7}); again {
		t.Error("it was taken twice")
	}
	if !Parse("2", storedWith(t, "1")).IsEmpty() {
		t.Error("another version has blocks")
	}
}

// The checksum is put right, or hardly any input would get past it.
func FuzzParse(f *testing.F) {
	whole := storedWith(f, "1")
	f.Add(whole[:len(whole)-checksumSize])
	f.Add(whole[:len(whole)-checksumSize-1])

	f.Fuzz(func(t *testing.T, content []byte) {
		content = order.AppendUint32(bytes.Clone(content), crc32.ChecksumIEEE(content))
		size := 0
		for _, b := range Parse("1", content).blocks {
			size += len(b.data)
			b.Fits(1000)
			b.Count(1)
			for row := b.Next(0, 0xffff); row < b.Len(); row = b.Next(row+1, 0xffff) {
				b.Mark(row, Marks(b.Key(row)+b.Seconds(row)+b.Offset(row)))
			}
		}
		if size > len(content) {
			t.Errorf("%d bytes gave blocks of %d", len(content), size)
		}
	})
}
