package exact

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// BenchmarkPaper repeats the four tables of the paper: each number to the same
// precision in several bases, by its algorithms and by the default ones.
func BenchmarkPaper(b *testing.B) {
	operands := func(base Base) (x, y Real) { return base.Rat(big.NewRat(3, 7)), base.Rat(big.NewRat(5, 9)) }
	for _, table := range []struct {
		name   string
		bits   float64
		number func(Base) Real
	}{
		{"sum", 496_000, func(base Base) Real { return Sum(operands(base)) }},
		{"product", 7440, func(base Base) Real { return Real.Mul(operands(base)) }},
		{"quarterPi", 3472, machin},
		{"inverse", 496, func(base Base) Real { return Sum(operands(base)).Inv() }},
	} {
		for _, radix := range []uint64{10, 1 << 16, 1 << 31, 1 << 62} {
			count := int(math.Ceil(table.bits / math.Log2(float64(radix))))
			for _, base := range []Base{newBase(b, radix).Digitwise(), newBase(b, radix)} {
				b.Run(fmt.Sprintf("%s/radix=%d/digitwise=%v", table.name, radix, base.digitwise), func(b *testing.B) {
					for b.Loop() {
						if _, _, err := table.number(base).Digits(count); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		}
	}
}

// machin returns π/4 as the series of 4 atan(1/5) - atan(1/239). Unlike Pi it
// leaves nothing in a cache.
func machin(base Base) Real {
	fifth, small := big.NewRat(4, 5), big.NewRat(1, 239)
	return base.Series(func(k int) (t, rest *big.Rat) {
		t = new(big.Rat).Sub(fifth, small)
		t.Mul(t, big.NewRat(1, int64(2*k+1)))
		fifth.Mul(fifth, big.NewRat(-1, 5*5))
		small.Mul(small, big.NewRat(-1, 239*239))
		return t, new(big.Rat).Abs(fifth) // the terms alternate and shrink
	})
}

// famous is keyed by spigot's spelling.
var famous = map[string]func(Base) Real{
	"pi":      Base.Pi,
	"e":       Base.E,
	"sqrt(2)": func(b Base) Real { return b.Int(2).Sqrt() },
	"sin(1)":  func(b Base) Real { return b.Int(1).Sin() },
}

const (
	famousDigits   = 10_000
	spigotLimit    = 30 * time.Second
	famousVariable = "EXACT_BENCHMARK_NUMBER"
)

// TestMain also serves as the process that BenchmarkTenThousandDigits starts.
func TestMain(m *testing.M) {
	number := famous[os.Getenv(famousVariable)]
	if number == nil {
		os.Exit(m.Run())
	}
	start := time.Now()
	text, _ := number(Base{}).Text(famousDigits)
	fmt.Println(text, time.Since(start))
}

// BenchmarkTenThousandDigits times whole processes, so that π is not in a cache
// and spigot is timed alike. The two must agree.
func BenchmarkTenThousandDigits(b *testing.B) {
	for _, name := range []string{"pi", "e", "sqrt(2)", "sin(1)"} {
		var ours string
		b.Run(name+"/exact", func(b *testing.B) {
			var inside time.Duration
			for b.Loop() {
				command := exec.Command(os.Args[0])
				command.Env = append(os.Environ(), famousVariable+"="+name)
				output, err := command.Output()
				if err != nil {
					b.Fatal(err)
				}
				words := strings.Fields(string(output))
				took, _ := time.ParseDuration(words[1])
				ours, inside = words[0], inside+took
			}
			b.ReportMetric(float64(inside)/float64(b.N), "ns-in-Text/op")
		})
		b.Run(name+"/spigot", func(b *testing.B) {
			if _, err := exec.LookPath("spigot"); err != nil {
				b.Skip(err)
			}
			for b.Loop() {
				limited, cancel := context.WithTimeout(b.Context(), spigotLimit)
				theirs, err := exec.CommandContext(limited, "spigot", fmt.Sprintf("--printf=%%.%dg", famousDigits), name).Output()
				late := limited.Err() != nil
				cancel()
				switch {
				case late:
					b.ReportMetric(1, "stopped")
				case err != nil:
					b.Fatal(err)
				case ours != "" && strings.TrimSpace(string(theirs)) != ours:
					b.Fatal("the digits differ")
				}
			}
		})
	}
}
