package derivative

// Chain has the steps of a fused expression. They check nothing, since a NaN or
// an infinity passes through each of them into the result. While
// all values are finite, the textbook formulas are right.
type Chain struct{}

// Add returns a+b.
func (Chain) Add(a, b Number) (Number, bool) { return Number{a.V + b.V, a.D + b.D}, true }

// Sub returns a-b.
func (Chain) Sub(a, b Number) (Number, bool) { return Number{a.V - b.V, a.D - b.D}, true }

// Mul returns a*b.
func (Chain) Mul(a, b Number) (Number, bool) { return product(a, b), true }

// Scale returns a*by, for an exact constant.
func (Chain) Scale(a Number, by float64) (Number, bool) {
	return Number{float64(a.V * by), float64(a.D*by) + 0}, true // a constant's derivative is +0
}

// Div returns a/b, or a NaN if b is infinite.
func (Chain) Div(a, b Number) (Number, bool) {
	r := quotient(a, b)
	r.V -= b.V - b.V
	return r, true
}

// Square returns a*a.
func (Chain) Square(a Number) (Number, bool) {
	return Number{float64(a.V * a.V), float64((a.V + a.V) * a.D)}, true
}

// Neg returns -a.
func (Chain) Neg(a Number) (Number, bool) { return Number{-a.V, 0 - a.D}, true }

// Settled reports whether an expression with the result x has nothing to report.
func (Chain) Settled(x Number) bool {
	zero := x.V - x.V   // or a NaN; the test below is the cheapest that tells them apart
	return zero >= zero //nolint:staticcheck
}
