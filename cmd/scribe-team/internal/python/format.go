package python

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"

	"scribe/store"
)

// These are from SQLite's description of its files, https://sqlite.org/fileformat.html.
const (
	fileMagic       = "SQLite format 3\x00"
	logMagic        = "\x37\x7f\x06"
	fileHeaderSize  = 100
	logHeaderSize   = 32
	frameHeaderSize = 24
)

// writeAheadLog is what the headers in a -wal file say, whatever their checksums.
type writeAheadLog struct {
	committed    int  // The number of the last frame that ends a transaction.
	isUnfinished bool // More follows that frame.
}

// inspect looks in the copy for the damage that SQLite passes over: it reads the
// missing end of a last page as zeros, and ignores a log that it cannot use.
func (c *Contents) inspect(copied string) (writeAheadLog, error) {
	header, err := readHead(copied, fileHeaderSize)
	if err != nil {
		return writeAheadLog{}, err
	}
	info, err := os.Stat(copied)
	if err != nil {
		return writeAheadLog{}, store.FileError("read", copied, err)
	}

	switch {
	case len(header) == 0:
		return writeAheadLog{}, Damaged(c.Source, "the file is empty")
	case bytes.HasPrefix(header, []byte(logMagic)):
		return writeAheadLog{}, store.Errorf("SOURCE_INVALID", "%s is a write-ahead log, not a database", c.Source).
			WithHint("name the file beside it, without the -wal")
	case !bytes.HasPrefix(header, []byte(fileMagic)):
		return writeAheadLog{}, store.Errorf("SOURCE_INVALID", "%s is not a SQLite database", c.Source).
			WithHint("if it is a dump or is compressed, restore or unpack it first")
	case len(header) < fileHeaderSize || info.Size()%pageSize(header) != 0:
		return writeAheadLog{}, Damaged(c.Source, "the file is cut short, in the middle of a page")
	}
	return c.inspectLog(copied+"-wal", pageSize(header))
}

func pageSize(header []byte) int64 {
	if size := binary.BigEndian.Uint16(header[16:]); size > 1 {
		return int64(size)
	}
	return 65536
}

func (c *Contents) inspectLog(file string, pageSize int64) (log writeAheadLog, err error) {
	header, err := readHead(file, logHeaderSize)
	if err != nil || len(header) == 0 {
		return log, err
	}
	if len(header) < logHeaderSize || !bytes.HasPrefix(header, []byte(logMagic)) {
		return log, Damaged(c.Source, "its -wal file does not start as a write-ahead log does")
	}

	in, err := openRegular(file)
	if err != nil {
		return log, err
	}
	defer in.Close()

	salts := header[16:24] // A frame with others is left from before the log last started over.
	frame := make([]byte, frameHeaderSize+pageSize)
	for number := 1; ; number++ {
		size, err := in.ReadAt(frame, logHeaderSize+int64((number-1)*len(frame)))
		if err != nil && !errors.Is(err, io.EOF) {
			return log, store.FileError("read", file, err)
		}

		if size >= frameHeaderSize && bytes.Equal(frame[8:16], salts) {
			endsTransaction := size == len(frame) && binary.BigEndian.Uint32(frame[4:]) != 0
			log.isUnfinished = !endsTransaction
			if endsTransaction {
				log.committed = number
			}
		}
		if size < len(frame) {
			return log, nil
		}
	}
}
