package report

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// frozenPath is a report as version 1 of the format wrote it. Never edit it:
// it stands for the baselines that users have committed.
const frozenPath = "testdata/version1.json"

// The findings of the frozen report.
const (
	inDependency = iota
	untrackedNote
	variance
	ignoredFloor
	baselinedEquality
)

func frozen(t *testing.T) *Report {
	t.Helper()
	r, err := Read(frozenPath)
	must(t, err)
	return r
}

// frozenSource has the one file of the frozen report that is at hand.
func frozenSource(file string) ([]byte, bool) {
	text, err := os.ReadFile("testdata/stats.go.txt")
	return text, err == nil && file == "stats/stats.go"
}

func sampleFinding(line int, expression string, severity Severity) Finding {
	return Finding{
		Kind: Unstable, Severity: severity, File: "a.go", Line: line, Column: 9, Function: "example.com/app.F",
		Expression: expression, Source: "\treturn " + expression, Caret: 8, Count: 1,
	}
}

func reportOf(findings ...Finding) *Report {
	return &Report{Version: Version, Mode: "stochastic", Findings: findings}
}

func edited(f Finding, edit func(*Finding)) Finding {
	f = f.clone()
	edit(&f)
	return f
}

// written saves r under name in a new folder, and returns the path.
func written(t *testing.T, r *Report, name string, source SourceFunc) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, r.Write(path, source))
	return path
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\ngot  %+v\nwant %+v", what, got, want)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q should not be in:\n%s", part, text)
		}
	}
}
