package rewrite

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
)

// A wrapper is wider than its float, so a view of floats as something else, or
// of something else as floats, reads or writes the wrong memory. Each pointer to
// floats that loses its type is followed to its uses, and each pointer that
// gains a float type is followed back to its source.

// refuse returns a rule that reports e as something gojac cannot keep right. In
// an excluded package it builds, and stops the program if it is reached.
func (r *fileRewriter) refuse(e ast.Expr, what, wayOut string) func() {
	return func() {
		if !r.Carry {
			r.errorf(e.Pos(), "gojac cannot keep this right: %s, since a float is wider with its shadow. To go on, %s; or pass -exclude=%s, "+
				"which builds the package and stops the program only if this line runs", what, wayOut, r.pkg.PkgPath)
			return
		}
		r.write(r.leaf("Refuse"), "(", strconv.Quote(r.place(e)+": "+what), ", ")
		if call, ok := asConversion(r.info, e); ok && pointee(r.typeOf(call)) != nil {
			r.node(call.Fun)
			r.write("(", r.importName("unsafe"), ".Pointer")
			r.copyPart(call, call.Lparen, call.End())
			r.write(")")
		} else {
			r.copyNode(e)
		}
		r.write(")")
	}
}

func (r *fileRewriter) place(n ast.Node) string {
	at := r.tokens.Position(n.Pos())
	return fmt.Sprintf("%s:%d", r.FileName(at.Filename), at.Line)
}

const copyInstead = "copy the values with math.Float64bits or encoding/binary"

func (r *fileRewriter) pointerConversionRule(call *ast.CallExpr) func() {
	if r.Standard {
		return nil
	}
	from, to := r.typeOf(call.Args[0]), r.typeOf(call)
	source, view := pointee(from), pointee(to)
	switch {
	case source != nil && view != nil && r.sameLayout(source, view):
	case source != nil && (r.hasFloatLayout(source) || isTypeParam(source)) && (view != nil || hasKind(to, types.UnsafePointer)):
		return r.untypingRule(call, source)
	case view != nil && (r.hasFloatLayout(view) || r.class(view) == floatParam) && (source != nil || hasKind(from, types.UnsafePointer)):
		if source, known := r.sourceOf(call.Args[0]); !known || r.hasFloatLayout(source) || isTypeParam(source) || r.sameLayout(source, view) {
			return nil
		}
		if isTypeParam(view) {
			return func() { r.guarded(call) }
		}
		return r.refuse(call, "a view of plain memory as "+view.String(), copyInstead)
	}
	return nil
}

// guarded writes a pointer to a type parameter with a check that it holds no floats.
func (r *fileRewriter) guarded(pointer ast.Expr) {
	r.write(r.foreign("Unwrapped"), "(")
	r.copyNode(pointer)
	r.write(", ", strconv.Quote(r.place(pointer)), ")")
}

// fate is what becomes of a pointer whose type was taken away.
type fate struct {
	views []pointerView
	calls []*ast.CallExpr // foreign calls that get it
	// escapes says that it goes where it cannot be followed.
	escapes bool
	// blindStep says that it is moved by an offset that comes from no size.
	blindStep bool
}

// pointerView is the pointer under a new type.
type pointerView struct {
	elem types.Type
	// spreads says that unsafe.Slice or unsafe.String makes many elements of it.
	spreads bool
	// reads says that it is read at once, and used no further.
	reads bool
}

// follow adds to f the uses of e, which holds the pointer.
func (r *fileRewriter) follow(e ast.Expr, f *fate) {
	parent, child := r.parent(e)
	if call, ok := parent.(*ast.CallExpr); ok && child != call.Fun {
		if _, converts := asConversion(r.info, call); converts && r.keepsAddress(call) {
			r.follow(call, f)
			return
		}
		if r.isForeignCall(call) {
			f.calls = append(f.calls, call)
			return
		}
		if builtinName(r.info, call) == "Add" {
			f.blindStep = f.blindStep || !r.isLayoutOffset(call.Args[1])
			r.follow(call, f)
			return
		}
	}
	if variable := r.variableHolding(parent, child); variable != nil {
		for _, use := range r.usage.uses[variable] {
			if assign, ok := r.parents[use].(*ast.AssignStmt); !ok || !slices.Contains(assign.Lhs, ast.Expr(use)) {
				r.follow(use, f)
			}
		}
		return
	}
	if sum, ok := parent.(*ast.BinaryExpr); ok {
		r.followArithmetic(sum, child, f)
		return
	}
	if elem := pointee(r.typeOf(e)); elem != nil {
		name := builtinName(r.info, parent)
		star, isStar := parent.(*ast.StarExpr)
		f.views = append(f.views, pointerView{elem, name == "Slice" || name == "String", isStar && !r.isWritten(star)})
		return
	}
	f.escapes = f.escapes || hasKind(r.typeOf(e), types.UnsafePointer) || r.usesAsMemory(parent)
}

func (r *fileRewriter) keepsAddress(conversion *ast.CallExpr) bool {
	t := r.typeOf(conversion)
	return pointee(t) != nil || hasKind(t, types.UnsafePointer) || hasKind(t, types.Uintptr)
}

func (r *fileRewriter) followArithmetic(e *ast.BinaryExpr, address ast.Node, f *fate) {
	offset := e.Y
	if address == e.Y {
		offset = e.X
	}
	if e.Op != token.ADD && e.Op != token.SUB || r.isAddress(offset) {
		return // a comparison, a test of alignment, or a distance
	}
	var moved fate
	r.follow(e, &moved)
	f.views, f.calls = append(f.views, moved.views...), append(f.calls, moved.calls...)
	f.escapes = f.escapes || moved.escapes
	f.blindStep = f.blindStep || moved.blindStep || len(moved.views)+len(moved.calls) > 0 && !r.isLayoutOffset(offset)
}

// usesAsMemory reports whether the uintptr in parent goes into a slice header or a system call.
func (r *fileRewriter) usesAsMemory(parent ast.Node) bool {
	var target ast.Expr
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		target = parent.Lhs[0]
	case *ast.KeyValueExpr:
		target = parent.Key
	case *ast.CallExpr:
		path := packagePath(objectOf(r.info, parent.Fun))
		return path == "syscall" || path == "golang.org/x/sys/unix" || path == "golang.org/x/sys/windows"
	}
	return packagePath(objectOf(r.info, target)) == "reflect"
}

// variableHolding returns the local variable whose only value is child, or nil.
func (r *fileRewriter) variableHolding(parent, child ast.Node) types.Object {
	var names []*ast.Ident
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		for _, target := range parent.Lhs {
			if id, ok := target.(*ast.Ident); ok {
				names = append(names, id)
			}
		}
	case *ast.ValueSpec:
		names = parent.Names
	}
	for _, name := range names {
		object := r.info.ObjectOf(name)
		// A variable that is set from itself would be followed for ever.
		isItself := func(n ast.Node) bool { id, ok := n.(*ast.Ident); return ok && r.info.Uses[id] == object }
		if value := r.usage.onlyValue(object); value == child && !contains(value, isItself) {
			return object
		}
	}
	return nil
}

func (r *fileRewriter) isLayoutOffset(e ast.Expr) bool {
	if value := r.info.Types[e].Value; value != nil && value.String() == "0" || r.mentionsLayout(r.info, e) {
		return true
	}
	return contains(e, func(n ast.Node) bool {
		id, ok := n.(*ast.Ident)
		if !ok {
			return false
		}
		value := r.usage.onlyValue(r.info.Uses[id])
		return value != nil && r.mentionsLayout(r.info, value)
	})
}

func (r *fileRewriter) isWritten(e ast.Expr) bool {
	switch parent, child := r.parent(e); parent := parent.(type) {
	case *ast.AssignStmt:
		return slices.Contains(parent.Lhs, child.(ast.Expr))
	case *ast.IncDecStmt, *ast.IndexExpr, *ast.SliceExpr, *ast.SelectorExpr:
		return true // or may be, through a part of it
	default:
		return isAddressOf(parent)
	}
}

// untypingRule judges the conversion that takes the type from a pointer to source.
func (r *fileRewriter) untypingRule(call *ast.CallExpr, source types.Type) func() {
	var f fate
	r.follow(call, &f)
	pointer := call.Args[0]
	whole, _ := r.extentOf(pointer)
	_, isArray := source.Underlying().(*types.Array)
	isScalar := r.class(source) != untouched

	onlyReads, problem := true, ""
	f.views = slices.DeleteFunc(f.views, func(v pointerView) bool {
		return r.sameLayout(source, v.elem) || isTypeParam(v.elem) || isTypeParam(source) && r.class(v.elem).isWrapped()
	})
	for _, v := range f.views {
		size, fixed := r.sizeOf(v.elem)
		fits := fixed && (size <= 4 || size <= 8 && !r.class(source).is32())
		if !isScalar || !fits || v.spreads && whole != nil || r.hasFloatLayout(v.elem) {
			problem = "a view of " + source.String() + " as " + v.elem.String()
		}
		onlyReads = onlyReads && v.reads
	}
	switch {
	case len(f.calls) > 0 && len(f.views) == 0 && !f.escapes && !f.blindStep && r.holdsFloat(source):
		return r.lendRule(call, f.calls)
	case len(f.calls) > 0:
		problem = "a pointer to floats that goes to foreign code and elsewhere too"
	case f.blindStep:
		problem = "a step through floats by an offset that does not come from unsafe.Sizeof or unsafe.Offsetof"
	case f.escapes && (whole != nil && isScalar || isArray):
		problem = "an untyped pointer to several floats that leaves this function"
	}

	switch {
	case problem != "" && isTypeParam(source):
		r.rules[pointer] = func() { r.guarded(pointer) }
	case problem != "":
		return r.refuse(call, problem, copyInstead)
	case len(f.views) > 0 && pointee(r.typeOf(call)) != nil:
		return r.refuseUnknownExtent(call) // a *C.double that is kept
	case len(f.views) > 0:
		r.rules[pointer] = func() {
			name := map[bool]string{true: "Peek", false: "Bare"}[onlyReads]
			r.write(r.leaf(name), "(")
			r.unplanned(pointer)
			r.write(", ", r.site(call, call.Pos()), ")")
		}
	}
	return nil
}
