// Package search is the default method. It searches the order in which tasks get
// their people, reshapes the schedule where packing early is not enough, and
// tidies the result. docs/search.md tells how and why.
package search

import (
	"context"
	"math"
	"sync"
	"time"

	"planbot/planner/internal/evaluate"
	"planbot/planner/internal/model"
)

// workerCount is fixed, so that the plan does not depend on the machine's cores.
const workerCount = 2

// Options steer one search.
type Options struct {
	Seed uint64
	// Steps is the work for each worker, unless Time is set.
	Steps int64
	Time  time.Duration
	// Starts are valid schedules that the result must not lose to.
	Starts   []model.Schedule
	Previous *Previous
	// OverloadOnly spends all the work on the overload, if there is any.
	OverloadOnly bool
	Progress     func(done float64)
}

// Result is a plan. Ranks gives each task's place in the order that led to it.
type Result struct {
	Schedule model.Schedule
	Ranks    []int
	// Optimal means that a bound proves the criterion value best.
	Optimal bool
}

// candidate is a schedule with its figures from the plain evaluator.
type candidate struct {
	schedule model.Schedule
	order    []int32
	cost     model.Cost
	ends     []int
}

type search struct {
	Options
	model   *model.Model
	in      *instance
	outline outline
	judge   judge
	randoms [workerCount]random
	crew    *crew
	least   model.Cost
	bounded bool
	best    candidate
}

// Solve returns the best plan found, or false if none ends within the horizon.
func Solve(ctx context.Context, m *model.Model, o Options) (Result, bool) {
	if len(m.Tasks) == 0 {
		return Result{Schedule: model.Schedule{}, Optimal: true}, true
	}
	s := &search{Options: o, model: m, in: newInstance(m), outline: newOutline(m), judge: newJudge(m)}
	s.least, s.bounded = bound(m, s.outline.soonest)
	for id := range s.randoms {
		s.randoms[id] = newRandom(o.Seed, id)
	}
	s.crew = s.newCrew(s.in, s.pins())
	b := budget{ctx: ctx, steps: o.Steps, span: o.Time, to: 1, progress: o.Progress}
	if n := tune("steps", 0); n > 0 {
		b.steps = int64(n * 1e9)
	}
	work := b.take(1 - s.tidyShare())
	if o.Previous != nil {
		s.replan(work)
	} else {
		for _, schedule := range o.Starts {
			s.offer(schedule, nil)
		}
		s.improve(work, nil)
	}
	if s.best.schedule == nil {
		return Result{}, false
	}
	s.tidy(b)
	return s.result(), true
}

func (s *search) tidyShare() float64 {
	if s.in.packing != nil {
		return 0
	}
	return tune("tidy", 0.08)
}

func inParallel(run func(worker int)) {
	var group sync.WaitGroup
	var panics [workerCount]any
	for id := range workerCount {
		group.Go(func() {
			defer func() { panics[id] = recover() }()
			run(id)
		})
	}
	group.Wait()
	for _, cause := range panics { // passed on, so that the caller's recovery covers the workers
		if cause != nil {
			panic(cause)
		}
	}
}

// offer keeps a schedule if it is valid and better than the best so far.
func (s *search) offer(schedule model.Schedule, order []int32) bool {
	if evaluate.Check(s.model, schedule) != nil || evaluate.CheckDeadlines(s.model, schedule) != nil {
		return false
	}
	figures := evaluate.Measure(s.model, schedule)
	rank := s.judge.rank(figures.Cost, figures.Ends)
	if s.best.schedule != nil && rank.Compare(s.judge.rank(s.best.cost, s.best.ends)) >= 0 {
		if s.best.order == nil {
			s.best.order = order
		}
		return false
	}
	if order == nil {
		order = s.best.order
	}
	s.best = candidate{schedule: schedule, order: order, cost: figures.Cost, ends: figures.Ends}
	return true
}

// reaches reports whether a cost meets the bound, so that nothing is left to find.
func (s *search) reaches(cost model.Cost) bool { return s.bounded && cost.Compare(s.least) <= 0 }

// improve spends a budget on the stages that the board needs.
func (s *search) improve(b budget, starts []*genome) {
	const fewJobs = 12
	if s.best.schedule != nil && s.reaches(s.best.cost) {
		return
	}
	var reshaping budget
	switch {
	case s.model.LooksAtResources():
		reshaping = b.reserve(0.85)
	case !s.model.SoonerIsBetter() || len(s.in.jobs) <= fewJobs:
		reshaping = b.reserve(0.4)
	}
	if s.canRelieve() {
		s.orderAndRelieve(b, starts)
	} else {
		s.order(s.crew, b, starts)
	}
	if reshaping.ctx == nil || s.best.schedule == nil || s.reaches(s.best.cost) {
		return
	}
	if s.model.LooksAtResources() {
		if s.best.cost.Overload > 0 {
			s.reshape(reshaping.take(0.35), lessOverload)
		}
		s.reshape(reshaping.take(0.7), betterValue)
		s.reshape(reshaping, sooner)
	} else {
		s.reshape(reshaping, betterValue)
	}
}

// orderAndRelieve settles the overload first, if there is any, and then the criterion.
func (s *search) orderAndRelieve(b budget, starts []*genome) {
	s.order(s.crew, b.take(tune("first", 0.2)), starts)
	if s.best.schedule == nil {
		return
	}
	starts = []*genome{s.crew.share().clone()}
	if s.best.cost.Overload > 0 && s.OverloadOnly {
		s.reshape(b, lessOverload)
		return
	}
	if s.best.cost.Overload > 0 {
		s.reshape(b.take(tune("relieve", 0.35)), lessOverload)
	}
	if s.best.cost.Overload == 0 && starts[0].rank.Overload == 0 {
		s.order(s.crew, b, starts)
		return
	}
	s.orderAroundOverload(b.take(0.75), starts)
	s.reshape(b, betterValue)
}

// canRelieve reports whether overload may come from a choice, and not just from the board.
func (s *search) canRelieve() bool {
	for i := range s.model.Tasks {
		if task := &s.model.Tasks[i]; task.BoundBy >= 0 || task.MustGoOn() {
			return true
		}
	}
	return s.model.ByStage
}

func (s *search) reshape(b budget, g goal) {
	var results [workerCount]model.Schedule
	inParallel(func(id int) {
		shaper := newReshaper(s.in, &s.judge, &s.randoms[id], s.best.schedule, g)
		shaper.run(b, id, func(cost model.Cost) bool { return s.reaches(cost) || g == lessOverload && cost.Overload == 0 })
		results[id] = shaper.best
	})
	for _, schedule := range results {
		s.offer(schedule, nil)
	}
}

func (s *search) tidy(b budget) {
	if s.in.packing != nil && s.Previous == nil {
		return // nothing but starts could change
	}
	var results [workerCount]model.Schedule
	var roughness [workerCount]float64
	inParallel(func(id int) {
		t := newTidier(s.in, &s.randoms[id], s.best.schedule, s.pins())
		t.run(b, id)
		results[id], roughness[id] = t.schedule, t.total()
	})
	least := math.Inf(1)
	for id, schedule := range results {
		if roughness[id] < least && evaluate.Check(s.model, schedule) == nil {
			if figures := evaluate.Measure(s.model, schedule); figures.Cost.Compare(s.best.cost) <= 0 {
				least, s.best.schedule = roughness[id], schedule
			}
		}
	}
}

func (s *search) pins() model.Schedule {
	if s.Previous == nil {
		return nil
	}
	return s.Previous.Schedule
}

func (s *search) result() Result {
	cost := s.best.cost
	result := Result{Schedule: s.best.schedule, Optimal: s.bounded && cost.Overload == 0 && model.Compare(cost.Value, s.least.Value, hair) <= 0}
	order := s.best.order
	if order == nil {
		g := newGenome(s.in)
		s.crew.workers[0].sortByKey(g, func(i int) int { return s.best.schedule[i].Start })
		order = g.order
	}
	result.Ranks = make([]int, len(order))
	for n, i := range order {
		result.Ranks[i] = n + 1
	}
	return result
}
