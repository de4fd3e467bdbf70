package summary

import (
	"bytes"
	"hash/crc32"
	"testing"

	"scribe/store/internal/growth"
)

func FuzzSums(f *testing.F) {
	valid := Sums{{Origin: growth.Stamp{Inode: 1, Size: 2}, Stretches: []Stretch{{Size: 5, Sum: Sum{7}}, {Offset: 5, Size: 1}}}, {}}.encode()
	if all := parseSums(valid); len(all) != 2 || len(all.Of(growth.Stamp{Inode: 1, Size: 2})) != 2 {
		f.Fatalf("the sums read back as %v", all)
	}
	f.Add(valid[:len(valid)-checksumSize])
	f.Add(valid[:40])

	f.Fuzz(func(t *testing.T, body []byte) {
		content := order.AppendUint32(bytes.Clone(body), crc32.ChecksumIEEE(body))
		if all := parseSums(content); all != nil && !bytes.Equal(all.encode(), content) {
			t.Errorf("%x was read as %v", content, all)
		}
	})
}
