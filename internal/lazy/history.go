package lazy

import (
	"sync/atomic"

	"github.com/gojac/gojac/internal/shadow/op"
)

// The budgets of memory, in units of one arithmetic operation.
const (
	// HistoryBudget is how much a History records before it starts to fold.
	HistoryBudget = 1 << 18
	// TailWeight is how much history an operand keeps after that.
	TailWeight = 32
	// functionWeight is the cost of any other operation, which is slower to compute again.
	functionWeight = 8
)

// History bounds the memory that values keep alive. Until HistoryBudget is
// spent it forgets nothing. From then on an operand with more than TailWeight
// behind it is replaced by a fraction, or else by an enclosure of FoldBits. The
// zero value is ready for use.
type History struct {
	// Once the budget is spent this is only read, so goroutines do not contend for it.
	spent atomic.Int32
}

// record weighs a new operation. The sum over both operands counts shared
// history twice, but no history is longer than all that was recorded.
func (h *History) record(v *Value) {
	if h == nil || v.kind != operation {
		return
	}
	cost := int32(functionWeight)
	if v.op <= op.Convert {
		cost = 1
	}
	v.weight = cost + v.args[0].weight
	if b := v.args[1]; b != nil {
		v.weight += b.weight
	}
	if h.spent.Load() < HistoryBudget {
		v.weight = min(v.weight, h.spent.Add(cost))
	}
}

// lighten returns v, or its twin if v may no longer keep its history.
func (h *History) lighten(v *Value) *Value {
	if h == nil || v == nil || v.weight <= TailWeight || h.spent.Load() < HistoryBudget {
		return v
	}
	if v.twin.Load() == nil {
		v.twin.CompareAndSwap(nil, v.fold())
	}
	return v.twin.Load()
}

func (v *Value) fold() *Value {
	twin := &Value{near: v.near, spread: v.spread, flags: v.flags}
	if r := v.Rational(); r != nil && twin.becomeRational(r) {
		return twin
	}
	x := v.enclose(FoldBits)
	if v.flags&presumed == 0 && x.Accuracy() < v.EstimateBall().Accuracy() {
		x = v.EstimateBall()
	}
	twin.becomeFolded(x)
	if x.Accuracy() >= goodAccuracy && v.Sign() != 0 {
		twin.adopt(x)
	}
	return twin
}
