package search

import (
	"math"
	"slices"
)

var (
	tHot     = tune("hot", 8)
	tCold    = tune("cold", 0.6)
	sProject = tune("sProject", 0.3)
	sJustify = tune("sJustify", 0.2)
	pHeal    = tune("pHeal", 0.5)
	healGap  = tune("healGap", 20)
	abortGap = tune("abortGap", 2)
	reach    = tune("reach", 0.15)
	perBlock = int(tune("perBlock", 8))
	pPart    = tune("pPart", 0.3)
	pSwap    = tune("pSwap", 0.2)
	shake    = tune("shake", 8)
	pSmall   = tune("pSmall", 0.2)
)

var tune2 = tune("many", 20)

// blocks is how many parts a sweep cuts the order into.
const blocks = 12

// annealer walks from order to order by small moves.
type annealer struct {
	*worker
	current, trial *genome
	temperature    float64
	// lastAt is where each project's last job stands in the current order.
	lastAt []int
	// linked marks the jobs that are linked to the one being moved.
	linked []bool
}

func newAnnealer(w *worker, start *genome) *annealer {
	return &annealer{worker: w, current: start.clone(), trial: start.clone(), lastAt: make([]int, len(start.ends)), linked: make([]bool, len(start.order))}
}

// run cools over the budget. Each kind of move gets its share of the work.
func (a *annealer) run(b budget, hot, cold float64, done func(*genome) bool) {
	kinds := []struct {
		move         func()
		share, spent float64
	}{{move: a.moveProject, share: sProject}, {move: a.shakeAndJustify, share: sJustify}, {move: a.sweep, share: 1 - sProject - sJustify}}
	if len(a.targets) == 1 {
		kinds = kinds[1:]
	}
	if a.judge.oneEnd && sTight > 0 {
		kinds = append(kinds, kinds[0])
		kinds[len(kinds)-1].move, kinds[len(kinds)-1].share = a.tighten, sTight/(1-sTight)
	}
	meter := b.meter(a.id, a.steps())
	a.stop = func() bool { return meter.used(a.steps()) >= 1 || done(a.best) }
	for used := meter.used(a.steps()); used < 1 && !done(a.best); used = meter.used(a.steps()) {
		a.temperature = hot * math.Pow(cold/hot, used)
		kind := &kinds[0]
		for k := range kinds {
			if kinds[k].spent/kinds[k].share < kind.spent/kind.share {
				kind = &kinds[k]
			}
		}
		before := a.steps()
		kind.move()
		a.forward.steps += 100
		kind.spent += float64(a.steps() - before)
	}
}

func (a *annealer) threshold() float64 { return a.current.energy + a.allowance(a.temperature) }

func (a *annealer) decide(threshold float64) bool {
	if a.trial.energy > threshold {
		return false
	}
	a.current, a.trial = a.trial, a.current
	return true
}

// moveProject gives a project, or the end of one, an earlier or later turn.
func (a *annealer) moveProject() {
	g := a.trial
	g.copyFrom(a.current)
	for n, i := range g.order {
		a.keys[i] = int32(n)
	}
	p := a.below(len(a.targets))
	project := &a.in.model.Projects[p]
	keys := a.keys[project.First:project.End]
	by := int32(a.signed(a.scale(len(g.order))))
	switch dice := a.fraction(); {
	case dice < pSwap:
		other := &a.in.model.Projects[a.neighbour(g, p)]
		theirs := a.keys[other.First:other.End]
		by = slices.Max(theirs) - slices.Max(keys)
		for i := range theirs {
			theirs[i] -= by
		}
		for i := range keys {
			keys[i] += by
		}
	case dice < pSwap+pPart:
		pivot := int32(a.between(int(slices.Min(keys)), int(slices.Max(keys))))
		for i, key := range keys {
			keys[i] = pivot + (key-pivot)/3
		}
		by = -1
	default:
		for i := range keys {
			keys[i] += by
		}
	}
	if a.in.crossLinks && by < 0 {
		a.pullKeys(a.in, g.order)
	} else if a.in.crossLinks {
		a.pushKeys(a.in, g.order)
	}
	a.sortByKeys(g)
	a.evaluate(g)
	threshold := a.threshold()
	if g.energy < threshold+healGap*a.judge.day && a.chance(pHeal) {
		if a.decide(threshold) {
			return
		}
		a.justify(g)
	}
	a.decide(threshold)
}

// neighbour returns another project, most often one that ends near p.
func (a *annealer) neighbour(g *genome, p int) int {
	nearest := -1
	for range 1 + len(g.ends)/4 {
		other := (p + 1 + a.below(len(g.ends)-1)) % len(g.ends)
		if nearest < 0 || abs(g.ends[other]-g.ends[p]) < abs(g.ends[nearest]-g.ends[p]) {
			nearest = other
		}
	}
	return nearest
}

func abs(n int) int { return max(n, -n) }

// shakeAndJustify justifies against slightly other project ends.
func (a *annealer) shakeAndJustify() {
	g := a.trial
	g.copyFrom(a.current)
	a.aim(g)
	if len(a.targets) > 1 && a.chance(1-pSmall) {
		for range a.scale(len(a.targets) / int(tune2)) {
			a.targets[a.below(len(a.targets))] += a.signed(a.scale(int(shake * 5)))
		}
	}
	for range a.below(int(shake) + 1) {
		a.blur(g, a.below(len(g.order)))
	}
	a.justifyTo(g)
	a.decide(a.threshold())
}

// sweep moves single jobs, block by block, so that what stands before a block is decoded once.
func (a *annealer) sweep() {
	d, count := a.forward, len(a.current.order)
	size := max(4, count/blocks)
	a.findLasts()
	d.reset()
	for from := 0; from < count && !a.stop(); from += size {
		d.savePrefix()
		for range perBlock {
			a.moveJob(from, a.between(from, min(from+size, count)-1), size)
		}
		d.restorePrefix()
		d.decode(a.current.order[from:min(from+size, count)], a.current.modes)
	}
}

func (a *annealer) findLasts() {
	for n, i := range a.current.order {
		a.lastAt[a.in.jobs[i].project] = n
	}
	a.forward.steps += int64(len(a.current.order))
}

// moveJob changes the order at position at and some way after it, and decodes from from.
func (a *annealer) moveJob(from, at, size int) {
	g, d := a.trial, a.forward
	copy(g.order, a.current.order)
	copy(g.modes, a.current.modes)
	d.steps += int64(100 + len(g.order)/8)
	last := at
	if at >= len(a.first) {
		last = a.shift(g.order, at)
	}
	if j := &a.in.jobs[g.order[at]]; (g.modes[g.order[at]] == pinned || j.dMin < j.dMax && (j.steady || j.coupled)) && (last == at || a.chance(0.3)) {
		a.changeMode(g, g.order[at])
	} else if last == at {
		return
	}
	threshold := a.threshold()
	d.restorePrefix()
	d.decode(g.order[from:last+1], g.modes)
	if d.words != nil && !slices.ContainsFunc(g.order[at:last+1], func(i int32) bool { return d.times[2*i] != a.current.times[2*i] }) {
		copy(a.current.order[at:last+1], g.order[at:last+1]) // another order of the same schedule
		return
	}
	for next := last + 1; next < len(g.order); next += size {
		if a.isHopeless(g, next, threshold) {
			return
		}
		d.decode(g.order[next:min(next+size, len(g.order))], g.modes)
	}
	if a.score(g); a.decide(threshold) {
		a.findLasts()
	}
}

// isHopeless guesses from the projects that are complete before a position.
func (a *annealer) isHopeless(g *genome, decoded int, threshold float64) bool {
	if a.current.rank.Overload > 0 || len(g.ends) == 1 {
		return false
	}
	for p, last := range a.lastAt {
		if g.ends[p] = a.current.ends[p]; last < decoded {
			g.ends[p] = a.endOf(p)
		}
	}
	a.forward.steps += int64(10*len(g.ends) + decoded/2)
	return a.judge.early(g.ends)-a.current.rank.Value > threshold-a.current.energy+abortGap*a.judge.day
}

// shift moves the job at a position later, or a later one to it, and returns the last position changed.
func (a *annealer) shift(order []int32, at int) int {
	last := min(len(order)-1, at+1+a.below(max(8, int(reach*float64(len(order))))))
	a.exchange(order[at : last+1])
	return last
}

// carry moves the first job of part to its end, with those that are linked behind it.
func (w *annealer) carry(part []int32, forward bool) {
	moving, kept := w.scratch[:0], 0
	for n, i := range part {
		if n > 0 && !w.linked[i] {
			part[kept] = i
			kept++
			continue
		}
		moving = append(moving, i)
		for _, other := range w.in.jobs[i].linkedTo(forward) {
			w.linked[other] = true
		}
	}
	copy(part[kept:], moving)
	for _, i := range moving {
		for _, other := range w.in.jobs[i].linkedTo(forward) {
			w.linked[other] = false
		}
	}
	w.forward.steps += int64(3*len(part) + 10*len(moving))
}

func (j *job) linkedTo(after bool) []int32 {
	if after {
		return j.after
	}
	return j.before
}

func (w *worker) changeMode(g *genome, i int32) {
	j := &w.in.jobs[i]
	switch {
	case g.modes[i] == pinned || g.modes[i] != soonest && w.chance(0.4):
		g.modes[i] = soonest
	default:
		g.modes[i] = mode(min(int(j.dMin)+w.scale(int(j.dMax-j.dMin)), int(j.dMax), math.MaxInt16))
	}
}
