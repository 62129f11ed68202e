package cestac

import (
	"math"
	"math/bits"
)

// Dice is the source of randomness: a hash of a seed and of the real result
// that is to be rounded. It has no state, so goroutines share nothing, and a
// result that is computed twice is rounded the same way twice.
type Dice struct{ valueKey, residualKey uint64 }

// DefaultSeed is the seed unless the user names another.
const DefaultSeed = 1

// golden is 2⁶⁴/φ, an odd multiplier with well-mixed bits.
const golden = 0x9e3779b97f4a7c15

func fold(x, y uint64) uint64 {
	hi, lo := bits.Mul64(x, y)
	return hi ^ lo
}

// NewDice returns the dice of a seed.
func NewDice(seed uint64) Dice {
	first := fold(fold(seed^golden, golden)+seed, golden)
	// Roll combines the keys with even words. Odd keys keep its factors from being zero.
	return Dice{first | 1, fold(first+golden, golden) | 1}
}

// Roll hashes the real number v+residual; the high bits are the good ones.
// Signs are ignored, so that the samples of -x mirror those of x.
func (d *Dice) Roll(v, residual float64) uint64 {
	return fold(math.Float64bits(v)<<1^d.valueKey, math.Float64bits(residual)<<1^d.residualKey) * golden
}

func (d *Dice) reroll(roll uint64, x float64) uint64 {
	return fold(roll^d.valueKey, math.Float64bits(x)<<1^d.residualKey) * golden
}

// Directions returns a bit for each of n samples, set where it rounds away
// from zero. All patterns are equally likely but the two uniform ones, which
// never occur.
func Directions(roll uint64, n int) uint64 { return roll>>32*(1<<n-2)>>32 + 1 }
