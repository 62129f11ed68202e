package driver

import (
	"fmt"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/callgraph"
	"golang.org/x/tools/go/callgraph/vta"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/gojac/gojac/internal/load"
	"github.com/gojac/gojac/internal/overlaypath"
)

// A trace is faithful if the function depends on nothing but its inputs, and every
// look at a float passes through the engine. This file refuses, in all the code
// that the function can reach, what would break that unnoticed.

// followed are the standard packages whose code is checked as the user's is.
var followed = setOf("cmp", "container/heap", "container/list", "container/ring", "maps", "slices", "sort")

// harmless are the other standard packages that may be called. Their results follow
// from their arguments, and the engine sees any float that they use.
var harmless = setOf("bytes", "encoding/binary", "errors", "fmt", "iter", "log", "math", "math/big", "math/bits",
	"math/cmplx", "strconv", "strings", "sync", "time", "unicode", "unicode/utf8")

// harmful are the prefixes of the exceptions to harmless.
var harmful = []string{
	"fmt.Scan", "fmt.Fscan", "(*sync.Map)", "(*sync.Pool)", "(*sync.WaitGroup)",
	"time.Now", "time.Since", "time.Until", "time.After", "time.New", "time.Tick",
}

func setOf(members ...string) map[string]bool {
	set := map[string]bool{}
	for _, member := range members {
		set[member] = true
	}
	return set
}

// reach is a walk over the functions that the roots can call.
type reach struct {
	fset     *token.FileSet
	graph    *callgraph.Graph
	standard map[*types.Package]bool
	seen     map[*ssa.Function]bool

	// boxed are the types that hold floats and are put in interfaces. An interface
	// that is compared is a hazard only if it can hold one of them.
	boxed    []types.Type
	compared []comparison
}

type comparison struct {
	of   types.Type
	what string
	at   token.Pos
}

// checkReach returns an error for the first hazard that roots can reach.
func checkReach(pkg *packages.Package, roots []*types.Func) error {
	r := &reach{fset: pkg.Fset, standard: map[*types.Package]bool{}, seen: map[*ssa.Function]bool{}}
	program := ssa.NewProgram(pkg.Fset, ssa.InstantiateGenerics)
	for p := range packages.Postorder([]*packages.Package{pkg}) {
		r.standard[p.Types] = load.IsStandard(p)
		if load.IsStandard(p) && (!followed[p.PkgPath] || len(p.Errors) > 0) {
			program.CreatePackage(p.Types, nil, nil, true)
		} else {
			program.CreatePackage(p.Types, p.Syntax, p.TypesInfo, true)
		}
	}
	program.Build()
	r.graph = vta.CallGraph(ssautil.AllFunctions(program), nil)

	for _, root := range roots {
		if err := r.visit(program.FuncValue(root), root.Pos()); err != nil {
			return fmt.Errorf("%s cannot be bounded: %w", root.Name(), err)
		}
	}
	for _, c := range r.compared {
		if r.mayHoldFloat(c.of) {
			return fmt.Errorf("%s cannot be bounded: %w", roots[0].Name(), r.hazard(c.at, c.what))
		}
	}
	return nil
}

func (r *reach) hazard(at token.Pos, what string) error {
	position := r.fset.Position(at)
	if dir, err := os.Getwd(); err == nil {
		if name, err := filepath.Rel(dir, position.Filename); err == nil && filepath.IsLocal(name) {
			position.Filename = name
		}
	}
	return fmt.Errorf("%s:%d: %s", position.Filename, position.Line, what)
}

func packageOf(f *ssa.Function) *types.Package {
	for ; f != nil; f = f.Parent() {
		if object := f.Object(); object != nil {
			return object.Pkg()
		}
		if f.Pkg != nil {
			return f.Pkg.Pkg
		}
	}
	return nil
}

// visit checks f, which the user's code reaches at from.
func (r *reach) visit(f *ssa.Function, from token.Pos) error {
	if r.seen[f] {
		return nil
	}
	r.seen[f] = true
	pkg := packageOf(f)
	switch name := f.String(); {
	case pkg == nil:
	case strings.HasPrefix(f.Name(), "GOJAC_MAGIC_") || pkg.Path() == overlaypath.Module+"/magic":
		return r.hazard(from, "a magic function has no meaning over a range of inputs")
	case r.standard[pkg] && !followed[pkg.Path()] && name != "os.Exit":
		if !harmless[pkg.Path()] || slices.ContainsFunc(harmful, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			return r.hazard(from, name+" may depend on more than the inputs, or look at a float unseen")
		}
	}
	// A hazard in the standard library is placed where the user's code calls it.
	place := func(at token.Pos) token.Pos {
		if r.standard[pkg] || !at.IsValid() {
			return from
		}
		return at
	}
	for _, block := range f.Blocks {
		for _, instruction := range block.Instrs {
			if err := r.check(instruction, place(instruction.Pos())); err != nil {
				return err
			}
		}
	}
	if node := r.graph.Nodes[f]; node != nil {
		// The graph's order is random, and the error should not be.
		edges := slices.SortedFunc(slices.Values(node.Out), func(a, b *callgraph.Edge) int { return int(a.Pos() - b.Pos()) })
		for _, edge := range edges {
			if err := r.visit(edge.Callee.Func, place(edge.Pos())); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reach) check(instruction ssa.Instruction, at token.Pos) error {
	const asKey = "gojac cannot see the comparison of floats in a map's key"
	switch in := instruction.(type) {
	case *ssa.Go, *ssa.Select:
		return r.hazard(at, "goroutines may order the operations differently in each call")
	case *ssa.Range:
		if _, ok := in.X.Type().Underlying().(*types.Map); ok {
			return r.hazard(at, "the order of a range over a map differs in each call")
		}
	case *ssa.BinOp:
		if _, isFloat := precisionOf(in.X.Type()); !isFloat && (in.Op == token.EQL || in.Op == token.NEQ) && !isNil(in.X) && !isNil(in.Y) {
			r.compare(in.X.Type(), "gojac cannot see the comparison of floats inside a struct, an array or an interface; compare them one by one", at)
		}
	case *ssa.Lookup:
		r.compare(in.Index.Type(), asKey, at)
	case *ssa.MapUpdate:
		r.compare(in.Key.Type(), asKey, at)
		return r.checkWrite(in.Map, at)
	case *ssa.Store:
		return r.checkWrite(in.Addr, at)
	case *ssa.MakeInterface:
		r.boxed = append(r.boxed, in.X.Type())
	case ssa.CallInstruction:
		if builtin, ok := in.Common().Value.(*ssa.Builtin); ok && builtin.Name() == "delete" {
			r.compare(in.Common().Args[1].Type(), asKey, at)
		}
	}
	// A function that is handed on may be called by code that is not looked into.
	for _, operand := range instruction.Operands(nil) {
		if f, ok := (*operand).(*ssa.Function); ok {
			if err := r.visit(f, at); err != nil {
				return err
			}
		}
	}
	return nil
}

func isNil(v ssa.Value) bool {
	constant, ok := v.(*ssa.Const)
	return ok && constant.IsNil()
}

func (r *reach) compare(t types.Type, what string, at token.Pos) {
	r.compared = append(r.compared, comparison{t, what, at})
}

// checkWrite refuses a write to a package's variable, or through it.
func (r *reach) checkWrite(address ssa.Value, at token.Pos) error {
	for {
		switch v := address.(type) {
		case *ssa.Global:
			return r.hazard(at, "the variable "+v.Name()+" is written, so one call may affect the next")
		case *ssa.FieldAddr:
			address = v.X
		case *ssa.IndexAddr:
			address = v.X
		case *ssa.Slice:
			address = v.X
		case *ssa.UnOp:
			address = v.X
		default:
			return nil
		}
	}
}

// mayHoldFloat reports whether == on values of type t may compare floats.
func (r *reach) mayHoldFloat(t types.Type) bool {
	return holds(t, func(box *types.Interface) bool {
		return slices.ContainsFunc(r.boxed, func(content types.Type) bool {
			// An interface inside the content counts as holding a float.
			return types.Implements(content, box) && holds(content, func(*types.Interface) bool { return true })
		})
	})
}

// holds reports whether a value of type t has a float in it, not behind a pointer.
func holds(t types.Type, inInterface func(*types.Interface) bool) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&types.IsFloat != 0
	case *types.Array:
		return holds(t.Elem(), inInterface)
	case *types.Struct:
		for field := range t.Fields() {
			if holds(field.Type(), inInterface) {
				return true
			}
		}
	case *types.Interface:
		return inInterface(t)
	}
	return false
}
