package derivative_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/gojac/gojac/runtime/derivative"
)

func Example() {
	x := derivative.Variable(2)
	fmt.Println(x.Mul(x).Mul(x).Add(derivative.Constant(1)))
	// Output: 9 (derivative 12)
}

// The first thirteen functions are those of table 8.1 in Julmy's report on
// COJAC, with the derivatives of 4x³, 3 mod x and |x| put right.
func TestAgainstDerivativesByHand(t *testing.T) {
	c := derivative.Constant
	for _, v := range []float64{0.07, 0.4, 0.9} {
		x := derivative.Variable(v)
		for _, test := range []struct {
			name string
			got  derivative.Number
			want float64
		}{
			{"4x³", c(4).Mul(x.Pow(c(3))), 12 * v * v},
			{"x^x", x.Pow(x), math.Pow(v, v) * (math.Log(v) + 1)},
			{"sin x + 4x", x.Sin().Add(c(4).Mul(x)), math.Cos(v) + 4},
			{"cos x² - 4x + 3", x.Mul(x).Cos().Sub(c(4).Mul(x)).Add(c(3)), -math.Sin(v*v)*2*v - 4},
			{"4x + tan x", c(4).Mul(x).Add(x.Tan()), 4 + math.Pow(math.Cos(v), -2)},
			{"1/√x", c(1).Div(x.Sqrt()), -0.5 * math.Pow(v, -1.5)},
			{"-log x", x.Log().Neg(), -1 / v},
			{"sinh + cosh + tanh", x.Sinh().Add(x.Cosh()).Add(x.Tanh()), math.Exp(v) + 1 - math.Tanh(v)*math.Tanh(v)},
			{"acos + asin + atan", x.Acos().Add(x.Asin()).Add(x.Atan()), 1 / (v*v + 1)},
			{"exp x²", x.Mul(x).Exp(), math.Exp(v*v) * 2 * v},
			{"3 mod x", c(3).Mod(x), -math.Floor(3 / v)},
			{"x mod 3", x.Mod(c(3)), 1},
			{"|-x|", x.Neg().Abs(), 1},

			{"expm1 + log1p", x.Expm1().Add(x.Log1p()), math.Exp(v) + 1/(1+v)},
			{"hypot(x, 2)", x.Hypot(c(2)), v / math.Sqrt(v*v+4)},
			{"atan2(x, 2)", x.Atan2(c(2)), 2 / (v*v + 4)},
			{"max(x, x²) - min(x, x²)", x.Max(x.Mul(x)).Sub(x.Min(x.Mul(x))), 1 - 2*v},
		} {
			if got := test.got.Derivative(); !(math.Abs(got-test.want) <= 1e-14*math.Abs(test.want)) {
				t.Errorf("%s at %v has derivative %v, want %v", test.name, v, got, test.want)
			}
		}
	}
	if got := derivative.Variable(0).Abs(); got.Value() != 0 || !math.IsNaN(got.Derivative()) {
		t.Errorf("|x| at 0 is %v, want 0 with derivative NaN", got)
	}
}
