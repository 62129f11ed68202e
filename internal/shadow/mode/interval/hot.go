package interval

import (
	"math"

	"github.com/gojac/gojac/internal/outward"
)

// A radius is computed to nearest, from terms that are not negative. Each of at
// most twelve roundings loses a factor 1-unit, or half the least subnormal if it
// underflows. Multiplying by roundUp and adding underflow makes up for both.
const (
	unit      = 0x1p-53
	roundUp   = 1 + 0x1p-49
	underflow = 0x1p-1072
)

// Add returns a+b.
func Add(a, b Number) (Number, bool) {
	// An overflow makes the residual a NaN. Sums do not underflow.
	v, residual := outward.TwoSum(a.V, b.V)
	radius := (a.radius + (b.radius + math.Abs(residual))) * roundUp
	return Number{V: v, radius: radius}, narrow(v, radius)
}

// Sub returns a-b.
func Sub(a, b Number) (Number, bool) {
	return Add(a, Number{V: -b.V, radius: b.radius})
}

// Mul returns a·b.
func Mul(a, b Number) (Number, bool) {
	v, residual := outward.TwoProduct(a.V, b.V)
	radius := math.Abs(residual)
	if a.radius+b.radius != 0 {
		radius = ((math.Abs(a.V)+a.radius)*b.radius+math.Abs(b.V)*a.radius+radius)*roundUp + underflow
	}
	return Number{V: v, radius: radius}, narrow(v, radius) && math.Abs(v) >= outward.SafeMin && isFinite(v)
}

// Square returns a·a.
func Square(a Number) (Number, bool) { return Mul(a, a) }

// Div returns a/b.
func Div(a, b Number) (Number, bool) {
	v := a.V / b.V
	radius := math.Abs(math.FMA(-v, b.V, a.V))
	if radius+a.radius+b.radius != 0 {
		radius = (radius+a.radius+math.Abs(v)*b.radius+underflow)/(math.Abs(b.V)-b.radius)*roundUp + underflow
	}
	return Number{V: v, radius: radius}, narrow(v, radius) && math.Abs(a.V) >= outward.SafeMin && isFinite(v)
}

// Sqrt returns the square root of a.
func Sqrt(a Number) (Number, bool) {
	// √x - v = (x - v²)/(√x + v), and √x ≥ v·(1 - radius/a.V - u).
	v := math.Sqrt(a.V)
	excess := math.Abs(math.FMA(-v, v, a.V)) + a.radius
	if excess == 0 {
		return Number{V: v}, a.V >= outward.SafeMin || a.V == 0
	}
	x, ok := ball(v, excess/(v*(2-a.radius/a.V)))
	return x, ok && a.V >= outward.SafeMin
}

// Neg returns -a.
func Neg(a Number) (Number, bool) {
	return Number{V: -a.V, radius: a.radius}, a.radius >= a.V-a.V
}

// Abs returns |a|.
func Abs(a Number) (Number, bool) {
	return Number{V: math.Abs(a.V), radius: a.radius}, a.radius >= a.V-a.V
}

// Apart reports whether the real values surely order as a.V and b.V do.
func Apart(a, b Number) bool {
	// Rounding keeps order, so the inequality holds before rounding too.
	reach := a.radius + b.radius
	return math.Abs(a.V-b.V) > reach || reach == 0
}
