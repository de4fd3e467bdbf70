package logs

import (
	"bytes"
	"fmt"
	"hash/crc64"
	"path"
	"slices"

	"scribe/store"
	"scribe/store/text"
)

// The codes of an ArchiveCheck.
const (
	ArchiveChanged    = "ARCHIVE_CHANGED"
	ArchiveMissing    = "ARCHIVE_MISSING"
	ArchiveUnrecorded = "ARCHIVE_UNRECORDED"
	ChainBroken       = "ROTATION_CHAIN_BROKEN"
)

// ArchiveCheck is an archive held against its history.
type ArchiveCheck struct {
	Archive     string
	Rotation    Rotation // Zero for an archive that no history has.
	Expected    string   // The recorded hash, after any redactions.
	Actual      string   // Empty if the archive is missing.
	Code, Fault string   // Empty if all is well.
}

// Digest is what is known of an archive's text. It is zero for a missing one.
type Digest struct {
	Hash    string // As a Rotation records it.
	lineSum uint64 // See store.Rewrite.
}

// DigestOf returns the digest of an archive that has been read already.
func DigestOf(content []byte) (Digest, error) {
	return source{data: bytes.NewReader(content), size: int64(len(content))}.digest(nil)
}

// DigestFile returns the digest of an archive in the workspace.
func DigestFile(w *store.Workspace, file string) (Digest, error) {
	s, err := openSource(w, file, "")
	if err != nil {
		return Digest{}, err
	}
	defer sources{s}.close()
	return s.digest(nil)
}

// digest covers the lines as change leaves them, unless that is nil.
func (s source) digest(change func(line []byte) []byte) (d Digest, err error) {
	hasher := text.NewHasher()
	table := crc64.MakeTable(crc64.ECMA)

	err = s.lines(func(number int, line []byte) error {
		if number == 1 {
			line = bytes.TrimPrefix(line, []byte(bom))
		}
		if change != nil && len(line) > 0 {
			line = change(line)
		}
		d.lineSum += crc64.Checksum(bytes.TrimRight(line, "\r\n"), table)
		_, err := hasher.Write(line)
		return err
	})

	d.Hash = hasher.Sum()
	return d, err
}

// expected returns the hash that an archive should have after its redactions.
// If those were made on several branches no tombstone has that hash, and the
// archive's own is taken if its lines add up.
func expected(r Rotation, actual Digest, tombstones []store.Tombstone) string {
	hash := r.ArchiveHash
	inOneLine := true
	var sum uint64
	counted := map[string]bool{}

	for _, tombstone := range tombstones {
		for _, rewrite := range tombstone.Archives {
			if rewrite.Name != path.Base(r.Archive) || counted[tombstone.Entry] {
				continue
			}
			if len(counted) == 0 {
				sum = rewrite.SumBefore
			}
			sum -= rewrite.SumBefore - rewrite.SumAfter
			counted[tombstone.Entry] = true
			if rewrite.Before == hash {
				hash = rewrite.After
			} else {
				inOneLine = false
			}
		}
	}

	if !inOneLine && hash != r.ArchiveHash && sum == actual.lineSum {
		return actual.Hash
	}
	return hash
}

// Check holds a rotation against its archive as that is now.
func (h History) Check(r Rotation, digest Digest, tombstones []store.Tombstone) ArchiveCheck {
	actual := digest.Hash
	c := ArchiveCheck{Archive: r.Archive, Rotation: r, Expected: expected(r, digest, tombstones), Actual: actual}
	lost := slices.IndexFunc(r.Previous, func(hash string) bool {
		return !slices.ContainsFunc(h.Rotations, func(earlier Rotation) bool { return earlier.Hash == hash })
	})

	switch {
	case r.edited:
		c.Code = ChainBroken
		c.Fault = "the rotation's record does not match its hash: it was edited"
	case actual == "":
		c.Code = ArchiveMissing
		c.Fault = "the archive " + r.Archive + " is gone"
	case actual != c.Expected:
		c.Code = ArchiveChanged
		c.Fault = "the archive does not have the hash that its rotation recorded: it was changed"
	case lost >= 0:
		c.Code = ChainBroken
		c.Fault = fmt.Sprintf("the chain is broken: the earlier record %.12s is gone or was rewritten", r.Previous[lost])
	}
	return c
}

// CheckArchives checks every rotation in the histories of the logs, and every
// archive beside them. One that the Python Scribe made has no record, and
// that is no fault.
func CheckArchives(w *store.Workspace, logs Set) ([]ArchiveCheck, error) {
	tombstones, err := w.Tombstones()
	if err != nil {
		return nil, err
	}

	var checks []ArchiveCheck
	seen := map[string]bool{}
	for _, log := range logs {
		if seen[log.History] {
			continue
		}
		seen[log.History] = true
		history, err := ReadHistory(w, log.History)
		if err != nil {
			return nil, err
		}
		for _, r := range history.Rotations {
			digest, err := DigestFile(w, r.Archive)
			if err != nil && !store.IsMissing(err) {
				return nil, err
			}
			checks = append(checks, history.Check(r, digest, tombstones))
			seen[r.Archive] = true
		}
	}

	for _, log := range logs {
		archives, err := log.Archives(w)
		if err != nil {
			return nil, err
		}
		for _, archive := range slices.DeleteFunc(archives, func(file string) bool { return seen[file] }) {
			digest, err := DigestFile(w, archive)
			if err != nil {
				return nil, err
			}
			c := ArchiveCheck{Archive: archive, Actual: digest.Hash}
			if MadeByScribe(archive) {
				c.Code = ArchiveUnrecorded
				c.Fault = "the rotation history has no record of this archive"
			}
			checks = append(checks, c)
			seen[archive] = true
		}
	}
	return checks, nil
}
