// Package interval is the mode that proves: the shadow of a number encloses the
// result that the program would get over the reals, whenever there is one.
//
// A Number takes one of three forms.
//
//   - Exact: the shadow is zero, and V is the value. That includes the program's
//     own infinities and NaNs, which are not real numbers and follow IEEE 754.
//   - Ball: the real value is within radius of V. V is finite and the radius is
//     narrow (see [narrow]). The hot functions take and make exact numbers and balls.
//   - Box: the real value is in [lo, hi], wherever V is. The radius is a NaN that
//     holds the origin, so a box fails every hot function at no cost. Equal
//     bounds may be an infinity, and both may be NaN, for a value that is not real.
package interval

import (
	"math"

	"github.com/gojac/gojac/internal/outward"
	"github.com/gojac/gojac/internal/shadow/mode"
	"github.com/gojac/gojac/runtime/interval"
)

// Number is a float of the program with an enclosure of its real value.
type Number struct {
	V      float64
	radius float64
	lo, hi float64
}

const quietNaN = 0x7ff8 << 48

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// same reports whether x and y are equal or both NaN.
func same(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }

func box(v, lo, hi float64, origin mode.Origin) Number {
	return Number{v, math.Float64frombits(quietNaN | uint64(origin)), lo, hi}
}

func (x Number) isBox() bool { return math.IsNaN(x.radius) }

// between returns the number with float v and a value in [lo, hi], which it
// keeps as they are.
func between(v, lo, hi float64) Number {
	if same(lo, v) && same(hi, v) {
		return Number{V: v}
	}
	return box(v, lo, hi, 0)
}

// unknown returns the number with float v of whose value nothing is known.
func unknown(v float64) Number { return box(v, math.Inf(-1), math.Inf(1), 0) }

// enclosed returns the number with float v and a real value in x, as a ball if
// little is lost by that.
func enclosed(v float64, p mode.Precision, x interval.Interval) Number {
	lo, hi := x.Lo(), x.Hi()
	// No hot function takes a float32. In a box its enclosure stays as narrow as
	// a float64's, so that errors which cancel are not counted.
	if p == mode.Float64 && isFinite(v) {
		radius := distance(v, lo, hi)
		// Sines and cosines must not pass 1, as programs rely on that.
		passesOne := -1 <= lo && hi <= 1 && radius > 1-math.Abs(v)
		if narrow(v, radius) && !passesOne {
			return Number{V: v, radius: radius}
		}
	}
	return between(v, lo, hi)
}

// distance returns how far the finite v can be from a number in [lo, hi].
func distance(v, lo, hi float64) float64 {
	return math.Abs(max(outward.Sub(v, lo).Hi, outward.Sub(hi, v).Hi))
}

// bounds returns the least and the greatest value that x may have.
func (x Number) bounds() (lo, hi float64) {
	switch {
	case x.radius == 0:
		return x.V, x.V
	case x.isBox():
		return x.lo, x.hi
	}
	return outward.Sub(x.V, x.radius).Lo, outward.Add(x.V, x.radius).Hi
}

// enclosure returns the real values that x may have: none for an infinity or a NaN.
func (x Number) enclosure() interval.Interval { return interval.New(x.bounds()) }
