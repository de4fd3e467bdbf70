package store

import (
	"bytes"
	"unicode/utf8"

	"scribe/store/text"
)

// isOtherCodePage reports whether bytes that decode as UTF-8 or Windows-1252 are
// really in a code page such as GBK, Shift-JIS or Windows-1251. An edit would
// leave such a file valid in neither encoding.
func isOtherCodePage(raw []byte, form text.Form) bool {
	if form.Encoding == text.Windows1252 {
		strays, _, _ := countStrays(raw)
		return hasForeignWord(raw) || (strays > 1 && isDoubleByte(raw))
	}
	if form != (text.Form{Encoding: text.UTF8}) || utf8.Valid(raw) {
		return false
	}

	// Some pairs of another code page's bytes are UTF-8 by chance, but most are not.
	strays, sound, longestRun := countStrays(raw)
	if strays < 2 || 2*strays < sound {
		return false
	}

	return longestRun >= 4 || isDoubleByte(raw)
}

// countStrays counts the bytes that are not UTF-8, the continuation bytes
// that are, and the most stray bytes that stand in a row.
func countStrays(raw []byte) (strays, sound, longestRun int) {
	run := 0
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		raw = raw[size:]

		if r == utf8.RuneError && size == 1 {
			strays++
			run++
			longestRun = max(longestRun, run)
			continue
		}
		run = 0
		if size > 1 {
			sound += size - 1
		}
	}

	return strays, sound, longestRun
}

// hasForeignWord looks for a run of letters outside ASCII, which every word of
// Cyrillic, Greek or CJK is and no Western word has.
func hasForeignWord(raw []byte) bool {
	run := 0
	for i, b := range raw {
		switch {
		case b <= 0xa0:
			run = 0
		case i == 0 || b != raw[i-1]:
			run++
		}
		if run == 4 {
			return true
		}
	}

	return false
}

// isDoubleByte reports whether the bytes outside ASCII pair up as in GBK,
// Shift-JIS, Big5 or EUC-KR, and a pair makes no sense in a Western text. Most
// Western texts fail the first test, with an accent before a space or a stop.
func isDoubleByte(raw []byte) bool {
	foreign := 0
	unpaired := 0
	for i := 0; i < len(raw); i++ {
		if raw[i] < utf8.RuneSelf {
			continue
		}
		if i+1 == len(raw) || raw[i+1] < '@' {
			unpaired++
			continue
		}

		if !isWesternPair(raw, i) {
			foreign++
		}
		i++
	}

	// A few single bytes are Shift-JIS's narrow kana, or damage.
	return foreign > 2*unpaired
}

// isWesternPair reports whether the two bytes at i read well in Windows-1252.
func isWesternPair(raw []byte, i int) bool {
	const (
		signs   = "\x80\x84\x85\x91\x92\x93\x94\x95\x96\x97\x99" // € „ … ‘ ’ “ ” • – — ™
		letters = "\x8a\x8c\x8e\x9a\x9c\x9e\x9f"                 // Š Œ Ž š œ ž Ÿ
	)
	isWestern := func(b byte) bool { return b >= 0xa0 || bytes.IndexByte([]byte(signs+letters), b) >= 0 }
	isLetterAt := func(at int) bool { return at >= 0 && at < len(raw) && 'a' <= raw[at]|0x20 && raw[at]|0x20 <= 'z' }

	first := raw[i]
	second := raw[i+1]
	if !isWestern(first) {
		return false
	}
	if second < utf8.RuneSelf {
		return isLetterAt(i+1) || isLetterAt(i-1) || bytes.IndexByte([]byte("_`[]|"), second) >= 0
	}

	// Two such bytes stand within a word, as in "größe", or repeat to draw a line.
	return isWestern(second) && (isLetterAt(i-1) || isLetterAt(i+2) || first == second)
}
