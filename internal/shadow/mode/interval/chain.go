package interval

import (
	"math"
	"unsafe"
)

// Chain has the steps of a fused expression: the usual case of each hot function,
// with its bound from hot.go and the test of isUsual. Most are spelled out, with
// casts for calls, to inline with no function literal.
type Chain struct{}

const signBit = 1 << 63

// Add returns a+b.
func (Chain) Add(a, b Number) (Number, bool) {
	v := a.V + b.V
	size := *(*uint64)(unsafe.Pointer(&v)) &^ signBit
	radius := a.radius + b.radius + rounding**(*float64)(unsafe.Pointer(&size))
	return Number{V: v, radius: radius}, *(*uint64)(unsafe.Pointer(&radius))-size+deepest < usualSpan
}

// Sub returns a-b.
func (Chain) Sub(a, b Number) (Number, bool) {
	v := a.V - b.V
	size := *(*uint64)(unsafe.Pointer(&v)) &^ signBit
	radius := a.radius + b.radius + rounding**(*float64)(unsafe.Pointer(&size))
	return Number{V: v, radius: radius}, *(*uint64)(unsafe.Pointer(&radius))-size+deepest < usualSpan
}

// Mul returns a·b.
func (Chain) Mul(a, b Number) (Number, bool) {
	return inline(a, b, func(a, b Number) (Number, bool) {
		v, x, y := float64(a.V*b.V), math.Abs(a.V), math.Abs(b.V)
		size := x * y
		radius := (x+a.radius)*b.radius + y*a.radius + rounding*size
		return Number{V: v, radius: radius}, math.Float64bits(radius)-math.Float64bits(size)+deepest < usualSpan
	})
}

// Scale returns a·by, for an exact constant.
func (Chain) Scale(a Number, by float64) (Number, bool) {
	v := float64(a.V * by)
	size := *(*uint64)(unsafe.Pointer(&v)) &^ signBit
	radius := math.Abs(by)*a.radius + rounding**(*float64)(unsafe.Pointer(&size))
	return Number{V: v, radius: radius}, *(*uint64)(unsafe.Pointer(&radius))-size+deepest < usualSpan
}

// Square returns a·a.
func (Chain) Square(a Number) (Number, bool) {
	v := float64(a.V * a.V)
	radius := (2*math.Abs(a.V)+a.radius)*a.radius + rounding*v
	return Number{V: v, radius: radius}, *(*uint64)(unsafe.Pointer(&radius))-*(*uint64)(unsafe.Pointer(&v))+deepest < usualSpan
}

// Div returns a/b.
func (Chain) Div(a, b Number) (Number, bool) { return Div(a, b) }

// Neg returns -a.
func (Chain) Neg(a Number) (Number, bool) { return Neg(a) }

// Settled is true, as each step has checked its own result.
func (Chain) Settled(Number) bool { return true }
