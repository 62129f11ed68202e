package report

import "testing"

func TestFails(t *testing.T) {
	anError := sampleFinding(1, "a - b", Error)
	for name, c := range map[string]struct {
		finding         Finding
		onError, onNote bool
	}{
		"error":     {anError, true, true},
		"note":      {sampleFinding(1, "a - b", Note), false, true},
		"ignored":   {edited(anError, func(f *Finding) { f.Ignored = "fine" }), false, false},
		"baselined": {edited(anError, func(f *Finding) { f.Baselined = true }), false, false},
	} {
		r := reportOf(c.finding)
		equal(t, name, []bool{r.Fails(FailOnError), r.Fails(FailOnNote), r.Fails(FailNever)}, []bool{c.onError, c.onNote, false})
	}
}

func TestApplyIgnores(t *testing.T) {
	at := func(line int) Finding { return sampleFinding(line, "a - b", Error) }
	stale := edited(at(21), func(f *Finding) { f.Ignored = "its directive is gone" })
	called := edited(at(50), func(f *Finding) {
		f.Stack = []Frame{{File: "a.go", Line: 50}, {File: "a.go", Line: 12}}
	})
	r := reportOf(at(9), at(10), at(15), at(20), stale, at(30), called, frozen(t).Findings[inDependency])
	unused := Ignore{File: "b.go", Line: 9, From: 9, To: 9, Reason: "another file"}
	r.Ignores = []Ignore{
		{File: "a.go", Line: 9, From: 10, To: 20, Reason: "function"},
		{File: "a.go", Line: 15, From: 15, To: 15, Reason: "line"},
		{File: "a.go", Line: 30, From: 30, To: 30},
		{File: "main.go", Line: 31, From: 31, To: 31, Reason: "call"},
		{File: "example.com/solver@v1.2.0/roots.go", Line: 1, From: 1, To: 1, Reason: "theirs"},
		unused,
	}
	r.ApplyIgnores()
	var reasons []string
	for _, f := range r.Findings {
		reasons = append(reasons, f.Ignored)
	}
	equal(t, "reasons", reasons, []string{"", "function", "line", "function", "", "no reason given", "", "call"})
	equal(t, "unused", r.unusedIgnores(), []Ignore{unused})
}
