package logs

import "scribe/store/text"

// SealFrom is Seal for an entry that has an ID from elsewhere. The new ID is made
// from that one and not by chance, so the same entry always gets the same line.
func SealFrom(e Entry) (Entry, error) {
	start := text.Hash([]byte(e.ID))[:statusDigit]
	e, err := Seal(e)
	if err != nil {
		return Entry{}, err
	}

	var raw rawEntry
	line := []byte(e.Line)
	raw.parse(line) // Seal wrote it.
	copy(line[raw.idAt:], start)
	sum := checksum(line, raw.idAt)
	copy(line[raw.idAt+checksumAt:], sum[:])

	e.Line = string(line)
	e.ID = e.Line[raw.idAt : raw.idAt+idLength]
	return e, nil
}
