package interval_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gojac/gojac/runtime/interval"
)

type I = interval.Interval

var (
	inf   = math.Inf(1)
	point = interval.Point
	span  = interval.New
)

func Example() {
	tenth := interval.FromRat(big.NewRat(1, 10))
	fmt.Println(tenth.Mul(interval.Point(10)))
	fmt.Println(interval.New(0, 2).Sin())
	fmt.Println(interval.New(-1, 4).Sqrt())
	// Output:
	// [0.9999999999999999, 1.0000000000000002]
	// [0, 1]
	// [0, 2]
}

func TestResults(t *testing.T) {
	empty, entire := interval.Empty(), interval.Entire()
	for name, c := range map[string]struct{ got, want I }{
		"reversed bounds": {span(2, 1), empty},
		"NaN bound":       {span(math.NaN(), 1), empty},
		"infinite point":  {point(inf), empty},
		"nil ratio":       {interval.FromRat(nil), empty},
		"huge ratio":      {interval.FromRat(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 2000))), span(math.MaxFloat64, inf)},

		"0-0":            {point(0).Sub(point(0)), point(0)},
		"√4":             {point(4).Sqrt(), point(2)},
		"3**2":           {point(3).Pow(point(2)), point(9)},
		"3**33":          {point(3).Pow(point(33)), point(5559060566555523)},
		"81**0.75":       {point(81).Pow(point(0.75)), point(27)},
		"4**-1.5":        {point(4).Pow(point(-1.5)), point(0.125)},
		"(-3)**3":        {point(-3).Pown(3), point(-27)},
		"(-1)**MaxInt":   {point(-1).Pown(math.MaxInt), point(-1)},
		"2**-1074":       {point(-1074).Exp2(), point(math.SmallestNonzeroFloat64)},
		"10**22":         {point(22).Exp10(), point(1e22)},
		"e**0":           {point(0).Exp(), point(1)},
		"log₂ 8":         {point(8).Log2(), point(3)},
		"log₁₀ 1000":     {point(1000).Log10(), point(3)},
		"∛-27":           {point(-27).Cbrt(), point(-3)},
		"∛2**-1074":      {point(0x1p-1074).Cbrt(), point(0x1p-358)},
		"hypot(3,4)":     {point(3).Hypot(point(4)), point(5)},
		"huge hypot":     {point(5 * 0x1p1000).Hypot(point(12 * 0x1p1000)), point(13 * 0x1p1000)},
		"Γ(23)":          {point(23).Gamma(), point(1124000727777607680000)},
		"Γ at a pole":    {point(-3).Gamma(), empty},
		"Γ about a pole": {span(-0.5, 0.5).Gamma(), entire},
		"log Γ(2)":       {point(2).Lgamma(), point(0)},
		"erf 0":          {point(0).Erf(), point(0)},
		"erfc 0":         {point(0).Erfc(), point(1)},
		"erfinv 1":       {point(1).Erfinv(), empty},
		"erfinv":         {entire.Erfinv(), entire},
		"logb":           {span(-9, -0.3).Logb(), span(-2, 3)},
		"logb 0":         {point(0).Logb(), empty},
		"ldexp":          {span(-1, 3).Ldexp(math.MinInt), span(-0x1p-1074, 0x1p-1074)},

		"mod":               {span(7, 8).Mod(point(-3)), span(1, 2)},
		"mod of negatives":  {span(-8, -7).Mod(span(2.75, 3)), span(-2.5, -1)},
		"mod about zero":    {span(-1, 2).Mod(point(3)), span(-1, 2)},
		"mod that wraps":    {span(8, 10).Mod(point(3)), span(0, 3)},
		"mod far out":       {point(1e22).Mod(point(7)), point(4)},
		"mod near a wrap":   {span(0x1p55, 0x1p55+8).Mod(point(0x1p55 + 16)), span(0x1p55, 0x1p55+8)},
		"mod 0":             {point(1).Mod(point(0)), empty},
		"remainder":         {span(8, 10).Remainder(point(3)), span(-1, 1)},
		"remainder at ties": {span(7, 8).Remainder(point(3)), span(-1.5, 1.5)},
	} {
		if c.got != c.want {
			t.Errorf("%s = %v, want %v", name, c.got, c.want)
		}
	}
}

func TestGammaFindsItsDips(t *testing.T) {
	for _, c := range []struct {
		x    I
		want float64
	}{
		{span(0, inf), 0.8856031944108887},
		{span(-1, 0), 3.544643611155005},
		{span(-1.9, -1.1), 2.302407258339680},
	} {
		if got := c.x.Gamma().Mig(); math.Abs(got-c.want) > 2e-15*c.want {
			t.Errorf("the least |Γ| on %v is %v, want %v", c.x, got, c.want)
		}
	}
}

func drawFloat(r *rand.Rand) float64 {
	switch r.IntN(8) {
	case 0:
		return float64(r.IntN(9)-4) / 2
	case 1:
		return math.Ldexp(r.NormFloat64(), r.IntN(2090)-1070)
	}
	return math.Ldexp(r.NormFloat64(), r.IntN(8)-2)
}

// drawAround returns a float and an interval that holds it.
func drawAround(r *rand.Rand) (member, around I) {
	x := drawFloat(r)
	reach := func() float64 {
		return [...]float64{0, math.Abs(x) * 0x1p-50, r.Float64() / 2, r.Float64() / 2, math.Abs(drawFloat(r)), inf}[r.IntN(6)]
	}
	return point(x), span(x-reach(), x+reach())
}

// Package elementary tests the functions at floats. This tests what lies between.
func TestImagesHoldTheirMembers(t *testing.T) {
	overlaps := func(at, over I) bool {
		// A well-formed interval is empty or holds a real number.
		return over == span(over.Lo(), over.Hi()) && (at.IsEmpty() || !at.Intersect(over).IsEmpty())
	}
	for name, f := range unary {
		r := rand.New(rand.NewPCG(1, 2))
		for range 3000 {
			if x, xs := drawAround(r); !overlaps(f(x), f(xs)) {
				t.Fatalf("%s %v = %v, but at %v it is %v", name, xs, f(xs), x, f(x))
			}
		}
	}
	for name, f := range binary {
		r := rand.New(rand.NewPCG(3, 4))
		for range 10000 {
			x, xs := drawAround(r)
			y, ys := drawAround(r)
			if !overlaps(f(x, y), f(xs, ys)) {
				t.Fatalf("%s %v %v = %v, but at %v %v it is %v", name, xs, ys, f(xs, ys), x, y, f(x, y))
			}
		}
	}
}

// Mod and Remainder rely on package math being exact for floats.
func TestRemaindersAreExact(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	ratio := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for range 5000 {
		x, y := drawFloat(r), drawFloat(r)
		if y == 0 {
			continue
		}
		mod, remainder := point(x).Mod(point(y)), point(x).Remainder(point(y))
		for _, got := range []I{mod, remainder} {
			n := new(big.Rat).Sub(ratio(x), ratio(got.Lo()))
			if !got.IsPoint() || !n.Quo(n, ratio(y)).IsInt() {
				t.Fatalf("%x reduced by %x is %v", x, y, got)
			}
		}
		if mod.Mag() >= math.Abs(y) || mod.Lo()*x < 0 || 2*remainder.Mag() > math.Abs(y) {
			t.Fatalf("%x reduced by %x is %v and %v", x, y, mod, remainder)
		}
	}
}
