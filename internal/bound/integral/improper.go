package integral

import (
	"github.com/gojac/gojac/internal/bound/enclose"
	"github.com/gojac/gojac/internal/bound/trace"
	"github.com/gojac/gojac/runtime/interval"
)

// maxTailNodes bounds the work on one improper piece, and the depth of its recursion.
const maxTailNodes = 50_000

var (
	mayDiverge = &enclose.Fault{Reason: "the integral may not converge absolutely"}
	tooLong    = &enclose.Fault{Reason: "the function is too long to follow to a limit"}
)

// asymptote evaluates a traced function in growths.
type asymptote struct {
	tail
	inputs []growth
	known  map[*trace.Node]growth
	steps  int
}

// improper encloses the integral over a piece that reaches to an infinity, or to 0.
// It substitutes x = ±y or x = ±1/y, so that y runs from some start to +Inf.
func (p *Problem) improper(x interval.Interval) (interval.Interval, *enclose.Fault) {
	sign := x.Sign().Hi() + x.Sign().Lo()
	variable, jacobian, start := growth{interval.Point(sign).Sign(), linear}, bounded(one), x.Mig()
	if x.IsBounded() {
		variable.scale, jacobian.scale, start = linear.inverse(), scale{power: -2}, 1/x.Mag()
	}
	a := asymptote{tail: newTail(start), known: map[*trace.Node]growth{}}
	for _, side := range p.Box {
		a.inputs = append(a.inputs, bounded(side))
	}
	a.inputs[p.Variable] = variable
	integrand, fault := a.follow(p.Function.Root())
	if fault != nil {
		return zero, fault
	}
	if area, ok := a.integrate(integrand.mul(jacobian)); ok {
		return area, nil
	}
	return zero, mayDiverge
}

// follow encloses every result that can be reached from p.
func (a *asymptote) follow(p *trace.Point) (growth, *enclose.Fault) {
	switch a.steps++; {
	case p.Failure != nil:
		return growth{}, &enclose.Fault{Reason: p.Failure.Reason, Place: p.Failure.Place}
	case a.steps > maxTailNodes:
		return growth{}, tooLong
	case p.Fork == nil:
		return a.evaluate(p.Result)
	}
	subject, fault := a.evaluate(p.Fork.Subject)
	if fault != nil {
		return growth{}, fault
	}
	outcomes, fault := enclose.Outcomes(p.Fork, a.values(subject))
	if fault != nil {
		return growth{}, fault
	}
	all := bounded(interval.Entire())
	for i, outcome := range outcomes {
		result, fault := a.follow(p.Next(outcome))
		if fault != nil {
			return growth{}, fault
		}
		if i > 0 {
			result = a.combine(interval.Interval.Hull, all, result)
		}
		all = result
	}
	return all, nil
}

func (a *asymptote) evaluate(n *trace.Node) (growth, *enclose.Fault) {
	if g, ok := a.known[n]; ok {
		return g, nil
	}
	if a.steps++; a.steps > maxTailNodes {
		return growth{}, tooLong
	}
	var g growth
	switch {
	case n.Kind == trace.Input:
		g = a.inputs[n.Index]
	case n.IsExact():
		g = bounded(interval.Point(n.Float))
	case n.Kind == trace.Constant:
		g = bounded(interval.FromRat(n.Real))
	default:
		var args [2]growth
		var fault *enclose.Fault
		for i, arg := range n.Args {
			if arg != nil {
				if args[i], fault = a.evaluate(arg); fault != nil {
					return g, fault
				}
			}
		}
		if g, fault = a.apply(n.Op, args[0], args[1]); fault != nil {
			return g, &enclose.Fault{Reason: fault.Reason, Place: n.Place()}
		}
	}
	if g.factor.IsEmpty() {
		return g, mayDiverge
	}
	a.known[n] = g
	return g, nil
}
