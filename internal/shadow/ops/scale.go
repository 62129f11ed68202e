package ops

import "github.com/gojac/gojac/internal/shadow/op"

// These are MulInline and DivInline where one operand is a constant power of
// two, in the range that the mode's Scale takes.

// MulByPower returns a * power.
func MulByPower(a, power f64, at *site) f64 {
	return inline2(a, power, at, func(a, power f64, at *site) f64 {
		x, y := Open(a), Open(power)
		if r, quiet := rules.Scale(x, y.V); quiet {
			return Close(r)
		}
		return Close(cold2(op.Mul, x, y, at))
	})
}

// MulPowerBy returns power * b.
func MulPowerBy(power, b f64, at *site) f64 {
	return inline2(power, b, at, func(power, b f64, at *site) f64 {
		x, y := Open(power), Open(b)
		if r, quiet := rules.Scale(y, x.V); quiet {
			return Close(r)
		}
		return Close(cold2(op.Mul, x, y, at))
	})
}

// DivByPower returns a / power.
func DivByPower(a, power f64, at *site) f64 {
	return inline2(a, power, at, func(a, power f64, at *site) f64 {
		x, y := Open(a), Open(power)
		if r, quiet := rules.Scale(x, 1/y.V); quiet {
			return Close(r)
		}
		return Close(cold2(op.Div, x, y, at))
	})
}
