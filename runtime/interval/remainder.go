package interval

import "math"

// Mod returns x - n·y, where n is x/y rounded toward zero, as [math.Mod] does.
// The result is tightest where n is the same for all members and below 2**52.
func (x Interval) Mod(y Interval) Interval {
	y = y.Abs()
	if x.IsEmpty() || y.IsEmpty() || y.hi == 0 {
		return Empty()
	}
	if x.lo < 0 {
		return x.Neg().from(0).Mod(y).Neg().Hull(x.from(0).Mod(y))
	}
	return x.reduce(y, math.Mod, Interval.Trunc).Intersect(Interval{0, min(x.hi, y.hi)})
}

// Remainder returns x - n·y, where n is x/y rounded to the nearest whole number,
// as [math.Remainder] does. It is as tight as [Interval.Mod].
func (x Interval) Remainder(y Interval) Interval {
	y = y.Abs()
	if x.IsEmpty() || y.IsEmpty() || y.hi == 0 {
		return Empty()
	}
	limit := min(x.Mag(), y.Ldexp(-1).hi)
	return x.reduce(y, math.Remainder, Interval.RoundToEven).Intersect(Interval{-limit, limit})
}

// reduce encloses x - round(x/y)·y for y ≥ 0. For floats that number is a float,
// which exact returns.
func (x Interval) reduce(y Interval, exact func(x, y float64) float64, round func(Interval) Interval) Interval {
	if x.IsPoint() && y.IsPoint() {
		return Point(exact(x.lo, y.lo))
	}
	if n := round(x.Div(y)); n.IsPoint() {
		return n.Neg().FMA(y, x)
	}
	// The quotient was rounded outward, perhaps across a step that it does not
	// reach. Less than one period that keeps its order has not wrapped.
	if y.IsPoint() && x.Width() < y.lo {
		if lo, hi := exact(x.lo, y.lo), exact(x.hi, y.lo); lo < hi {
			return Interval{lo, hi}
		}
	}
	return Entire()
}
