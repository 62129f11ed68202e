// Package fused lets rewritten code compute a whole expression and check it
// once, at its end. If that check fails, the code goes back over the expression
// with package ops, which finds the guilty operator.
//
// It serves the derivative mode, whose operators cost less than their checks.
// There a NaN or an infinity, in a value or a derivative, passes through each
// function below into the result. Only a divisor can swallow one, so Div's
// must have been checked.
package fused

import (
	"github.com/gojac/gojac/internal/shadow/leaf"
	"github.com/gojac/gojac/internal/shadow/mode/derivative"
	"github.com/gojac/gojac/internal/shadow/ops"
)

type number = derivative.Number

func unchecked(x number, _ bool) number { return x }

// The operators take and give open numbers.

func Open(x leaf.F64) number  { return ops.Open(x) }
func Close(x number) leaf.F64 { return ops.Close(x) }
func Add(a, b number) number  { return unchecked(derivative.Add(a, b)) }
func Sub(a, b number) number  { return unchecked(derivative.Sub(a, b)) }
func Neg(a number) number     { return unchecked(derivative.Neg(a)) }
func Square(a number) number  { return unchecked(derivative.Square(a)) }
func Mul(a, b number) number  { return derivative.Product(a, b) }
func Div(a, b number) number  { return derivative.Quotient(a, b) }

// Scale is Mul by a constant, which has no derivative to multiply.
func Scale(a number, by leaf.F64) number {
	return number{V: float64(a.V * by.GojacV), D: float64(a.D*by.GojacV) + 0}
}

// Settled reports whether an expression with the result x has nothing to report.
func Settled(x number) bool {
	sum := x.V + x.D
	zero := sum - sum   // or a NaN; the test below is the cheapest that tells them apart
	return zero >= zero //nolint:staticcheck
}

// Inline gets its caller inlined, as the functions of that name in package ops do.
func Inline(body func() leaf.F64) leaf.F64 { return body() }
