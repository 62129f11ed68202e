//go:build !gojac_samples

package stochastic

import (
	"math"

	"github.com/gojac/gojac/internal/shadow/cestac"
	"github.com/gojac/gojac/internal/shadow/op"
)

// The short cut rounds in a chosen direction with no branch and no residual for
// each sample. Let u be the ulp of the result v, and h a hair under u/2. The
// float nearest to y+h is y itself if y is a float, and else the float above y,
// unless y is within that hair of the one below. So it adds ±h, the nudge, to
// each sample's real result and lets the hardware round.
//
// That needs the samples to have v's ulp. They do if their bits differ from
// those of v only in the low 32, and v is not next to a power of two. The same
// test shows that the error is within the threshold. Any other case, and any
// NaN, goes to general.

// reach is the power of two below which a sample's bits may differ from V's.
var reach uint64

// nudges holds ±h/2^e, for a v in [2^e, 2^(e+1)), by pattern of directions.
var nudges [8]struct {
	// A fused product is exact to 2⁻⁵³ u, so there the hair is 2⁻⁵⁴ u.
	fused [Samples]float64
	// Elsewhere the hair must cover the rounding of an offset: a few operations
	// on at most 2³² u, each off by 2⁻²¹ u. It is 2⁻¹⁶ u.
	plain [Samples]float64
	_     [2]float64 // makes indexing a shift
}

func configureHot() {
	// Samples and V within w of each other have σ ≤ w/√3, so their error is at
	// most 4.31·w/3 < 1.5·w, and w < reach·2⁻⁵² relative to V.
	for reach = 1 << 32; reach > 1 && 1.5*0x1p-52*float64(reach) > threshold; {
		reach /= 2
	}
	for pattern := range nudges {
		for i := range Samples {
			sign := float64(pattern>>i&1*2 - 1)
			nudges[pattern].fused[i] = sign * (0.5 - 0x1p-54) * 0x1p-52
			nudges[pattern].plain[i] = sign * (0.5 - 0x1p-16) * 0x1p-52
		}
	}
}

// binade returns v cut to its sign and exponent.
func binade(v float64) float64 { return math.Float64frombits(math.Float64bits(v) & (0xfff << 52)) }

// ordinary reports whether |v| lies in [2⁻²⁵⁵, 2²⁵⁷), where nothing here under-
// or overflows, and is at least 2³² ulps above a power of two.
func ordinary(v float64) bool {
	high := uint32(math.Float64bits(v) >> 32)
	return high<<1-768<<21 < 512<<21 && high&(1<<20-1) != 0
}

// differing returns the bits in which any sample differs from v.
func differing(v, s0, s1, s2 float64) uint64 {
	b := math.Float64bits(v)
	return (math.Float64bits(s0) ^ b) | (math.Float64bits(s1) ^ b) | (math.Float64bits(s2) ^ b)
}

// visible reports whether the residual e is zero, or too large to hide in the
// hair: above 2⁻⁶⁶·|v|. Doubling drops the signs, and zero wraps around.
func visible(v, e float64) bool {
	return math.Float64bits(e)<<1-1 >= math.Float64bits(v)<<1-66<<53
}

// settle rounds the real results v+t0, v+t1 and v+t2, where v has the residual e.
// Only a sample's own residual can be lost in the hair; that sample is then
// rounded to nearest. If all come out as v, general says whether it is exact.
func settle(v, e, t0, t1, t2 float64) (Number, bool) {
	return inlineSettle(v, e, t0, t1, t2, func(v, e, t0, t1, t2 float64) (Number, bool) {
		nudge, scale := &nudges[cestac.Directions(dice.Roll(v, e), Samples)&7].plain, binade(v)
		s0 := v + (t0 + nudge[0]*scale)
		s1 := v + (t1 + nudge[1]*scale)
		s2 := v + (t2 + nudge[2]*scale)
		return Number{v, s0 - v, s1 - v, s2 - v}, differing(v, s0, s1, s2)-1 < reach-1 && ordinary(v) && visible(v, e)
	})
}

// inlineSettle gets settle inlined: a call of a parameter counts as cheap, and
// a function literal that is called once may be large.
func inlineSettle(v, e, t0, t1, t2 float64, body func(v, e, t0, t1, t2 float64) (Number, bool)) (Number, bool) {
	return body(v, e, t0, t1, t2)
}

// fallBack is general, with a quick answer for the exact arithmetic on whole
// numbers and zeros that the short cut declines. The program's floats gave v
// with the residual e.
//
//go:noinline
func fallBack(o op.Op, v, e float64, a, b Number) (Number, bool) {
	// A residual that is zero has not underflowed if v or an operand says so.
	const small = 0x1p-400
	switch {
	case e != 0:
	case o == op.Add || o == op.Sub:
		if a.exact() && b.exact() {
			return Number{V: v}, true
		}
	case a.exact() && b.exact() && (a.V == 0 || b.V == 0 && o == op.Mul || math.Abs(v) > small && math.Abs(a.V) > small):
		return Number{V: v}, true
	case o == op.Mul && (a == Number{} && !b.boxed() || b == Number{} && !a.boxed()):
		return Number{V: v}, true
	}
	return general(o, v, a, b)
}

// Add returns a+b.
func Add(a, b Number) (Number, bool) {
	v := a.V + b.V
	fromB := v - a.V
	e := (a.V - (v - fromB)) + (b.V - fromB) // Knuth's error-free sum
	if r, ok := settle(v, e, a.d0+b.d0+e, a.d1+b.d1+e, a.d2+b.d2+e); ok {
		return r, true
	}
	return fallBack(op.Add, v, e, a, b)
}

// Sub returns a-b.
func Sub(a, b Number) (Number, bool) {
	v := a.V - b.V
	fromB := a.V - v
	e := (a.V - (v + fromB)) + (fromB - b.V)
	if r, ok := settle(v, e, a.d0-b.d0+e, a.d1-b.d1+e, a.d2-b.d2+e); ok {
		return r, true
	}
	return fallBack(op.Sub, v, e, a, b)
}

// Mul returns a*b.
func Mul(a, b Number) (Number, bool) {
	v := float64(a.V * b.V)
	e := math.FMA(a.V, b.V, -v)
	nudge, scale := &nudges[cestac.Directions(dice.Roll(v, e), Samples)&7].fused, binade(v)
	s0 := math.FMA(a.V+a.d0, b.V+b.d0, nudge[0]*scale)
	s1 := math.FMA(a.V+a.d1, b.V+b.d1, nudge[1]*scale)
	s2 := math.FMA(a.V+a.d2, b.V+b.d2, nudge[2]*scale)
	if differing(v, s0, s1, s2) < reach && ordinary(v) {
		return Number{v, s0 - v, s1 - v, s2 - v}, true
	}
	return fallBack(op.Mul, v, e, a, b)
}

// Square returns a*a.
func Square(a Number) (Number, bool) { return Mul(a, a) }

// Div returns a/b. With the exact remainder r = a - v·b, a sample's quotient is
// v + (r + da - v·db)/(b + db).
func Div(a, b Number) (Number, bool) {
	v := a.V / b.V
	r := math.FMA(-v, b.V, a.V)
	e := r / b.V
	t0 := (r + (a.d0 - float64(v*b.d0))) / (b.V + b.d0)
	t1 := (r + (a.d1 - float64(v*b.d1))) / (b.V + b.d1)
	t2 := (r + (a.d2 - float64(v*b.d2))) / (b.V + b.d2)
	// The remainder of a dividend so small that its square is zero may underflow.
	if q, ok := settle(v, e, t0, t1, t2); ok && a.V*a.V > 0 {
		return q, true
	}
	return fallBack(op.Div, v, e, a, b)
}

// Sqrt returns the square root of a. With w = (a + da - v²)/2v², a sample's root
// is v·√(1+2w) = v·(1 + w - w²/2 + w³/2 - …). The cubic is at least 7|w|/8 in
// size, so settle accepts only |w| < 2⁻¹⁹, where the next term is below 2⁻²³ u.
func Sqrt(a Number) (Number, bool) {
	v := math.Sqrt(a.V)
	r, half := math.FMA(-v, v, a.V), 0.5/v
	e := r * half
	offset := func(da float64) float64 {
		vw := (r + da) * half
		halfW := vw * half
		return vw * (1 - halfW*(1-2*halfW))
	}
	if root, ok := settle(v, e, offset(a.d0), offset(a.d1), offset(a.d2)); ok {
		return root, true
	}
	return fallBack(op.Sqrt, v, e, a, Number{})
}

// Neg returns -a. It adds no error, so it need not test the threshold.
func Neg(a Number) (Number, bool) {
	return Number{-a.V, 0 - a.d0, 0 - a.d1, 0 - a.d2}, a.V-a.V >= a.d0-a.d0
}

// Abs returns |a|. Where no sample changes sign it adds no error, as in Neg.
func Abs(a Number) (Number, bool) {
	v := math.Abs(a.V)
	if a.squaredOffsets() < v*v && v <= math.MaxFloat64 {
		sign := math.Copysign(1, a.V)
		return Number{v, a.d0*sign + 0, a.d1*sign + 0, a.d2*sign + 0}, true
	}
	if a == (Number{}) {
		return Number{}, true
	}
	return general(op.Abs, v, a, Number{})
}

// Apart reports whether every pair of samples is ordered as a.V and b.V are.
func Apart(a, b Number) bool {
	gap := a.V - b.V
	return gap*(a.V+a.d0-(b.V+b.d0)) > 0 && gap*(a.V+a.d1-(b.V+b.d1)) > 0 && gap*(a.V+a.d2-(b.V+b.d2)) > 0 ||
		a.exact() && b.exact()
}
