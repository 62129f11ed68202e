package ops

import (
	"github.com/gojac/gojac/internal/shadow/mode"
	chosen "github.com/gojac/gojac/internal/shadow/mode/derivative"
	"github.com/gojac/gojac/internal/shadow/op"
)

// The float64 operators are too big for the inliner, yet a call costs more than
// they do. The compiler does inline a function literal of any ordinary size
// that is called once, and counts a call of a parameter as cheap. So each
// operator hands its body to one of these two functions.

func inline1(a f64, at *site, body func(f64, *site) f64) f64 { return body(a, at) }

func inline2(a, b f64, at *site, body func(a, b f64, at *site) f64) f64 { return body(a, b, at) }

//go:noinline
func cold1(o op.Op, a Number, at *site) Number {
	return apply(o, mode.Float64, o.Eval(a.V, 0, 0), a, Number{}, Number{}, at)
}

//go:noinline
func cold2(o op.Op, a, b Number, at *site) Number {
	return apply(o, mode.Float64, o.Eval(a.V, b.V, 0), a, b, Number{}, at)
}

// Add returns a + b.
func Add(a, b f64, at *site) f64 {
	return inline2(a, b, at, func(a, b f64, at *site) f64 {
		x, y := Open(a), Open(b)
		r, quiet := chosen.Add(x, y)
		if !quiet {
			r = cold2(op.Add, x, y, at)
		}
		return Close(r)
	})
}

// Sub returns a - b.
func Sub(a, b f64, at *site) f64 {
	return inline2(a, b, at, func(a, b f64, at *site) f64 {
		x, y := Open(a), Open(b)
		r, quiet := chosen.Sub(x, y)
		if !quiet {
			r = cold2(op.Sub, x, y, at)
		}
		return Close(r)
	})
}

// Mul returns a * b.
func Mul(a, b f64, at *site) f64 {
	return inline2(a, b, at, func(a, b f64, at *site) f64 {
		x, y := Open(a), Open(b)
		r, quiet := chosen.Mul(x, y)
		if !quiet {
			r = cold2(op.Mul, x, y, at)
		}
		return Close(r)
	})
}

// Div returns a / b.
func Div(a, b f64, at *site) f64 {
	return inline2(a, b, at, func(a, b f64, at *site) f64 {
		x, y := Open(a), Open(b)
		r, quiet := chosen.Div(x, y)
		if !quiet {
			r = cold2(op.Div, x, y, at)
		}
		return Close(r)
	})
}

// Neg returns -a.
func Neg(a f64, at *site) f64 {
	return inline1(a, at, func(a f64, at *site) f64 {
		x := Open(a)
		r, quiet := chosen.Neg(x)
		if !quiet {
			r = cold1(op.Neg, x, at)
		}
		return Close(r)
	})
}

// Square returns a * a.
func Square(a f64, at *site) f64 {
	return inline1(a, at, func(a f64, at *site) f64 {
		x := Open(a)
		r, quiet := chosen.Square(x)
		if !quiet {
			r = cold1(op.Square, x, at)
		}
		return Close(r)
	})
}

// Abs returns math.Abs(a).
func Abs(a f64, at *site) f64 {
	return inline1(a, at, func(a f64, at *site) f64 {
		x := Open(a)
		r, quiet := chosen.Abs(x)
		if !quiet {
			r = cold1(op.Abs, x, at)
		}
		return Close(r)
	})
}

// Sqrt returns math.Sqrt(a).
func Sqrt(a f64, at *site) f64 {
	return inline1(a, at, func(a f64, at *site) f64 {
		x := Open(a)
		r, quiet := chosen.Sqrt(x)
		if !quiet {
			r = cold1(op.Sqrt, x, at)
		}
		return Close(r)
	})
}

// Exp returns math.Exp(a).
func Exp(a f64, at *site) f64 {
	r, quiet := chosen.Exp(Open(a))
	if !quiet {
		r = cold1(op.Exp, Open(a), at)
	}
	return Close(r)
}

// Log returns math.Log(a).
func Log(a f64, at *site) f64 {
	r, quiet := chosen.Log(Open(a))
	if !quiet {
		r = cold1(op.Log, Open(a), at)
	}
	return Close(r)
}

// Sin returns math.Sin(a).
func Sin(a f64, at *site) f64 {
	r, quiet := chosen.Sin(Open(a))
	if !quiet {
		r = cold1(op.Sin, Open(a), at)
	}
	return Close(r)
}

// Cos returns math.Cos(a).
func Cos(a f64, at *site) f64 {
	r, quiet := chosen.Cos(Open(a))
	if !quiet {
		r = cold1(op.Cos, Open(a), at)
	}
	return Close(r)
}
