package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"

	"github.com/gojac/gojac/internal/overlaypath"
)

// maxFused keeps a fused expression within what the compiler will inline.
const maxFused = 6

// fusion is an expression on its way to becoming a function of its operands,
// which computes it twice: fast, and if need be once more with every check.
type fusion struct {
	operands  []ast.Expr
	operators int
}

// spelling is one expression in the two forms.
type spelling struct {
	fast, careful string
	// constant is set for an operand that is one.
	constant bool
}

// fuse writes left operator right, for the operation n, as a call of a new
// function. It reports false, and writes nothing, if n is not to be fused.
func (r *fileRewriter) fuse(n ast.Node, operator token.Token, caret token.Pos, left, right ast.Expr) bool {
	if !r.Fuse || !r.inlined[n] || arithmeticNames[operator] == "" {
		return false
	}
	var f fusion
	body := r.fuseBinary(&f, n, operator, caret, left, right)
	name, wrapper := r.fresh("Fused"), r.leaf("F64")
	params := list(len(f.operands), "a")
	r.trailer = append(r.trailer,
		fmt.Sprintf("func %s(%s %s) %[3]s { return %s(func() %[3]s {\n\tif x := %[5]s; %s(x) {\n\t\treturn %s(x)\n\t}\n\treturn %[1]sCarefully(%[2]s)\n}) }",
			name, params, wrapper, r.fused("Inline"), body.fast, r.fused("Settled"), r.fused("Close")),
		fmt.Sprintf("//go:noinline\nfunc %sCarefully(%s %s) %[3]s { return %s }", name, params, wrapper, body.careful))

	r.write(name, "(")
	for i, operand := range f.operands {
		if i > 0 {
			r.write(", ")
		}
		r.node(operand)
	}
	r.write(")")
	return true
}

func (r *fileRewriter) fused(name string) string {
	return r.runtimeName(overlaypath.Fused, "_gojacFused", name)
}

func (r *fileRewriter) fuseBinary(f *fusion, n ast.Node, operator token.Token, caret token.Pos, left, right ast.Expr) spelling {
	f.operators++
	x := r.fuseOperand(f, left)
	if operator == token.MUL && r.isRepeated(left, right) {
		return r.fusedCall("Square", n, caret, x)
	}
	var y spelling
	if operator == token.QUO {
		y = r.fusedLeaf(f, right) // see package fused
	} else {
		y = r.fuseOperand(f, right)
	}
	call := r.fusedCall(arithmeticNames[operator], n, caret, x, y)
	if operator == token.MUL && !r.ExactConstants && (x.constant || y.constant) {
		if x.constant {
			x, y = y, x
		}
		call.fast = r.fused("Scale") + "(" + x.fast + ", " + y.careful + ")"
	}
	return call
}

func (r *fileRewriter) fuseOperand(f *fusion, operand ast.Expr) spelling {
	if e := ast.Unparen(operand); r.inlined[e] && r.rules[e] == nil && f.operators < maxFused {
		switch e := e.(type) {
		case *ast.BinaryExpr:
			return r.fuseBinary(f, e, e.Op, e.OpPos, e.X, e.Y)
		case *ast.UnaryExpr:
			f.operators++
			return r.fusedCall("Neg", e, e.OpPos, r.fuseOperand(f, e.X))
		}
	}
	return r.fusedLeaf(f, operand)
}

func (r *fileRewriter) fusedLeaf(f *fusion, e ast.Expr) spelling {
	name := fmt.Sprint("a", len(f.operands))
	f.operands = append(f.operands, e)
	return spelling{r.fused("Open") + "(" + name + ")", name, r.isConstant(e)}
}

func (r *fileRewriter) fusedCall(name string, n ast.Node, caret token.Pos, operands ...spelling) spelling {
	var fast, careful []string
	for _, operand := range operands {
		fast, careful = append(fast, operand.fast), append(careful, operand.careful)
	}
	return spelling{
		fast:    r.fused(name) + "(" + join(fast) + ")",
		careful: r.ops(name) + "(" + join(careful) + ", " + r.site(n, caret) + ")",
	}
}
