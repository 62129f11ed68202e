package interval

import "math"

const (
	// widestBall is the greatest relative radius of a ball, whatever the
	// threshold. Wider balls would overestimate products visibly.
	widestBall = 0x1p-12

	// binade is what doubling adds to the representation of a normal float.
	binade = 1 << 52
	// deepest is how far the representation of a usual radius may lie below that
	// of its result: not quite as far as that of rounding·|v| does.
	deepest = 53*binade - binade/16
)

// narrowness is the least ratio of |V| to the radius of a ball. usualSpan is the
// same limit as isUsual needs it.
var narrowness, usualSpan = limitsFor(1e-5)

// ratioFor returns the ratio of |V| to a radius from which the error, which is
// radius/(|V|-radius), is below threshold with room for rounding.
func ratioFor(threshold float64) float64 { return min((1/threshold+1)*(1+0x1p-40), math.MaxFloat64) }

// limitsFor returns the limits within which a ball is narrow.
func limitsFor(threshold float64) (ratio float64, usual uint64) {
	ratio = max(ratioFor(threshold), 1/widestBall)
	binades := -math.Ilogb(1 / ratio)
	if binades >= 53 {
		return ratio, 0
	}
	return ratio, deepest - uint64(binades)*binade
}

// narrow reports whether a ball of this radius about a finite v has nothing to report.
func narrow(v, radius float64) bool { return radius*narrowness <= math.Abs(v) }

// isUsual reports whether a result of this size has a radius that is narrow, yet
// more than its own rounding, so that its operands were inexact.
//
// Representations grow as logarithms do, so one integer comparison tests both
// ends of radius/size. A NaN or an infinity fails it. So does a size below
// 2**-1011, which leaves the rest enough spare in rounding to cover underflow.
// Below 2**-969 the radius is subnormal, and an exact result may pass for rounded.
func isUsual(size, radius float64) bool {
	return math.Float64bits(radius)-math.Float64bits(size)+deepest < usualSpan
}
