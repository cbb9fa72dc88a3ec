package search

import (
	"math"
	"slices"

	"planbot/planner/internal/model"
)

// order searches orders from the given starts and the priority rules.
func (s *search) order(b budget, starts []*genome) *genome {
	rules := s.outline.rules(s.model)
	s.inParallel(func(w *worker) {
		w.best = newGenome(s.in)
		g := newGenome(s.in)
		for _, start := range starts {
			g.copyFrom(start)
			w.evaluate(g)
		}
		clear(g.modes)
		for n := w.id; n < len(rules) && len(w.first) < len(g.order); n += workerCount {
			w.byAims(g, &s.outline, rules[n])
			w.evaluate(g)
		}
		w.byKey(g, func(i int) int { return int(s.in.jobs[i].dMin) })
		w.evaluate(g)
	})
	s.share()
	for _, w := range s.workers {
		if w.backward == nil {
			w.pivot = min(s.in.horizon, 2*slices.Max(w.best.ends)+10)
		}
	}
	s.resume(b)
	return s.workers[0].best
}

func (s *search) share() {
	best := s.workers[0].best
	for _, w := range s.workers {
		if order := w.best.rank.Compare(best.rank); order < 0 || math.IsInf(best.rank.Overload, 1) && w.best.energy < best.energy {
			best = w.best
		}
	}
	for _, w := range s.workers {
		w.best.copyFrom(best)
	}
}

func (s *search) resume(b budget) {
	s.inParallel(func(w *worker) {
		if tune("ga", 0) > 0 {
			newBreeder(w, int(popSize), &s.outline).run(b, 0, 1, func(g *genome) bool { return s.reaches(g.rank) })
			return
		}
		newAnnealer(w, w.best).run(b, 0, 1, func(g *genome) bool { return s.reaches(g.rank) })
	})
	s.share()
	s.offerGenome(s.workers[0].best)
}

func (s *search) offerGenome(g *genome) {
	if schedule, fits := s.recorder.record(g.order, g.modes); fits {
		s.offer(schedule, slices.Clone(g.order))
	}
}

// orderAroundBound nails down the jobs that hard deadlines bind, and searches the order of the rest.
func (s *search) orderAroundBound(b budget) {
	schedule, g := s.best.schedule, newGenome(s.in)
	var first []int32
	for i := range s.in.jobs {
		if task := s.in.jobs[i].task; task.BoundBy >= 0 || task.MustGoOn() {
			first, g.modes[i] = append(first, int32(i)), nailed
		}
	}
	if len(first) == len(s.in.jobs) || s.model.LooksAtResources() {
		s.reshape(b, lessOverload)
		return
	}
	was := s.workers[0].first
	s.usePins(schedule, first)
	defer s.usePins(nil, was)
	if s.best.order != nil {
		copy(g.order, s.best.order)
	}
	s.inParallel(func(w *worker) {
		own := g.clone()
		for n, i := range own.order {
			w.keys[i] = int32(n)
		}
		w.sortByKeys(own)
		w.best = newGenome(s.in)
		w.evaluate(own)
	})
	s.resume(b)
}

func (s *search) usePins(pins model.Schedule, first []int32) {
	s.recorder.pins = pins
	for _, w := range s.workers {
		w.forward.pins, w.first = pins, first
	}
}
