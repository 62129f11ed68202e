package interval

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The hot functions are held to the oracle, and each step of a Chain to them.
func TestChainAgreesWithTheHotFunctions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	draw := func() Number {
		v := math.Ldexp(random.NormFloat64(), []int{0, 0, 0, 30, -520, 520, -1040}[random.IntN(7)])
		if radius := math.Ldexp(math.Abs(v), -random.IntN(70)); narrow(v, radius) {
			return Number{V: v, radius: radius}
		}
		return []Number{{V: v}, {V: math.Round(v)}, unknown(v), {V: math.Inf(1)}}[random.IntN(4)]
	}
	type step = func(a, b Number) (Number, bool)
	var chain Chain
	for name, pair := range map[string][2]step{
		"Add": {chain.Add, Add}, "Sub": {chain.Sub, Sub}, "Mul": {chain.Mul, Mul},
		"Square": {
			func(a, _ Number) (Number, bool) { return chain.Square(a) },
			func(a, _ Number) (Number, bool) { return Square(a) },
		},
		"Scale": {
			func(a, b Number) (Number, bool) { return chain.Scale(a, b.V) },
			func(a, b Number) (Number, bool) { return Mul(a, Number{V: b.V}) },
		},
	} {
		accepted := 0
		for range 100_000 {
			a, b := draw(), draw()
			got, ok := pair[0](a, b)
			if !ok {
				continue
			}
			accepted++
			// A compiler that fuses may round the two radii apart.
			if want, quiet := pair[1](a, b); !quiet || got.V != want.V || math.Abs(got.radius-want.radius) > want.radius*0x1p-50+0x1p-1073 {
				t.Fatalf("%s(%v, %v) gives %v, and the hot function %v, %v", name, a, b, got, want, quiet)
			}
		}
		if accepted < 10_000 {
			t.Errorf("%s accepts only %d cases", name, accepted)
		}
	}
}
