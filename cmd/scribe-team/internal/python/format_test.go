package python

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"scribe/store"
)

const (
	testPageSize = 512
	presentSalts = "salt now"
	earlierSalts = "salt old"
)

func onePage() []byte {
	page := make([]byte, testPageSize)
	copy(page, fileMagic)
	binary.BigEndian.PutUint16(page[16:], testPageSize)
	return page
}

func logOf(frames ...[]byte) []byte {
	header := make([]byte, logHeaderSize)
	copy(header, logMagic)
	copy(header[16:], presentSalts)
	return append(header, slices.Concat(frames...)...)
}

// frameOf returns a frame that ends a transaction if it gives the database's size.
func frameOf(salts string, pagesAfterwards uint32) []byte {
	frame := make([]byte, frameHeaderSize+testPageSize)
	binary.BigEndian.PutUint32(frame[4:], pagesAfterwards)
	copy(frame[8:], salts)
	return frame
}

func TestDamageThatSQLitePassesOverIsSeen(t *testing.T) {
	ending := frameOf(presentSalts, 1)
	inner := frameOf(presentSalts, 0)

	for name, c := range map[string]struct {
		file, log []byte
		want      writeAheadLog
		code      string
	}{
		"a whole file":          {file: onePage()},
		"an empty file":         {code: "SOURCE_DAMAGED"},
		"half a page":           {file: onePage()[:testPageSize/2], code: "SOURCE_DAMAGED"},
		"a dump":                {file: []byte("CREATE TABLE"), code: "SOURCE_INVALID"},
		"the log, named itself": {file: logOf(ending), code: "SOURCE_INVALID"},

		"a log that is none":        {file: onePage(), log: onePage(), code: "SOURCE_DAMAGED"},
		"a finished transaction":    {file: onePage(), log: logOf(inner, ending), want: writeAheadLog{committed: 2}},
		"an unfinished transaction": {file: onePage(), log: logOf(ending, inner), want: writeAheadLog{committed: 1, isUnfinished: true}},
		"half a last frame":         {file: onePage(), log: logOf(ending[:100]), want: writeAheadLog{isUnfinished: true}},
		"frames left from before":   {file: onePage(), log: logOf(ending, frameOf(earlierSalts, 0)), want: writeAheadLog{committed: 1}},
	} {
		file := filepath.Join(t.TempDir(), "scribe.db")
		for path, content := range map[string][]byte{file: c.file, file + "-wal": c.log} {
			if err := os.WriteFile(path, content, 0o666); err != nil {
				t.Fatal(err)
			}
		}

		if got, err := new(Contents).inspect(file); got != c.want || store.CodeOf(err) != c.code {
			t.Errorf("%s gives %+v, %v", name, got, err)
		}
	}
}
