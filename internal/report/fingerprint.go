package report

import (
	"fmt"
	"hash/fnv"
)

// fingerprints names each finding by what a baseline matches on, so that the
// name outlives edits elsewhere. No two findings of a report share one.
func (r *Report) fingerprints() map[*Finding]string {
	names := make(map[*Finding]string, len(r.Findings))
	seen := map[uint64]int{}
	for _, f := range r.sorted(byPosition) {
		id := f.identity(r.Directory)
		hash := fnv.New64a()
		_, _ = hash.Write(fmt.Appendf(nil, "%q %q %q %q %d", id.file, id.function, id.kind, id.expression, f.Occurrence))
		sum := hash.Sum64()
		seen[sum]++ // two closures of one function may hold the same expression
		names[f] = fmt.Sprintf("%016x:%d", sum, seen[sum])
	}
	return names
}
