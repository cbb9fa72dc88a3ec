package search

import (
	"slices"

	"planbot/planner/internal/model"
)

// Previous is the published plan, carried forward to today.
type Previous struct {
	// Schedule has a start of -1 for a task that is new or no longer has its place.
	Schedule model.Schedule
	// Starts and Ranks are each task's old start and place in the order; -1 for a new task.
	Starts, Ranks []int
	// Ends is each project's published end, or the horizon for a new one.
	Ends []int
	// Quiet means that only time has passed, so that no project may end later.
	Quiet bool
	// Allowed, if set, takes the place of Ends as how late each project may end.
	Allowed []int
}

// replan first finds the best plan that moves no project later than it must, and
// then looks for a gain that is worth moving one.
func (s *search) replan(b budget) {
	s.judge.published = s.Previous.Ends
	s.repair()
	if s.best.schedule == nil {
		s.improve(b, nil)
		return
	}
	s.holdTo(true)
	s.compact()
	starts := s.formerOrders()
	if s.Previous.Quiet {
		s.improve(b, starts)
		return
	}
	s.holdTo(true)
	s.improve(b.take(0.35), starts)
	s.holdTo(false)
	s.improve(b, starts)
}

// holdTo makes the best plan so far the one that moving a project later must beat.
func (s *search) holdTo(strict bool) {
	s.judge.calm, s.judge.strict = s.best.cost, strict
	s.judge.allowed = slices.Clone(s.Previous.Ends)
	copy(s.judge.allowed, s.Previous.Allowed)
	for p, end := range s.best.ends {
		s.judge.allowed[p] = max(s.judge.allowed[p], end)
	}
}

// repair keeps each task where it was if it can, and finds the others the earliest room.
func (s *search) repair() {
	previous := s.Previous
	if !slices.ContainsFunc(previous.Schedule, func(p model.Placement) bool { return p.Start < 0 }) {
		s.offer(previous.Schedule, s.byRank().order)
		if s.best.schedule != nil && (previous.Quiet || s.best.cost.Overload == 0) {
			return
		}
	}
	for _, g := range []*genome{s.byFormer(previous.Starts), s.byRank()} {
		for i := range g.modes {
			g.modes[i] = pinned
		}
		s.offerGenome(s.crew, g)
	}
}

func (s *search) byRank() *genome { return s.byFormer(s.Previous.Ranks) }

// byFormer orders the jobs by a former key, with the new ones last.
func (s *search) byFormer(keys []int) *genome {
	g, last := newGenome(s.in), slices.Max(keys)+1
	s.crew.workers[0].sortByKey(g, func(i int) int {
		if keys[i] < 0 {
			return last
		}
		return keys[i]
	})
	return g
}

// formerOrders returns orders that decode to something like the published plan.
func (s *search) formerOrders() []*genome {
	byEnd := newGenome(s.in)
	s.crew.workers[0].sortByKey(byEnd, func(i int) int { return s.best.schedule[i].Start + s.best.schedule[i].End })
	return []*genome{s.byRank(), s.byFormer(s.Previous.Starts), byEnd}
}
