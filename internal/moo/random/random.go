// Package random is the generator that algorithms keep in their state.
package random

import "math/rand/v2"

// A Generator is a [rand.Rand] whose state can be saved.
type Generator struct {
	*rand.Rand
	source *rand.PCG
}

// New returns the generator of a seed.
func New(seed uint64) *Generator {
	// Spread over both words, so that neighbouring seeds share nothing.
	source := rand.NewPCG(seed*0x9e3779b97f4a7c15, ^seed*0xbf58476d1ce4e5b9)
	return &Generator{Rand: rand.New(source), source: source}
}

// Uint64 returns 64 random bits, without the embedded method's indirect call.
func (g *Generator) Uint64() uint64 { return g.source.Uint64() }

// Float64 returns a number in [0, 1), without the embedded method's indirect call.
func (g *Generator) Float64() float64 { return float64(g.source.Uint64()>>11) / (1 << 53) }

// MarshalBinary returns the state.
func (g *Generator) MarshalBinary() ([]byte, error) { return g.source.MarshalBinary() }

// UnmarshalBinary restores a state.
func (g *Generator) UnmarshalBinary(data []byte) error { return g.source.UnmarshalBinary(data) }
