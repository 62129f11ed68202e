package exact

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

func newBase(t testing.TB, radix uint64) Base {
	b, err := NewBase(radix)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// eachBase runs a test in several bases, with both kinds of algorithm.
func eachBase(t *testing.T, test func(t *testing.T, b Base, radix int64)) {
	for _, radix := range []int64{6, 10, 1 << 31, 1 << 62} {
		b := newBase(t, uint64(radix))
		t.Run(fmt.Sprint(radix), func(t *testing.T) { test(t, b, radix) })
		t.Run(fmt.Sprint(radix, " digitwise"), func(t *testing.T) { test(t, b.Digitwise(), radix) })
	}
}

// checkDigits checks the promise of Digits for every prefix up to n digits.
func checkDigits(t *testing.T, x Real, radix int64, n int, want *big.Rat) {
	t.Helper()
	exponent, digits, err := x.Digits(n)
	if err != nil || len(digits) != n {
		t.Fatalf("%d digits of %v: %v, %v", n, want, digits, err)
	}
	β := big.NewRat(radix, 1)
	rest := new(big.Rat).Set(want)
	for ; exponent > 0; exponent-- {
		rest.Quo(rest, β)
	}
	for ; exponent < 0; exponent++ {
		rest.Mul(rest, β)
	}
	for _, k := range digits {
		rest.Sub(rest.Mul(rest, β), big.NewRat(k, 1))
		if k <= -radix || k >= radix || rest.Num().CmpAbs(rest.Denom()) > 0 {
			t.Fatalf("%v does not represent %s", digits, want.FloatString(30))
		}
	}
}

func parse(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func TestRandomExpressions(t *testing.T) {
	eachBase(t, func(t *testing.T, b Base, radix int64) {
		random := rand.New(rand.NewPCG(1, uint64(radix)))
		var expression func(depth int) (Real, *big.Rat)
		expression = func(depth int) (Real, *big.Rat) {
			if depth == 0 {
				r := big.NewRat(random.Int64N(41)-20, 1+random.Int64N(12))
				r.Mul(r, parse([]string{"1", "1", "1e25", "1e-9"}[random.IntN(4)]))
				return b.Rat(r), r
			}
			x, r := expression(depth - 1)
			y, s := expression(random.IntN(depth))
			switch z, choice := new(big.Rat), random.IntN(8); {
			case choice == 0:
				return x.Mul(y), z.Mul(r, s)
			case choice == 1 && s.Sign() != 0:
				return x.Quo(y), z.Quo(r, s)
			case choice == 2 && r.Sign() != 0:
				return x.Inv(), z.Inv(r)
			case choice == 3:
				return x.Sub(y), z.Sub(r, s)
			case choice == 4:
				return Sum(x, y, x.Neg(), y), z.Add(s, s)
			case choice == 5:
				return x.Mul(x).Sqrt(), z.Abs(r)
			default:
				return x.Add(y), z.Add(r, s)
			}
		}
		for range 60 {
			x, want := expression(random.IntN(4))
			checkDigits(t, x, radix, 3, want)
			checkDigits(t, x, radix, 10, want)
			if sign, proved, err := x.Cmp(b.Rat(want)); sign != 0 || !proved || err != nil {
				t.Fatalf("%v compares to itself as %d, %v, %v", want, sign, proved, err)
			}
		}
	})
}

func TestConstantsAndSeries(t *testing.T) {
	const (
		pi = "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899862803482534211706798"
		e  = "2.71828182845904523536028747135266249775724709369995957496696762772407663035354759457138217852516642743"
	)
	eachBase(t, func(t *testing.T, b Base, radix int64) {
		n := int(300 / math.Log2(float64(radix)))
		checkDigits(t, b.Pi(), radix, n, parse(pi))
		checkDigits(t, b.E(), radix, n, parse(e))
		if text, err := b.E().Text(102); text != e || err != nil {
			t.Errorf("e = %s, %v", text, err)
		}
		term := big.NewRat(-150, 1)
		checkDigits(t, b.Series(func(int) (t, rest *big.Rat) {
			term.Mul(term, big.NewRat(-2, 3)) // the library must copy what it keeps
			return term, new(big.Rat).Abs(term)
		}), radix, n, big.NewRat(60, 1))
	})
}

func TestLongChainsOfSums(t *testing.T) {
	for _, b := range []Base{newBase(t, 10), newBase(t, 10).Digitwise()} {
		sum, third := b.Int(0), b.Rat(big.NewRat(1, 3))
		for range 30_000 {
			sum = sum.Add(third)
		}
		checkDigits(t, sum, 10, 40, big.NewRat(10_000, 1))
		for range 70 {
			third = third.Add(third)
		}
		checkDigits(t, third, 10, 40, parse("1180591620717411303424/3"))
	}
}

func TestEnormousCancellation(t *testing.T) {
	b := newBase(t, 10).Digitwise()
	huge := b.Int(1e8).Exp()
	checkDigits(t, huge.Add(b.Int(3)).Sub(huge).Inv(), 10, 20, big.NewRat(1, 3))
}

func TestMixedBases(t *testing.T) {
	x, y := newBase(t, 10).Digitwise().Rat(big.NewRat(3, 7)), newBase(t, 7).Digitwise().Rat(big.NewRat(5, 9))
	checkDigits(t, x.Mul(y).Sub(y).Add(Real{}), 10, 20, big.NewRat(-20, 63))
	checkDigits(t, Sum(), 1<<62, 2, new(big.Rat))
}

func TestMathVectors(t *testing.T) {
	text, err := os.ReadFile("../../../shared/mathvectors/math.tsv")
	if err != nil {
		t.Skip(err)
	}
	for line := range strings.Lines(string(text)) {
		if line[0] == '#' {
			continue
		}
		fields := strings.Split(strings.TrimSpace(line), "\t")
		var args []reflect.Value
		for word := range strings.FieldsSeq(fields[1]) {
			f, _ := strconv.ParseFloat(word, 64)
			args = append(args, reflect.ValueOf(Base{}.Float(f)))
		}
		got, err := args[0].MethodByName(fields[0]).Call(args[1:])[0].Interface().(Real).Text(40)
		if err != nil || parse(got).Cmp(parse(fields[4])) != 0 {
			t.Errorf("%s(%s) = %s, %v; want %s", fields[0], fields[1], got, err, fields[4])
		}
	}
}

func TestErrors(t *testing.T) {
	var b Base
	one, two := b.Int(1), b.Int(2)
	zero := two.Sqrt().Mul(two.Sqrt()).Sub(two)
	slow := func(k int) (t, rest *big.Rat) { return new(big.Rat), big.NewRat(1, int64(k+1)) }
	for name, c := range map[string]struct {
		x    Real
		want error
	}{
		"1/0":           {one.Quo(Real{}).Add(one).Sin(), ErrUndefined},
		"1/(√2² - 2)":   {zero.Inv(), ErrUndefined},
		"√-1":           {one.Sub(one.Neg().Sqrt()), ErrUndefined},
		"tan π/2":       {b.Pi().Quo(two).Tan(), ErrUndefined},
		"NaN":           {b.Float(math.NaN()), ErrUndefined},
		"nil":           {b.Rat(nil), ErrUndefined},
		"no terms":      {b.Series(nil), ErrUndefined},
		"nil terms":     {b.Series(func(int) (t, rest *big.Rat) { return }), ErrUndefined},
		"slow series":   {b.Series(slow), ErrPrecision},
		"exp 1e300":     {b.Float(1e300).Exp(), ErrRange},
		"on the cut":    {zero.Add(one).Sub(one).Atan2(one.Neg()), ErrPrecision},
		"hidden domain": {b.Float(1e-200).Cos().Sub(one).Sqrt().Add(one), ErrPrecision},
	} {
		_, textErr := c.x.Text(500)
		_, _, digitsErr := c.x.Digits(30)
		if !errors.Is(textErr, c.want) || !errors.Is(digitsErr, c.want) {
			t.Errorf("%s: %v and %v, want %v", name, textErr, digitsErr, c.want)
		}
		if _, _, err := one.Cmp(c.x); !errors.Is(err, c.x.Err()) {
			t.Errorf("%s: Cmp gives %v", name, err)
		}
	}

	_, small := NewBase(5)
	_, large := NewBase(1<<62 + 1)
	_, none := one.Text(0)
	_, _, negative := one.Digits(-1)
	_, _, many := one.Digits(math.MaxInt)
	for i, err := range []error{small, large, none, negative, many} {
		if !errors.Is(err, ErrRange) {
			t.Errorf("bad argument %d: %v", i, err)
		}
	}

	// A presumed zero has a stream, which is redundant, but no leading decimal digit.
	checkDigits(t, zero, 1<<62, 40, new(big.Rat))
	if text, err := zero.Text(5); text != "" || !errors.Is(err, ErrPrecision) {
		t.Errorf("√2² - 2 = %q, %v", text, err)
	}
	if sign, proved, err := zero.Cmp(Real{}); sign != 0 || proved || err != nil {
		t.Errorf("√2² - 2 compares to 0 as %d, %v, %v", sign, proved, err)
	}
}

func TestConcurrentReadersSeeOneStream(t *testing.T) {
	eachBase(t, func(t *testing.T, b Base, _ int64) {
		x := b.Pi().Mul(b.Int(2).Sqrt()).Add(b.E())
		var prefixes [6][]int64
		var readers sync.WaitGroup
		for i := range prefixes {
			readers.Go(func() { _, prefixes[i], _ = x.Digits(2 * (i + 1)) })
		}
		readers.Wait()
		for i, prefix := range prefixes {
			if !slices.Equal(prefix, prefixes[5][:2*(i+1)]) {
				t.Errorf("%v does not begin %v", prefix, prefixes[5])
			}
		}
	})
}
