package search

import "slices"

var (
	tStride = int(tune("tStride", 10))
	tMoved  = int(tune("tMoved", 24))
	tSeen   = int(tune("tSeen", 40))
	tTries  = int(tune("tTries", 100))
	tLate   = tune("tLate", 0)
	tSquare = tune("tSquare", 0)
	sTight  = tune("sTight", 0.6)
)

// tighten packs a long schedule stretch by stretch. Gains at one end of it hardly
// depend on the other, so a move is judged by the next few jobs alone, which is a
// hundred times cheaper than by the whole.
func (a *annealer) tighten() {
	g, d := a.trial, a.forward
	g.copyFrom(a.current)
	for i := range a.keys {
		a.keys[i] = g.times[2*i]
	}
	a.pushKeys(a.in, g.order)
	a.sortByKeys(g)
	d.reset()
	var tried []int32
	for from := len(a.first); from < len(g.order) && !a.stop(); from += tStride {
		if from == len(a.first) {
			d.decode(g.order[:from], g.modes)
		}
		stretch := g.order[from:min(from+tSeen, len(g.order))]
		d.savePrefix()
		d.decode(stretch, g.modes)
		floor := d.times[2*slices.MinFunc(stretch, func(i, j int32) int { return int(d.times[2*i] - d.times[2*j]) })]
		for p := range d.release {
			d.release[p] = floor - 3
		}
		least := a.moment(stretch, floor, g)
		for range tTries {
			tried = append(tried[:0], stretch...)
			part := tried[:min(tMoved, len(tried))]
			one, other := a.below(len(part)), a.below(len(part))
			if one == other {
				continue
			}
			a.exchange(part[min(one, other) : max(one, other)+1])
			d.restorePrefix()
			d.decode(tried, g.modes)
			if moment := a.moment(tried, floor, g); moment <= least {
				least = moment
				copy(stretch, tried)
			}
		}
		clear(d.release)
		d.restorePrefix()
		d.decode(stretch[:min(tStride, len(stretch))], g.modes)
	}
	a.evaluate(g)
	a.justify(g)
	a.decide(a.threshold())
}

// moment weighs how late the work of some jobs lies.
func (a *annealer) moment(jobs []int32, floor int32, g *genome) float64 {
	times, sum := a.forward.times, 0.0
	for _, i := range jobs {
		at := float64(times[2*i]+times[2*i+1]-2*floor) / 2
		sum += a.in.jobs[i].bulk * (at + tSquare*at*at)
	}
	if tLate > 0 {
		for _, i := range jobs[min(tMoved, len(jobs)):] {
			sum += tLate * a.in.jobs[i].bulk * float64(max(0, times[2*i]-g.times[2*i]))
		}
	}
	a.forward.steps += int64(2 * len(jobs))
	return sum
}

// exchange moves the first job of part to its end, or the last to its front.
func (a *annealer) exchange(part []int32) {
	if a.chance(0.5) {
		a.carry(part, true)
		return
	}
	slices.Reverse(part)
	a.carry(part, false)
	slices.Reverse(part)
}
