package stochastic_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/gojac/gojac/runtime/stochastic"
)

func Example() {
	one, x := stochastic.Exact(1), stochastic.Exact(1e-15)
	naive := one.Add(x).Sub(one)
	fmt.Printf("%.3g, good to 2 digits: %t\n", naive.Value(), naive.Digits() >= 2)
	careful := x.Log1p().Expm1()
	fmt.Printf("%.3g, good to 14 digits: %t\n", careful.Value(), careful.Digits() >= 14)
	// Output:
	// 1.11e-15, good to 2 digits: false
	// 1e-15, good to 14 digits: true
}

func TestValuesAreThoseOfPlainGo(t *testing.T) {
	u, v := 0.7, 0.3
	x, y := stochastic.Exact(u), stochastic.Exact(v)
	for want, got := range map[float64]stochastic.Number{
		u + v: x.Add(y), u - v: x.Sub(y), u * v: x.Mul(y), u / v: x.Div(y), -u: x.Neg(), v: x.Min(y), u: x.Max(y).Neg().Abs(),
		math.Pow(u, v): x.Pow(y), math.Mod(u, v): x.Mod(y), math.Hypot(u, v): x.Hypot(y), math.Atan2(u, v): x.Atan2(y),
		math.Sqrt(u): x.Sqrt(), math.Exp(u): x.Exp(), math.Expm1(u): x.Expm1(), math.Log(u): x.Log(), math.Log1p(u): x.Log1p(),
		math.Sin(u): x.Sin(), math.Cos(u): x.Cos(), math.Tan(u): x.Tan(),
		math.Asin(u): x.Asin(), math.Acos(u): x.Acos(), math.Atan(u): x.Atan(),
		math.Sinh(u): x.Sinh(), math.Cosh(u): x.Cosh(), math.Tanh(u): x.Tanh(),
	} {
		if got.Value() != want || got.Digits() < 14 {
			t.Errorf("got %v, want %v to 14 digits", got, want)
		}
	}
}

// Random dot products, each with its own seed, against exact fractions.
func TestEstimateCoversTheRealError(t *testing.T) {
	const trials = 1000
	random := rand.New(rand.NewPCG(1, 2))
	covered, tight := 0, 0
	for seed := range uint64(trials) {
		sum, exact := stochastic.Exact(0), new(big.Rat)
		for range 30 {
			x, y := random.NormFloat64(), random.NormFloat64()
			sum = sum.Add(stochastic.Exact(x).WithSeed(seed).Mul(stochastic.Exact(y)))
			exact.Add(exact, new(big.Rat).Mul(new(big.Rat).SetFloat64(x), new(big.Rat).SetFloat64(y)))
		}
		miss := new(big.Rat).Sub(new(big.Rat).SetFloat64(sum.Value()), exact)
		relative, _ := miss.Abs(miss.Quo(miss, exact)).Float64()
		if relative <= sum.RelativeError() {
			covered++
		}
		if sum.RelativeError() <= 100*relative {
			tight++
		}
	}
	t.Logf("of %d estimates, %d cover the error and %d are within a factor of 100", trials, covered, tight)
	if covered < trials*95/100 || tight < trials*90/100 {
		t.Fail()
	}
}

func TestSeedDecidesTheSamples(t *testing.T) {
	harmonic := func(seed uint64) string {
		var sum stochastic.Number
		for k := 1.0; k < 1000; k++ {
			sum = sum.Add(stochastic.Exact(1).WithSeed(seed).Div(stochastic.Exact(k)))
		}
		return sum.String()
	}
	first, again, other := harmonic(1), harmonic(1), harmonic(2)
	if first != again || first == other {
		t.Errorf("seeds 1, 1 and 2 give\n%s\n%s\n%s", first, again, other)
	}
}
