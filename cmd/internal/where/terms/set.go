package terms

// Set numbers the terms of a task. It is quick to say that it lacks a term.
type Set struct {
	maybe   [1 << 14]bool
	numbers map[Term]int
}

// Add returns a term's number, which counts from 0.
func (s *Set) Add(term Term) int {
	if number, found := s.numbers[term]; found {
		return number
	}
	if s.numbers == nil {
		s.numbers = map[Term]int{}
	}

	number := len(s.numbers)
	s.numbers[term] = number
	s.maybe[term%Term(len(s.maybe))] = true
	return number
}

// Find returns a term's number, if the set has the term.
func (s *Set) Find(term Term) (number int, found bool) {
	if !s.maybe[term%Term(len(s.maybe))] {
		return 0, false
	}
	number, found = s.numbers[term]
	return number, found
}

// Len returns the number of terms.
func (s *Set) Len() int {
	return len(s.numbers)
}

// Counts holds how often a text has each term of a Set. It is nil if the text has none.
type Counts []uint8

// MaxCount is where counting stops.
const MaxCount = 255

// Count counts the set's terms in a list.
func (s *Set) Count(list []Term) Counts {
	var counts Counts
	for _, term := range list {
		number, found := s.Find(term)
		if !found {
			continue
		}

		if counts == nil {
			counts = make(Counts, s.Len())
		}
		if counts[number] < MaxCount {
			counts[number]++
		}
	}
	return counts
}

// Has reports whether the text has the term of a number.
func (c Counts) Has(number int) bool {
	return c != nil && c[number] > 0
}
