package rewrite

import (
	"cmp"
	"go/ast"
	"slices"
	"strings"
)

// The runtime has the commonest operations twice: as a call, and with the
// suffix Inline, which runs faster and compiles far slower. Each package gets a
// fixed number of the latter, for the operations deepest in its loops.
const (
	maxInlinedInLoops = 160
	maxInlined        = 80 // outside loops, counting those within
)

var hasInlineTwin = map[string]bool{
	"Add": true, "Sub": true, "Mul": true, "Div": true, "Neg": true, "Square": true,
	"Abs": true, "Sqrt": true, "Exp": true, "Log": true, "Sin": true, "Cos": true,
	"Less": true, "LessEqual": true, "Greater": true, "GreaterEqual": true, "Equal": true, "NotEqual": true,
}

// inlineCandidate is the place for the suffix, in a call at some depth of loops.
type inlineCandidate struct {
	suffix *hole
	depth  int
}

// openCall starts a call of callee, which ops has named.
func (r *fileRewriter) openCall(callee string) {
	r.write(callee)
	if name, isTracked := strings.CutPrefix(callee, opsAlias+"."); isTracked && hasInlineTwin[name] && r.function.hasBody {
		r.candidates = append(r.candidates, inlineCandidate{r.hole(), r.loopDepth})
	}
	r.write("(")
}

func (r *fileRewriter) loop(n ast.Node) {
	r.loopDepth++
	r.copyNode(n)
	r.loopDepth--
}

func (u *unit) chooseInlined() {
	if u.isTest {
		return
	}
	slices.SortStableFunc(u.candidates, func(a, b inlineCandidate) int { return cmp.Compare(b.depth, a.depth) })
	for i, candidate := range u.candidates {
		if i < maxInlined || i < maxInlinedInLoops && candidate.depth > 0 {
			candidate.suffix.text = "Inline"
		}
	}
}
