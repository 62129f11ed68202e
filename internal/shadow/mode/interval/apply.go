package interval

import (
	"github.com/gojac/gojac/internal/shadow/mode"
	"github.com/gojac/gojac/internal/shadow/op"
	"github.com/gojac/gojac/runtime/interval"
)

// Apply returns the number with float v that encloses the real result of o.
func (Rules) Apply(o op.Op, p mode.Precision, v float64, a, b, c Number) (Number, mode.Status) {
	x, y := a.enclosure(), b.enclosure()
	var result interval.Interval
	switch o {
	case op.Add:
		result = x.Add(y)
	case op.Sub:
		result = x.Sub(y)
	case op.Mul:
		result = x.Mul(y)
	case op.Div:
		result = x.Div(y)
	case op.Neg:
		result = x.Neg()
	case op.Square:
		result = x.Sqr()
	case op.Sqrt:
		result = x.Sqrt()
	case op.Abs:
		result = x.Abs()
	case op.Convert:
		result = x
	default:
		return unknown(v), mode.NoRule
	}
	if result.IsEmpty() {
		return unknown(v), mode.Undefined
	}
	return enclosed(v, p, result), mode.Followed
}
