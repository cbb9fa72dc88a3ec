package planner

import (
	"context"
	"slices"

	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

// Soonest is three finishes of one project, with what the last two do to the others.
type Soonest struct {
	Planned portfolio.Date
	// Harmless makes no other project late, or later if it is late or has no deadline.
	Harmless portfolio.Date
	// First puts the project before all others; hard deadlines still hold.
	First                     portfolio.Date
	HarmlessMoves, FirstMoves []Move
}

// Move is a project that ends Days working days later, and its outcome then.
type Move struct {
	Project  string
	Days     int
	Finish   portfolio.Date
	Lateness int
}

// Earliest finds how soon a project could end.
func Earliest(ctx context.Context, p *portfolio.Portfolio, project string, o Options) (Soonest, error) {
	planned, err := solveSide(ctx, p, o.within(0, 0.25))
	if err != nil {
		return Soonest{}, err
	}
	index, err := projectIn(planned.model, project)
	if err != nil {
		return Soonest{}, err
	}
	hurried := *p
	hurried.Criterion = portfolio.Criterion{{Weight: 1, Measure: portfolio.TotalTime, Subjects: []string{project}}}.String()
	m, err := model.Compile(&hurried)
	if err != nil {
		return Soonest{}, err
	}
	allowed := slices.Clone(planned.figures.Ends)
	for i := range allowed {
		allowed[i] = max(allowed[i], m.Projects[i].Due)
	}
	allowed[index] = planned.figures.Ends[index]
	harmless, err := searchWithin(ctx, m, Solved{p, planned.Plan}, index, allowed, o.within(0.25, 0.5))
	if err != nil {
		return Soonest{}, err
	}
	allowed = slices.Repeat([]int{m.Horizon}, len(allowed))
	allowed[index] = harmless.Projects[index].EndDay
	first, err := searchWithin(ctx, m, Solved{p, harmless}, index, allowed, o.within(0.5, 0.75))
	if err != nil {
		return Soonest{}, err
	}
	if end := first.Projects[index].EndDay; end == allowed[index] {
		first = harmless
	} else if planned.model.SoonerIsBetter() { // the others should lose no more than they must
		allowed[index] = end
		if first, err = searchWithin(ctx, planned.model, Solved{p, first}, -1, allowed, o.within(0.75, 1)); err != nil {
			return Soonest{}, err
		}
	}
	if harmless.Projects[index].EndDay == planned.figures.Ends[index] {
		if first == harmless {
			first = planned.Plan
		}
		harmless = planned.Plan
	}
	return Soonest{
		Planned: planned.Plan.Projects[index].Finish, Harmless: harmless.Projects[index].Finish, First: first.Projects[index].Finish,
		HarmlessMoves: losers(planned.Plan, harmless), FirstMoves: losers(planned.Plan, first),
	}, nil
}

// searchWithin improves a plan without ending any project later than allowed. It
// also tries the order in which the favoured project, if any, goes first.
func searchWithin(ctx context.Context, m *model.Model, from Solved, favoured int, allowed []int, o Options) (*Plan, error) {
	previous := carry(&from, from.Portfolio, m).previous
	previous.Quiet, previous.Allowed = true, allowed
	for i := range m.Tasks {
		if favoured >= 0 && m.Tasks[i].Project != favoured {
			previous.Starts[i] += m.Horizon
		}
	}
	return runSearch(ctx, m, o.searchOptions(m, carried{previous: previous}))
}

// losers lists the projects that end later in the second of two plans for the same projects, worst first.
func losers(before, after *Plan) []Move {
	var moves []Move
	for i, project := range after.Projects {
		if days := project.EndDay - before.Projects[i].EndDay; days > 0 {
			moves = append(moves, Move{Project: project.Name, Days: days, Finish: project.Finish, Lateness: project.Lateness})
		}
	}
	slices.SortStableFunc(moves, func(a, b Move) int { return b.Days - a.Days })
	return moves
}
