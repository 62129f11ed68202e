// Package magic lets a program look at the shadows of its floats.
//
// Under gojac each function answers from the mode's shadow. Where a mode has no
// answer it returns NaN or "", and gojac warns once. In a plain build there is
// no shadow: Mode returns "", the questions have no answer, and the functions
// that mark a value return it as it is.
//
// Looking at a value here never turns a note into an error. A module that wants
// no dependency can declare the GOJAC_MAGIC_ stubs itself; see docs/magic.md.
package magic

import (
	"math"
	"strconv"
)

// Mode returns the name of gojac's mode, or "" in a plain build.
func Mode() string { return "" }

// ToStr spells x and its shadow.
func ToStr(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// RelativeError returns the relative error of x.
func RelativeError(x float64) float64 { return math.NaN() }

// Width returns the width of the enclosure that Bounds gives.
func Width(x float64) float64 { return math.NaN() }

// Digits returns the number of decimal digits of x that are correct.
func Digits(x float64) float64 { return math.NaN() }

// Bounds returns an enclosure of the real value that x stands for.
func Bounds(x float64) (lo, hi float64) { return math.NaN(), math.NaN() }

// Decimal returns the real value to that many significant digits, as %g spells it.
func Decimal(x float64, digits int) string { return "" }

// AsDerivativeVar returns x as the variable of differentiation: its derivative is 1.
func AsDerivativeVar(x float64) float64 { return x }

// Derivative returns the derivative of x.
func Derivative(x float64) float64 { return math.NaN() }

// Uncertain returns x as a measurement that is known to within radius.
func Uncertain(x, radius float64) float64 { return x }

// Trust returns x with its shadow reset, as if it were exact.
func Trust(x float64) float64 { return x }
