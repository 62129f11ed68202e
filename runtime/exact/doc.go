// Package exact is real numbers with no rounding error.
//
// A [Real] is an exponent and an endless stream of signed digits in some [Base],
// computed when they are read and then remembered:
//
//	var b exact.Base
//	x := b.Pi().Mul(b.Int(163).Sqrt()).Exp()
//	text, err := x.Text(32) // 262537412640768743.99999999999925
//
// The representation is that of N. Julien, "Certified Exact Real Arithmetic
// Using Co-induction in Arbitrary Integer Base". By default the digits come in
// batches from interval arithmetic of rising precision, which is much the faster
// way. [Base.Digitwise] selects the paper's own algorithms.
//
// # Errors
//
// An operation with no real result gives a Real that carries an error, and so
// does all that is computed from it. [Real.Err], [Real.Text], [Real.Digits] and
// [Real.Cmp] return the error.
//
// # Every call ends
//
// Whether two reals are equal cannot be decided in general, so there are budgets.
// Fractions whose numerators and denominators stay within 4,096 bits are decided
// exactly. Any other number counts as zero if it is below 2^-1000, some 300
// digits, of the terms that cancelled in it; dividing by it is [ErrUndefined].
// Digits never rest on that presumption. Where 32,768 bits more than were asked
// for do not yield them, the answer is [ErrPrecision].
//
// Reals are immutable and safe for concurrent use. Each keeps alive all that it
// was computed from.
package exact
