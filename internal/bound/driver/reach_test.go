package driver

import (
	"go/ast"
	"go/types"
	"strings"
	"testing"
)

func TestHazards(t *testing.T) {
	pkg, err := loadPackage(t.Context(), "./testdata/hazards", nil)
	if err != nil {
		t.Fatal(err)
	}
	file, wanted := pkg.Syntax[0], map[int]string{}
	for _, comment := range file.Comments {
		if want, ok := strings.CutPrefix(comment.Text(), "want "); ok {
			wanted[pkg.Fset.Position(comment.Pos()).Line] = strings.TrimSpace(want)
		}
	}
	for _, decl := range file.Decls {
		function, ok := decl.(*ast.FuncDecl)
		if !ok || !function.Name.IsExported() || strings.HasPrefix(function.Name.Name, "GOJAC") {
			continue
		}
		want := wanted[pkg.Fset.Position(function.End()).Line]
		err := checkReach(pkg, []*types.Func{pkg.TypesInfo.Defs[function.Name].(*types.Func)})
		if (err != nil) != (want != "") || err != nil && (!strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "hazards.go:")) {
			t.Errorf("%s: got the error %v, want %q", function.Name, err, want)
		}
	}
}
