package search

import (
	"math"
	"slices"
)

var (
	tHot     = tune("hot", 1)
	tCold    = tune("cold", 0.1)
	pProject = tune("pProject", 0.3)
	pJustify = tune("pJustify", 0.1)
)

// annealer walks from order to order by small moves.
type annealer struct {
	*worker
	current, trial *genome
	temperature    float64
	marks          []bool
}

func newAnnealer(w *worker, start *genome) *annealer {
	return &annealer{worker: w, current: start.clone(), trial: start.clone(), marks: make([]bool, len(start.order))}
}

// run cools from one point of the schedule to another, both between 0 and 1.
func (a *annealer) run(b budget, from, to float64, done func(*genome) bool) {
	meter := b.meter(a.id, a.steps())
	for used := meter.used(a.steps()); used < 1 && !done(a.best); used = meter.used(a.steps()) {
		a.temperature = a.judge.day * tHot * math.Pow(tCold/tHot, from+(to-from)*used)
		switch dice := a.fraction(); {
		case dice < pProject && len(a.targets) > 1:
			a.moveProject()
		case dice < pProject+pJustify:
			a.trial.copyFrom(a.current)
			a.justify(a.trial)
			a.decide()
		default:
			a.moveJob()
		}
	}
}

func (a *annealer) decide() bool {
	if a.trial.energy > a.current.energy+a.allowance(a.temperature) {
		return false
	}
	a.current, a.trial = a.trial, a.current
	return true
}

func (a *annealer) moveProject() {
	g := a.trial
	g.copyFrom(a.current)
	project := &a.in.model.Projects[a.below(len(a.targets))]
	for n, i := range g.order {
		a.keys[i] = int32(n)
	}
	by := int32(a.signed(a.scale(len(g.order))))
	for i := project.First; i < project.End; i++ {
		a.keys[i] += by
	}
	if by < 0 {
		a.pullKeys(a.in, g.order)
	} else {
		a.pushKeys(a.in, g.order)
	}
	a.sortByKeys(g)
	a.evaluate(g)
	a.decide()
}

func (a *annealer) moveJob() {
	g := a.trial
	g.copyFrom(a.current)
	if len(g.order) == len(a.first) {
		a.changeMode(g, g.order[a.below(len(g.order))])
	} else {
		n := a.between(len(a.first), len(g.order)-1)
		i := g.order[n]
		j := &a.in.jobs[i]
		if j.dMin < j.dMax && (j.steady || j.coupled) && a.chance(0.3) {
			a.changeMode(g, i)
		}
		if len(a.first) > 0 && a.chance(0.1) {
			a.changeMode(g, a.first[a.below(len(a.first))])
		}
		low, high := n, n
		for low > len(a.first) && !slices.Contains(j.before, g.order[low-1]) {
			low--
		}
		for high < len(g.order)-1 && !slices.Contains(j.after, g.order[high+1]) {
			high++
		}
		to := a.between(low, high)
		if to < n {
			copy(g.order[to+1:], g.order[to:n])
		} else {
			copy(g.order[n:], g.order[n+1:to+1])
		}
		g.order[to] = i
	}
	a.evaluate(g)
	a.decide()
}

func (w *worker) changeMode(g *genome, i int32) {
	j := &w.in.jobs[i]
	switch {
	case g.modes[i] == nailed:
	case g.modes[i] != soonest && w.chance(0.4):
		g.modes[i] = soonest
	default:
		g.modes[i] = mode(min(int(j.dMin)+w.scale(int(j.dMax-j.dMin)), int(j.dMax), math.MaxInt16))
	}
}
