package report

import (
	"cmp"
	"strings"
)

// Gate is the least severity that fails a run.
type Gate string

// The values of the -fail flag.
const (
	FailOnError Gate = "error"
	FailOnNote  Gate = "note"
	FailNever   Gate = "never"
)

// Fails reports whether a finding that is neither ignored nor baselined reaches g.
func (r *Report) Fails(g Gate) bool {
	for i := range r.Findings {
		f := &r.Findings[i]
		if !f.accepted() && (g == FailOnNote || g == FailOnError && f.Severity == Error) {
			return true
		}
	}
	return false
}

// ApplyIgnores sets each finding's Ignored to the reason of the narrowest
// directive that covers it, or to "". Nobody can write a directive into a
// dependency, so one at the user's call covers a finding there.
func (r *Report) ApplyIgnores() {
	byFile := r.ignoresByFile()
	for i := range r.Findings {
		f := &r.Findings[i]
		f.Ignored = ""
		var narrowest *Ignore
		for _, ignore := range byFile.covering(f) {
			if narrowest == nil || ignore.To-ignore.From < narrowest.To-narrowest.From {
				narrowest = ignore
				f.Ignored = cmp.Or(ignore.Reason, "no reason given")
			}
		}
	}
}

// unusedIgnores returns the directives that cover no finding.
func (r *Report) unusedIgnores() []Ignore {
	byFile := r.ignoresByFile()
	used := map[*Ignore]bool{}
	for i := range r.Findings {
		for _, ignore := range byFile.covering(&r.Findings[i]) {
			used[ignore] = true
		}
	}
	var unused []Ignore
	for i, ignore := range r.Ignores {
		// A dependency's directives are not the user's to tidy.
		if !used[&r.Ignores[i]] && withoutVersion(ignore.File) == ignore.File {
			unused = append(unused, ignore)
		}
	}
	return unused
}

type ignoreIndex map[string][]*Ignore

func (r *Report) ignoresByFile() ignoreIndex {
	index := ignoreIndex{}
	for i, ignore := range r.Ignores {
		index[ignore.File] = append(index[ignore.File], &r.Ignores[i])
	}
	return index
}

func (index ignoreIndex) covering(f *Finding) []*Ignore {
	var found []*Ignore
	search := func(file string, line int) {
		for _, ignore := range index[file] {
			if ignore.From <= line && line <= ignore.To {
				found = append(found, ignore)
			}
		}
	}
	search(f.File, f.Line)
	if caller, ok := f.caller(); ok {
		search(caller.File, caller.Line)
	}
	return found
}

func compareIgnores(a, b Ignore) int {
	return cmp.Or(
		strings.Compare(a.File, b.File),
		cmp.Compare(a.Line, b.Line),
		cmp.Compare(a.From, b.From),
		cmp.Compare(a.To, b.To),
		strings.Compare(a.Reason, b.Reason),
	)
}
