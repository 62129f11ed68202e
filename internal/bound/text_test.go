package bound

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestTextRoundsOutward(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	values := []float64{0, 1, -1, 0.1, 0.99995, -9.9999, 1000, 5e-324, math.MaxFloat64}
	for range 500 {
		values = append(values, math.Ldexp(random.NormFloat64(), random.IntN(200)-100))
	}
	for _, x := range values {
		for _, digits := range []int{4, 7, 17} {
			down, _ := new(big.Rat).SetString(spellRounded(x, digits, -1))
			up, _ := new(big.Rat).SetString(spellRounded(x, digits, +1))
			exact := new(big.Rat).SetFloat64(x)
			gap, _ := new(big.Rat).Sub(up, down).Float64()
			if down.Cmp(exact) > 0 || up.Cmp(exact) < 0 || gap > math.Abs(x)*math.Pow10(2-digits) {
				t.Fatalf("%v to %d digits is [%v, %v]", x, digits, down, up)
			}
		}
	}
}

func TestParseInput(t *testing.T) {
	for text, want := range map[string][2]string{"x=-1:0x1p3": {"-1", "0x1p3"}, "x=2": {"2", "2"}, "x=0:inf": {"0", "inf"}} {
		if in, err := ParseInput(text); err != nil || in.Name != "x" || [2]string{in.Lo, in.Hi} != want {
			t.Errorf("%s gives %v, %v", text, in, err)
		}
	}
	for _, text := range []string{"x", "=0:1", "x=", "x=:", "x=2:1", "x=0:one", "x=nan:1", "x=0:1e999", "x=0:1:2", "x=inf"} {
		if in, err := ParseInput(text); err == nil {
			t.Errorf("%s gives %v", text, in)
		}
	}
}
