// Package bench holds small loops for measuring gojac. Compare
//
//	go test -bench=. -cpu=1,2 ./testdata/bench
//	gojac test -mode=interval -bench=. -cpu=1,2 ./testdata/bench
package bench

import "math"

// Dot is bound by memory and by a chain of additions.
func Dot(xs, ys []float64) (sum float64) {
	for i, x := range xs {
		sum += x * ys[i]
	}
	return sum
}

// Dot32 is Dot in float32.
func Dot32(xs, ys []float32) (sum float32) {
	for i, x := range xs {
		sum += x * ys[i]
	}
	return sum
}

// Lengths divides and takes roots.
func Lengths(xs, ys []float64) (sum float64) {
	for i, x := range xs {
		sum += x / math.Sqrt(x*x+ys[i]*ys[i])
	}
	return sum
}

// Waves is bound by the elementary functions.
func Waves(xs, ys []float64) (sum float64) {
	for i, x := range xs {
		sum += math.Exp(-x)*math.Sin(ys[i]) + math.Log(1+x)
	}
	return sum
}

// Noisy raises a finding that is already known in each round.
func Noisy(xs, ys []float64) (sum float64) {
	for i, x := range xs {
		sum += ys[i] + ((x + 1e-14) - x)
	}
	return sum
}

// Lost computes on with a value that has no digit left.
func Lost(xs, ys []float64) (sum float64) {
	noise := (xs[0] + 1e-16) - xs[0]
	for i, x := range xs {
		sum += noise * x / ys[i]
	}
	return sum
}
