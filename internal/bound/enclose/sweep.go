package enclose

import (
	"math"
	"slices"

	"github.com/gojac/gojac/runtime/interval"
)

// sweep bounds the error of v by going backward through the graph. A node's
// weight is the sum, over all routes from it to v, of the products of the slopes;
// the error of v is then the sum of weight·local over all nodes. If each is not
// nil, it is told every term.
func (e *Evaluator) sweep(v *value, each func(*value, interval.Interval)) interval.Interval {
	e.weights = slices.Grow(e.weights[:0], v.slot+1)[:v.slot+1]
	clear(e.weights)
	e.weights[v.slot] = one
	var sum interval.Interval
	for slot := v.slot; slot >= 0; slot-- {
		source, weight := e.values[slot], e.weights[slot]
		if weight == zero || source.isExact() {
			continue
		}
		if source.local != zero {
			term := weight.Mul(source.local)
			sum = sum.Add(term)
			if each != nil {
				each(source, term)
			}
		}
		for i, arg := range source.args {
			if arg != nil {
				e.weights[arg.slot] = e.weights[arg.slot].Add(weight.Mul(source.slopes[i]))
			}
		}
	}
	return sum
}

// The sweeps of one box may visit this many nodes, and sweepsPerNode more for each
// node evaluated.
const (
	initialSweepBudget = 50_000
	sweepsPerNode      = 16
)

// refreshIfSwollen sweeps an inner node whose forward bound has lost half the
// digits of its float. In a loop that bound can grow exponentially while the true
// error does not, and it widens the float's enclosure and so every later slope.
func (e *Evaluator) refreshIfSwollen(v *value) {
	// A sweep is repeated only after the bound has grown by this factor.
	const growth = 256
	e.sweepBudget += sweepsPerNode
	least := math.Ldexp(1, -formatOf(v.node.Precision).digits/2)
	limit := least
	for _, arg := range v.args {
		if arg != nil {
			limit = max(limit, arg.trusted)
		}
	}
	size := v.float.Mag()
	if v.err.Mag() > limit*size && e.sweepBudget >= v.slot {
		e.sweepBudget -= v.slot
		v.err = meet(v.err, e.sweep(v, nil))
		v.float = meet(v.float, v.real.Add(v.err))
		limit = 1
	}
	if size > 0 {
		v.trusted = min(limit, growth*v.err.Mag()/size)
	}
}
