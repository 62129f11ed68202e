package interval

import "math"

// Floor returns x rounded down to a whole number.
func (x Interval) Floor() Interval { return x.step(math.Floor) }

// Ceil returns x rounded up to a whole number.
func (x Interval) Ceil() Interval { return x.step(math.Ceil) }

// Trunc returns x rounded toward zero to a whole number.
func (x Interval) Trunc() Interval { return x.step(math.Trunc) }

// Round returns the whole number nearest to x, ties away from zero.
func (x Interval) Round() Interval { return x.step(math.Round) }

// RoundToEven returns the whole number nearest to x, ties to even.
func (x Interval) RoundToEven() Interval { return x.step(math.RoundToEven) }

// Sign returns the sign of x as -1, 0 or 1.
func (x Interval) Sign() Interval {
	return x.step(func(v float64) float64 {
		if v == 0 {
			return 0
		}
		return math.Copysign(1, v)
	})
}

// Logb returns the binary exponent of x: the floor of log₂|x|, for x ≠ 0.
func (x Interval) Logb() Interval {
	x = x.Abs().step(math.Logb)
	return New(x.lo, x.hi)
}

// step returns the image of x under an exact function that never decreases.
func (x Interval) step(f func(float64) float64) Interval {
	if x.IsEmpty() {
		return x
	}
	return Interval{f(x.lo), f(x.hi)}
}
