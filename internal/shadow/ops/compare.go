package ops

import (
	"math"

	"github.com/gojac/gojac/internal/report"
	"github.com/gojac/gojac/internal/shadow/mode"
	chosen "github.com/gojac/gojac/internal/shadow/mode/derivative"
	"github.com/gojac/gojac/internal/shadow/watch"
)

// A relation is the set of orders for which a comparison is true.
const (
	less         = mode.Less
	lessEqual    = mode.Less | mode.Equal
	greater      = mode.Greater
	greaterEqual = mode.Greater | mode.Equal
	equal        = mode.Equal
	notEqual     = mode.Less | mode.Greater | mode.Unordered
)

// inlineTest does for a comparison what inline2 does for an operator.
func inlineTest(a, b f64, at *site, body func(a, b f64, at *site) bool) bool { return body(a, b, at) }

// Less returns a < b.
func Less(a, b f64, at *site) bool {
	return inlineTest(a, b, at, func(a, b f64, at *site) bool {
		x, y := Open(a), Open(b)
		if !chosen.Apart(x, y) {
			return compareClose(less, mode.Float64, x, y, at)
		}
		return x.V < y.V
	})
}

// LessEqual returns a <= b.
func LessEqual(a, b f64, at *site) bool {
	return inlineTest(a, b, at, func(a, b f64, at *site) bool {
		x, y := Open(a), Open(b)
		if !chosen.Apart(x, y) {
			return compareClose(lessEqual, mode.Float64, x, y, at)
		}
		return x.V <= y.V
	})
}

// Greater returns a > b.
func Greater(a, b f64, at *site) bool {
	return inlineTest(a, b, at, func(a, b f64, at *site) bool {
		x, y := Open(a), Open(b)
		if !chosen.Apart(x, y) {
			return compareClose(greater, mode.Float64, x, y, at)
		}
		return x.V > y.V
	})
}

// GreaterEqual returns a >= b.
func GreaterEqual(a, b f64, at *site) bool {
	return inlineTest(a, b, at, func(a, b f64, at *site) bool {
		x, y := Open(a), Open(b)
		if !chosen.Apart(x, y) {
			return compareClose(greaterEqual, mode.Float64, x, y, at)
		}
		return x.V >= y.V
	})
}

// Equal returns a == b.
func Equal(a, b f64, at *site) bool {
	return inlineTest(a, b, at, func(a, b f64, at *site) bool {
		x, y := Open(a), Open(b)
		if !chosen.Apart(x, y) {
			return compareClose(equal, mode.Float64, x, y, at)
		}
		return x.V == y.V
	})
}

// NotEqual returns a != b.
func NotEqual(a, b f64, at *site) bool {
	return inlineTest(a, b, at, func(a, b f64, at *site) bool {
		x, y := Open(a), Open(b)
		if !chosen.Apart(x, y) {
			return compareClose(notEqual, mode.Float64, x, y, at)
		}
		return x.V != y.V
	})
}

func orderOf(a, b float64) mode.Orders {
	switch {
	case a < b:
		return mode.Less
	case a == b:
		return mode.Equal
	case a > b:
		return mode.Greater
	}
	return mode.Unordered
}

func compare(relation mode.Orders, p mode.Precision, a, b Number, at *site) bool {
	if chosen.Apart(a, b) {
		return orderOf(a.V, b.V)&relation != 0
	}
	return compareClose(relation, p, a, b, at)
}

// compareClose decides a comparison that the shadows might order otherwise.
//
//go:noinline
func compareClose(relation mode.Orders, p mode.Precision, a, b Number, at *site) bool {
	outcome := orderOf(a.V, b.V)&relation != 0
	if isExact(a) && isExact(b) {
		return outcome
	}
	if pilot != nil {
		return pilot.Branch(relation, a, b)
	}
	const how = "used in a comparison that it decided"
	if math.IsNaN(a.V) || math.IsNaN(b.V) {
		for _, x := range [...]Number{a, b} {
			if math.IsNaN(x.V) {
				observe(x, p, how, at)
			}
		}
		return outcome
	}

	orders := rules.Compare(a, b)
	against := relation
	if outcome {
		against = ^relation &^ mode.Presumed
	}
	if orders&against == 0 || explained(a) || explained(b) {
		return outcome
	}
	// An infinity is its origin's fault, and is reported there alone.
	if finite(a.V) && finite(b.V) {
		watcher.Raise(at, report.Comparison, func() watch.Evidence {
			return evidence(comparisonMessage(outcome, orders), p, nil, a, b)
		})
	}
	observe(a, p, how, at)
	observe(b, p, how, at)
	return outcome
}
