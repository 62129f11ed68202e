//go:build gojac_samples

package stochastic

import "math"

// Number is the program's float V and its samples. Each word but the last is a
// sample's bits minus those of V; the last is the tag.
type Number struct {
	V     float64
	words [Samples + 1]uint64
}

func (x Number) exact() bool { return x.words == [Samples + 1]uint64{} }

func (x Number) tag() tag { return tag(x.words[Samples]) }

// plainlySignificant is a cheap test that, if true, shows that x is not noise.
func (x Number) plainlySignificant() bool { return x.exact() }

func (x *opened) load(n Number) {
	x.v, x.tag = n.V, n.tag()
	for i := range x.samples {
		x.samples[i] = math.Float64frombits(math.Float64bits(n.V) + n.words[i])
	}
}

func (x *opened) close() Number {
	n := Number{V: x.v}
	for i, s := range x.samples {
		if s != x.v && (!math.IsNaN(s) || !math.IsNaN(x.v)) {
			n.words[i] = math.Float64bits(s) - math.Float64bits(x.v)
		}
	}
	n.words[Samples] = uint64(x.tag)
	return n
}
