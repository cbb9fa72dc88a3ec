package search

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// random is a seeded source whose draws inline into the search's loops.
type random struct{ source rand.PCG }

func newRandom(seed uint64, stream int) random {
	return random{*rand.NewPCG(seed, uint64(stream)+1)}
}

// below returns a number in [0, n).
func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.source.Uint64(), uint64(n))
	return int(high)
}

// between returns a number in [low, high].
func (r *random) between(low, high int) int { return low + r.below(high-low+1) }

func (r *random) fraction() float64 { return float64(r.source.Uint64()>>11) / (1 << 53) }

func (r *random) chance(p float64) bool { return r.fraction() < p }

// scale returns a number in [1, most], with each order of magnitude as likely as the next.
func (r *random) scale(most int) int {
	return int(math.Pow(float64(max(most, 1))+1, r.fraction()))
}

// signed returns n or -n.
func (r *random) signed(n int) int { return n * (1 - 2*r.below(2)) }

// allowance returns how much worse a move may be and still be accepted at a temperature.
func (r *random) allowance(temperature float64) float64 {
	return -temperature * math.Log(1-r.fraction())
}
