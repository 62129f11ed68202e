package exact_test

import (
	"fmt"
	"math/big"

	"github.com/gojac/gojac/runtime/exact"
)

func Example() {
	var b exact.Base
	fmt.Println(b.Pi().Mul(b.Int(163).Sqrt()).Exp().Text(32))
	// Output: 262537412640768743.99999999999925 <nil>
}

func ExampleReal_Digits() {
	ten, _ := exact.NewBase(10)
	b := ten.Digitwise()
	fmt.Println(b.Rat(big.NewRat(3, 7)).Mul(b.Rat(big.NewRat(5, 9))).Digits(6)) // 0.238095...
	// Output: 0 [2 4 -2 1 -1 5] <nil>
}

func ExampleReal_Cmp() {
	var b exact.Base
	two := b.Int(2)
	fmt.Println(two.Inv().Mul(b.Int(3).Inv()).Cmp(b.Int(6).Inv()))
	fmt.Println(two.Sqrt().Mul(two.Sqrt()).Cmp(two))
	// Output:
	// 0 true <nil>
	// 0 false <nil>
}

func ExampleBase_Series() {
	// log 2 = Σ 1 / (k 2^k), where each term is more than all later ones.
	log2 := exact.Base{}.Series(func(i int) (t, rest *big.Rat) {
		k := big.NewInt(int64(i + 1))
		t = new(big.Rat).SetFrac(big.NewInt(1), k.Lsh(k, uint(i+1)))
		return t, t
	})
	fmt.Println(log2)
	// Output: 0.69314718055994530942
}
