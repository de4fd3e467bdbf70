package cache

import "math"

// Vector is a direction, as one signed byte for each dimension. Fresh vectors
// take this form too, so that a score is the same with and without the cache.
type Vector []byte

// Quantise returns the direction of values that are not all zero.
func Quantise(values []float32) Vector {
	largest := 0.0
	for _, value := range values {
		largest = max(largest, math.Abs(float64(value)))
	}
	vector := make(Vector, len(values))
	for i, value := range values {
		vector[i] = byte(int8(math.Round(float64(value) / largest * math.MaxInt8)))
	}
	return vector
}

// Cosine returns the cosine of the angle to a vector of the same length.
func (v Vector) Cosine(other Vector) float64 {
	var dot, own, others int
	other = other[:len(v)]
	for i := range v {
		a := int(int8(v[i]))
		b := int(int8(other[i]))
		dot += a * b
		own += a * a
		others += b * b
	}
	if dot == 0 {
		return 0
	}
	return float64(dot) / math.Sqrt(float64(own)*float64(others))
}
