// Package model is the built-in table of word vectors, which
// scripts/search-model makes and NOTICE credits.
//
// The table is read in place from the binary, so it costs nothing until a word
// is looked up. Its layout, with numbers in little-endian order, is:
//
//	uint32             the number of words, n
//	[n+1]uint32        where each stem starts in the text, and where the last ends
//	[n]uint8           each word's weight, out of 255
//	[n][128]uint8      each word's vector plus 128, shorter the commoner the word is
//	text               the stems, sorted
package model

import (
	_ "embed"
	"math"
	"sort"
)

//go:embed table.bin
var table string

const (
	// Name is what replies call the model.
	Name = "builtin"
	// Dimensions is the length of a vector.
	Dimensions = 128
	// MaxWords is the most words that Embed can add up in 16 bits.
	MaxWords = 256

	zero = 128
)

// Word is a row of the table, or Unknown.
type Word int32

// Unknown is any word that the table lacks.
const Unknown Word = -1

// Vector is a meaning.
type Vector [Dimensions]float32

// Words returns the number of stems in the table.
func Words() int {
	return number(0)
}

// Size returns the size of the table in bytes.
func Size() int {
	return len(table)
}

func number(index int) int {
	b := table[4*index:][:4]
	return int(b[0]) | int(b[1])<<8 | int(b[2])<<16 | int(b[3])<<24
}

func weights() string { return table[4*(Words()+2):] }
func vectors() string { return weights()[Words():] }

// Find returns the word that has a stem.
func Find(stem string) Word {
	if stem == "" || stem[0] < 'a' || stem[0] > 'z' {
		return Unknown
	}

	stems := vectors()[Words()*Dimensions:]
	at := func(row int) string { return stems[number(row+1):number(row+2)] }
	row := sort.Search(Words(), func(row int) bool { return at(row) >= stem })
	if row == Words() || at(row) != stem {
		return Unknown
	}
	return Word(row)
}

// Weight says how much a word tells: near 0 for "the", and 1 for a rare or unknown word.
func (w Word) Weight() float64 {
	if w == Unknown {
		return 1
	}
	return float64(weights()[w]) / math.MaxUint8
}

// Embed sets v to the direction of the average of up to MaxWords words. It
// reports false, with v zero, if that has none.
func (v *Vector) Embed(words []Word) bool {
	// Each addition sums four dimensions at once, in the lanes of a uint64.
	const lanes = 0x00FF00FF00FF00FF
	var even, odd [Dimensions / 8]uint64
	rows := vectors()
	known := 0

	for _, word := range words {
		if word == Unknown {
			continue
		}

		known++
		row := rows[int(word)*Dimensions:][:Dimensions]
		for i := range even {
			b := row[8*i : 8*i+8]
			eight := uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
				uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
			even[i] += eight & lanes
			odd[i] += eight >> 8 & lanes
		}
	}
	for i := range even {
		for lane := range 4 {
			v[8*i+2*lane] = float32(int(uint16(even[i]>>(16*lane))) - zero*known)
			v[8*i+2*lane+1] = float32(int(uint16(odd[i]>>(16*lane))) - zero*known)
		}
	}
	return v.Normalise()
}

// Normalise scales v to length 1, or reports false if it is zero.
func (v *Vector) Normalise() bool {
	squared := v.Dot(v)
	if squared == 0 {
		return false
	}

	scale := float32(1 / math.Sqrt(squared))
	for i := range v {
		v[i] *= scale
	}
	return true
}

// Add adds a multiple of another vector to v.
func (v *Vector) Add(other *Vector, times float32) {
	for i := range v {
		v[i] += times * other[i]
	}
}

// Dot returns the dot product, which for vectors of length 1 is their cosine.
func (v *Vector) Dot(other *Vector) float64 {
	// Four sums, so that each addition need not wait for the last.
	var a, b, c, d float32
	for i := 0; i < Dimensions; i += 4 {
		a += v[i] * other[i]
		b += v[i+1] * other[i+1]
		c += v[i+2] * other[i+2]
		d += v[i+3] * other[i+3]
	}
	return float64(a + b + c + d)
}
