package magic_test

import (
	"math"
	"testing"

	"github.com/gojac/gojac/magic"
)

// The answers under gojac are tested by the scripts of cmd/gojac.
func TestAPlainBuildKeepsValuesAndClaimsNothing(t *testing.T) {
	if magic.Mode() != "" {
		t.Skip("this is a shadow build")
	}
	if got := magic.Trust(magic.Uncertain(magic.AsDerivativeVar(0.1), 1)); got != 0.1 || magic.ToStr(got) != "0.1" {
		t.Errorf("0.1 became %v, spelled %s", got, magic.ToStr(got))
	}
	lo, hi := magic.Bounds(1)
	for i, answer := range []float64{lo, hi, magic.RelativeError(1), magic.Width(1), magic.Digits(1), magic.Derivative(1)} {
		if !math.IsNaN(answer) {
			t.Errorf("answer %d is %v", i, answer)
		}
	}
	if text := magic.Decimal(1, 5); text != "" {
		t.Errorf("Decimal gives %q", text)
	}
}
