package search

import (
	"math"
	"slices"
)

var (
	apart    = tune("apart", 0.5)
	apartEnd = tune("apartEnd", 0.9)
	nBlur    = int(tune("nBlur", 10))
	pForward = tune("pForward", 0.5)
	fwdGap   = tune("fwdGap", 3)
	cutLo    = tune("cutLo", 0.2)
	cutHi    = tune("cutHi", 0.7)
	pBlend   = tune("pBlend", 0)
	tourn    = int(tune("tourn", 1))
	blurBy   = int(tune("blurBy", 20))
)

// breeder evolves a population by crossover. Members keep a distance from each
// other that shrinks to nothing over the budget, so that it does not settle early.
type breeder struct {
	*worker
	members []*genome
	child   *genome
	taken   []bool
	near    []int
	// spacing is the distance between members at the start.
	spacing float64
}

func newBreeder(w *worker, size int, o *outline) *breeder {
	b := &breeder{worker: w, child: w.best.clone(), taken: make([]bool, len(w.in.jobs))}
	b.members = append(b.members, w.best.clone())
	rules := o.rules(w.in.model)
	for len(b.members) < size {
		g := w.best.clone()
		aims, noise := rules[0], 1+w.below(slices.Max(o.soonest)/2+1)
		w.sortByKey(g, func(i int) int { return aims[w.in.jobs[i].project] - int(o.tail[i]) + w.below(noise) })
		w.evaluate(g)
		w.justify(g)
		b.spacing += float64(distance(g, b.members[len(b.members)-1], math.MaxInt32)) / float64(size-1)
		b.members = append(b.members, g)
	}
	for _, g := range b.members {
		b.sortByEnd(g)
	}
	return b
}

// distance sums how far each job's start differs, and gives up past a limit.
func distance(a, b *genome, limit int) int {
	sum, theirs := 0, b.times[:len(a.times)]
	for at := 0; at < len(a.times) && sum <= limit; at += 2 {
		sum += abs(int(a.times[at] - theirs[at]))
	}
	return sum
}

func (b *breeder) pick() *genome {
	g := b.members[b.below(len(b.members))]
	for range tourn {
		if other := b.members[b.below(len(b.members))]; other.energy < g.energy {
			g = other
		}
	}
	return g
}

func (b *breeder) run(bud budget, done func(*genome) bool) {
	meter := bud.meter(b.id, b.steps())
	for used := meter.used(b.steps()); used < 1 && !done(b.best); used = meter.used(b.steps()) {
		b.breed(b.pick(), b.members[b.below(len(b.members))])
		b.admit(int(b.spacing * apart * max(0, 1-used/apartEnd)))
	}
}

func (b *breeder) breed(mother, father *genome) {
	g, count := b.child, len(mother.order)
	length := int(float64(count) * (cutLo + (cutHi-cutLo)*b.fraction()))
	from := min(max(0, b.between(-length/3, count-length+length/3)), count-length)
	copy(g.modes, mother.modes)
	if b.chance(pForward) {
		b.cross(g, mother.order, father.order, father, from, length)
		for n, i := range g.order {
			b.keys[i] = int32(n)
		}
		if nBlur > 0 {
			for range b.below(nBlur + 1) {
				b.keys[b.below(count)] += int32(b.signed(b.below(blurBy)))
			}
			b.pushKeys(b.in, g.order)
		}
		b.sortByKeys(g)
		if b.evaluate(g); g.energy <= b.worst().energy+fwdGap*b.judge.day {
			b.justify(g)
		}
		return
	}
	b.cross(g, mother.byEnd, father.byEnd, father, from, length)
	for n, i := range g.order {
		g.times[2*i+1] = int32(n)
	}
	for range b.below(nBlur + 1) {
		b.blur(g, b.below(count))
	}
	copy(g.ends, mother.ends)
	b.aim(g)
	b.justifyTo(g)
}

// cross takes the mother's order, but for a stretch in which the father's goes on.
func (b *breeder) cross(g *genome, mother, father []int32, f *genome, from, length int) {
	clear(b.taken)
	order := append(g.order[:0], mother[:from]...)
	for _, i := range order {
		b.taken[i] = true
	}
	for n := 0; len(order) < from+length; n++ {
		if i := father[n]; !b.taken[i] {
			order, b.taken[i], g.modes[i] = append(order, i), true, f.modes[i]
		}
	}
	for _, i := range mother[from:] {
		if !b.taken[i] {
			order = append(order, i)
		}
	}
	b.forward.steps += int64(4 * len(order))
}

func (b *breeder) worst() *genome {
	worst := b.members[0]
	for _, g := range b.members {
		if g.energy > worst.energy {
			worst = g
		}
	}
	return worst
}

// admit lets the child replace the members that it is near if it beats them all, or else the worst.
func (b *breeder) admit(apart int) {
	child, out := b.child, b.worst()
	b.forward.steps += int64(100 + len(b.members))
	if child.energy > out.energy {
		return
	}
	var nearest *genome
	for _, g := range b.members {
		b.forward.steps += int64(len(g.order) / 2)
		if distance(child, g, apart) <= apart {
			if g.energy < child.energy {
				return
			}
			if nearest == nil || g.energy > nearest.energy {
				nearest = g
			}
		}
	}
	if nearest != nil {
		out = nearest
	}
	out.copyFrom(child)
	b.sortByEnd(out)
}

func (b *breeder) sortByEnd(g *genome) {
	if g.byEnd == nil {
		g.byEnd = make([]int32, len(g.order))
	}
	for i := range b.keys {
		b.keys[i] = g.times[2*i+1]
	}
	if !b.in.plainLinks {
		b.pushKeys(b.in, g.order)
	}
	b.sort(g.byEnd, g.order)
	b.forward.steps += int64(6 * len(g.order))
}
