package search

import (
	"math"
	"slices"

	"planbot/planner/internal/model"
)

// crew is the workers that search the orders of one instance.
type crew struct {
	in      *instance
	workers [workerCount]*worker
	// recorder turns genomes into schedules.
	recorder *decoder
}

func (s *search) newCrew(in *instance, pins model.Schedule) *crew {
	c := &crew{in: in, recorder: newDecoder(in, false, pins)}
	for id := range c.workers {
		c.workers[id] = newWorker(id, in, &s.judge, &s.randoms[id], pins)
	}
	return c
}

// share gives every worker the best genome of any, and returns it.
func (c *crew) share() *genome {
	best := c.workers[0].best
	for _, w := range c.workers {
		if w.best.beats(best) {
			best = w.best
		}
	}
	for _, w := range c.workers {
		w.best.copyFrom(best)
	}
	return best
}

// order searches orders, from the given ones and from priority rules.
func (s *search) order(c *crew, b budget, starts []*genome) {
	rules := s.outline.rules(s.model)
	inParallel(func(id int) {
		w, g := c.workers[id], newGenome(c.in)
		w.best = newGenome(c.in)
		for _, start := range starts {
			g.copyFrom(start)
			w.sortByKey(g, nil)
			w.evaluate(g)
		}
		clear(g.modes)
		for n := id; n < len(rules); n += workerCount {
			w.sortByKey(g, func(i int) int { return rules[n][c.in.jobs[i].project] - int(s.outline.tail[i]) })
			w.evaluate(g)
		}
	})
	best := c.share()
	if best.energy < math.MaxFloat64 {
		for _, w := range c.workers {
			w.pivot = max(w.pivot, min(c.in.horizon, 2*slices.Max(best.ends)+10))
		}
		s.explore(c, b)
	}
	s.offerGenome(c, c.share())
}

var (
	popScale  = tune("popScale", 1)
	sQuench   = tune("quench", 0.12)
	epochs    = int(tune("epochs", 4))
	roundSize = tune("roundSize", 20000)
)

// explore breeds where one end date is all that counts and there is time for
// many generations, and anneals otherwise.
func (s *search) explore(c *crew, b budget) {
	done := func(g *genome) bool { return s.reaches(g.rank) }
	first := c.workers[0]
	before := first.steps()
	first.evaluate(first.best.clone())
	decodes := b.expectedSteps() / float64(first.steps()-before)
	jobs := float64(len(c.in.jobs))
	quench := budget{}
	if c.in.packing == nil || s.Previous != nil {
		quench = b.reserve(sQuench)
	}
	if size := int(popScale * math.Sqrt(decodes) / 2); s.judge.oneEnd && decodes > tune("gaFrom", 30)*jobs && s.Previous == nil {
		inParallel(func(id int) { newBreeder(c.workers[id], min(size, 400), &s.outline).run(b, done) })
	} else {
		s.anneal(c, b, max(1, int(decodes*1e3/(roundSize*jobs*jobs))), done)
	}
	if quench.ctx != nil && !done(c.share()) {
		tie := s.judge.timeWeight * s.judge.priority
		inParallel(func(id int) { newAnnealer(c.workers[id], c.workers[id].best).run(quench, 3*tie, tie/3, done) })
	}
}

// anneal cools as many times as a small board has time for.
func (s *search) anneal(c *crew, b budget, rounds int, done func(*genome) bool) {
	hot, cold := s.judge.day*tHot, s.judge.day*tCold
	switch {
	case s.judge.oneEnd:
		hot, cold = s.judge.day*tune("hot1", 0.4), s.judge.day*tune("cold1", 0.1)
	case s.Previous != nil:
		hot = s.judge.day * tune("hotRe", 2)
	}
	var annealers [workerCount]*annealer
	for id, w := range c.workers {
		annealers[id] = newAnnealer(w, w.best)
	}
	if rounds > 1 {
		inParallel(func(id int) {
			for own, left := b, min(rounds, 16); left > 0; left-- {
				annealers[id].run(own.take(1/float64(left)), hot*float64(1+left%3), cold, done)
			}
		})
		return
	}
	for epoch := range epochs {
		at := func(epoch int) float64 { return hot * math.Pow(cold/hot, float64(epoch)/float64(epochs)) }
		part := b.take(1 / float64(epochs-epoch))
		inParallel(func(id int) { annealers[id].run(part, at(epoch), at(epoch+1), done) })
		best := c.share()
		for _, a := range annealers {
			a.current.copyFrom(best)
		}
	}
}

func (s *search) offerGenome(c *crew, g *genome) {
	if schedule, fits := c.recorder.record(g.order, g.modes); fits {
		s.offer(schedule, slices.Clone(g.order))
	}
}

// orderAroundOverload nails down the jobs that cannot escape an overload, and
// searches the order of all the others.
func (s *search) orderAroundOverload(b budget, starts []*genome) {
	schedule := s.best.schedule
	board := newBoard(s.in, schedule)
	var stuck []int32
	for i := range s.in.jobs {
		if task := s.in.jobs[i].task; (task.BoundBy >= 0 || task.MustGoOn()) && board.isOver(i) {
			stuck = append(stuck, int32(i))
		}
	}
	c := s.newCrew(s.in.around(stuck, schedule), schedule)
	asIs, bound := newGenome(c.in), newGenome(c.in)
	c.workers[0].sortByKey(asIs, func(i int) int { return schedule[i].Start })
	if s.best.order != nil {
		copy(bound.order, s.best.order)
	}
	free := bound.clone()
	for n, i := range bound.order {
		if c.workers[0].keys[i] = int32(n); s.in.jobs[i].task.BoundBy >= 0 {
			c.workers[0].keys[i], bound.modes[i], asIs.modes[i] = -1, pinned, pinned
		}
	}
	c.workers[0].sortByKeys(bound)
	urgent := bound.clone()
	clear(urgent.modes)
	s.order(c, b, append([]*genome{free, urgent, asIs, bound}, starts...))
}
