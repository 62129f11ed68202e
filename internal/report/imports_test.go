package report

import (
	"go/build"
	"slices"
	"strings"
	"testing"
)

// Every shadow binary links this package, and pays for what it imports.
func TestImportsStayLight(t *testing.T) {
	allowed := strings.Fields(`bytes cmp embed encoding/json errors fmt hash/fnv io io/fs math os path path/filepath
		runtime slices strconv strings unicode unicode/utf16 unicode/utf8`)
	pkg, err := build.ImportDir(".", 0)
	must(t, err)
	for _, path := range pkg.Imports {
		if !slices.Contains(allowed, path) {
			t.Errorf("package report imports %s", path)
		}
	}
}
