package planner

import (
	"context"
	"slices"

	"planbot/planner/internal/evaluate"
	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

// Comparison is the plans without and with an edit.
type Comparison struct{ Before, After *Plan }

// Compare answers a what-if. Each side's plan is also tried on the other, so
// that what differs is caused by the edit and not by the luck of the search.
func Compare(ctx context.Context, before, after *portfolio.Portfolio, o Options) (Comparison, error) {
	now, err := solveSide(ctx, after, o.within(0, 0.5))
	if err != nil {
		return Comparison{}, err
	}
	was, err := solveSide(ctx, before, o.within(0.5, 1))
	if err != nil {
		return Comparison{}, err
	}
	was.learn(ctx, now, o)
	now.learn(ctx, was, o)
	for range 2 {
		was.try(now.Plan, false)
		now.try(was.Plan, true)
	}
	return Comparison{Before: was.Plan, After: now.Plan}, nil
}

// within returns the options for a solve that is one part of a longer job.
func (o Options) within(from, to float64) Options {
	if whole := o.Progress; whole != nil {
		o.Progress = func(done float64) { whole(from + (to-from)*done) }
	}
	return o
}

// side is a portfolio with the best plan known for it.
type side struct {
	Solved
	model    *model.Model
	schedule model.Schedule
	figures  evaluate.Figures
}

func solveSide(ctx context.Context, p *portfolio.Portfolio, o Options) (*side, error) {
	m, err := model.Compile(p)
	if err != nil {
		return nil, err
	}
	plan, err := solveModel(ctx, p, m, o)
	if err != nil {
		return nil, err
	}
	schedule, err := scheduleOf(m, plan)
	if err != nil {
		return nil, err
	}
	return &side{Solved{p, plan}, m, schedule, evaluate.Measure(m, schedule)}, nil
}

// try takes another plan's schedule if it is valid here and better, or as good with orEqual.
func (s *side) try(other *Plan, orEqual bool) {
	schedule, figures, valid := s.measure(other)
	if order := figures.Cost.Compare(s.figures.Cost); !valid || order > 0 || order == 0 && !orEqual {
		return
	}
	plan, err := report(s.model, schedule, Search)
	if err != nil {
		return
	}
	rows := other.tasksByName()
	for i := range plan.Tasks {
		plan.Tasks[i].Rank = rows[nameIn(s.model, i)].Rank
	}
	plan.Optimal = s.Plan.Optimal
	s.Plan, s.schedule, s.figures = plan, schedule, figures
}

func (s *side) measure(plan *Plan) (model.Schedule, evaluate.Figures, bool) {
	schedule, err := scheduleOf(s.model, plan)
	if err != nil || !evaluate.Admits(s.model, schedule) {
		return nil, evaluate.Figures{}, false
	}
	return schedule, evaluate.Measure(s.model, schedule), true
}

// learn tries the other side's order of work, which carries over even where its
// days do not. It keeps dates still as a replan does.
func (s *side) learn(ctx context.Context, other *side, o Options) {
	previous := carry(&s.Solved, s.Portfolio, s.model).previous
	theirs := carry(&other.Solved, s.Portfolio, s.model).previous
	if previous == nil || theirs == nil {
		return
	}
	previous.Ranks, previous.Quiet = theirs.Ranks, false
	options := o.searchOptions(s.model, carried{previous: previous})
	options.Steps, options.Time, options.Progress = 0, 0, nil
	if plan, err := runSearch(ctx, s.model, options); err == nil && !slices.Equal(plan.Projects, s.Plan.Projects) {
		s.try(plan, false)
	}
}
