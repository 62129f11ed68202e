// Package hazards has a function for each thing that a trace cannot see. A "want"
// comment gives a part of the error; a function with none must be accepted.
package hazards

import (
	"errors"
	"maps"
	"math/rand"
	"slices"
	"sort"
	"time"
)

type point struct{ x, y float64 }

func (p point) equals(q point) bool { return p == q }
func (p point) norm() float64       { return p.x*p.x + p.y*p.y }

func pick(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func same[T comparable](a, b T) bool { return a == b }

var (
	calls   int
	history []float64
	weights = map[string]float64{"a": 1, "b": 2}
	errLow  = errors.New("low")
	hidden  = func(x float64) float64 { return pick([1]float64{x} == [1]float64{}) }
	plain   = func(x float64) float64 { return x }
)

func check(x float64) error {
	if x < 0 {
		return errLow
	}
	return nil
}

func GOJAC_MAGIC_trust(x float64) float64 { return x }

func Method(x float64) float64    { return pick(point{x, 1}.equals(point{})) }                    // want inside a struct
func Generic(x float64) float64   { return pick(same(point{x, 1}, point{})) }                     // want inside a struct
func Library(x float64) float64   { return pick(slices.Contains([]point{{}}, point{x, 1})) }      // want inside a struct
func Interface(x float64) float64 { return pick(any(x) == any(1.0)) }                             // want inside a struct
func Variable(x float64) float64  { return hidden(x) }                                            // want inside a struct
func Key(x float64) float64       { return map[float64]float64{1: 2}[x] }                         // want map's key
func Order(x float64) float64     { return x * slices.Collect(maps.Values(weights))[0] }          // want range over a map
func Random(x float64) float64    { return x + rand.Float64() }                                   // want math/rand.Float64
func Clock(x float64) float64     { return x + float64(time.Now().Unix()) }                       // want time.Now
func Counter(x float64) float64   { calls++; return x }                                           // want calls is written
func History(x float64) float64   { history[0] = x; return x }                                    // want history is written
func Spawn(x float64) float64     { c := make(chan float64); go func() { c <- x }(); return <-c } // want goroutines
func Magic(x float64) float64     { return GOJAC_MAGIC_trust(x) }                                 // want magic

func OtherMethod(x float64) float64   { return point{x, 1}.norm() }
func OtherVariable(x float64) float64 { return plain(x) }
func Scalar(x float64) float64        { return pick(same(x, 1)) }
func Errors(x float64) float64        { return pick(check(x) == errLow) }
func Lookup(x float64) float64        { return x * weights["a"] }

func Search(x float64) float64 {
	return float64(sort.Search(4, func(i int) bool { return float64(i) > x }))
}
