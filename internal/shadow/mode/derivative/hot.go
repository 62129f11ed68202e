// Package derivative is the mode that carries a derivative beside each float.
// It measures no rounding error.
//
// The hot functions apply the textbook formulas. Each special case (a kink, a
// constant that meets an infinity, an origin) makes such a formula infinite or
// NaN, and so falls to [Rules.Apply].
package derivative

import "math"

// Number is the program's float V and its derivative D.
type Number struct{ V, D float64 }

// checked reports whether v and d are both finite: x-x is 0 or NaN.
func checked(v, d float64) (Number, bool) { return Number{v, d}, v-v >= d-d }

// Add returns a+b.
func Add(a, b Number) (Number, bool) {
	v := a.V + b.V
	return Number{v, a.D + b.D}, v-v >= 0
}

// Sub returns a-b.
func Sub(a, b Number) (Number, bool) {
	v := a.V - b.V
	return Number{v, a.D - b.D}, v-v >= 0
}

// Mul returns a*b.
func Mul(a, b Number) (Number, bool) {
	v, d := float64(a.V*b.V), float64(a.D*b.V)+float64(a.V*b.D)
	return Number{v, d}, v-v >= d-d
}

// Div returns a/b.
func Div(a, b Number) (Number, bool) {
	v := a.V / b.V
	d := (a.D - float64(v*b.D)) / b.V
	return Number{v, d}, v-v >= d-d
}

// Square returns a*a.
func Square(a Number) (Number, bool) {
	v := float64(a.V * a.V)
	return Number{v, float64((a.V + a.V) * a.D)}, v-v >= 0
}

// Neg returns -a.
func Neg(a Number) (Number, bool) { return Number{-a.V, 0 - a.D}, a.V-a.V >= 0 }

// Abs returns |a|.
func Abs(a Number) (Number, bool) {
	v := math.Abs(a.V)
	if a.D == 0 {
		return Number{V: v}, v <= math.MaxFloat64
	}
	return checked(v, float64(a.V/v*a.D))
}

// Sqrt returns the square root of a.
func Sqrt(a Number) (Number, bool) {
	v := math.Sqrt(a.V)
	if a.D == 0 {
		return Number{V: v}, v <= math.MaxFloat64
	}
	return checked(v, float64(0.5/v*a.D))
}

// Exp returns e**a.
func Exp(a Number) (Number, bool) {
	v := math.Exp(a.V)
	return checked(v, float64(v*a.D))
}

// Log returns the natural logarithm of a.
func Log(a Number) (Number, bool) { return checked(math.Log(a.V), a.D/a.V) }

// Sin returns the sine of a.
func Sin(a Number) (Number, bool) {
	if a.D == 0 {
		return checked(math.Sin(a.V), 0)
	}
	return checked(math.Sin(a.V), math.Cos(a.V)*a.D)
}

// Cos returns the cosine of a.
func Cos(a Number) (Number, bool) {
	if a.D == 0 {
		return checked(math.Cos(a.V), 0)
	}
	return checked(math.Cos(a.V), -math.Sin(a.V)*a.D)
}

// Apart reports whether a and b may be compared as plain floats. A derivative
// never changes an order, but a NaN in its place may hold an origin.
func Apart(a, b Number) bool { return !math.IsNaN(a.D + b.D) }
