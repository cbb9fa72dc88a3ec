package planner

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"planbot/planner/internal/model"
	"planbot/planner/internal/proportional"
	"planbot/planner/internal/search"
	"planbot/planner/portfolio"
)

// Options steer a solve. The zero value is the default search.
type Options struct {
	Method Method
	Seed   uint64
	// Time stops the search by the clock. Without it the search stops on a count
	// of work, and one input gives one plan.
	Time time.Duration
	// Effort multiplies that count; 0 means 1.
	Effort float64
	// Previous is the published plan: the search starts from it and keeps its dates still.
	Previous *Solved
	// Progress is told how far the search has come, from 0 to 1, by one goroutine at a time.
	Progress func(done float64)
}

// Solvable returns the *portfolio.Problem that Solve would refuse the portfolio for, or nil.
func Solvable(p *portfolio.Portfolio) error {
	_, err := model.Compile(p)
	return err
}

// Solve plans a portfolio. A fault in the input is a *portfolio.Problem. If ctx
// ends first, Solve returns the best plan so far.
func Solve(ctx context.Context, p *portfolio.Portfolio, o Options) (*Plan, error) {
	var began time.Time
	if o.Time > 0 {
		began = time.Now()
	}
	m, err := model.Compile(p)
	if err != nil {
		return nil, err
	}
	if o.Time > 0 {
		// Starting and reporting take a few times as long as compiling did.
		o.Time = max(o.Time-5*time.Since(began), o.Time/2)
	}
	return solveModel(ctx, p, m, o)
}

func solveModel(ctx context.Context, p *portfolio.Portfolio, m *model.Model, o Options) (*Plan, error) {
	switch o.Method {
	case Proportional:
		return solveProportional(m)
	case Search, "":
	default:
		return nil, &portfolio.Problem{Reason: fmt.Sprintf("there is no method %q; there are %s and %s", o.Method, Search, Proportional)}
	}
	carried := carry(o.Previous, p, m)
	if carried.unchanged {
		return carried.samePlan(m, o.Previous.Plan)
	}
	options := o.searchOptions(m, carried)
	switch first := m.Terms[0].Measure; {
	case m.LooksAtResources() && carried.previous == nil:
		startPunctually(ctx, p, m, &options)
	case len(m.Terms) == 1 && (first == portfolio.Tardiness || first == portfolio.Deviation) && (carried.previous == nil || !carried.previous.Quiet):
		options.Punctual = m.WithHardDeadlines()
	}
	return runSearch(ctx, m, options)
}

// startPunctually spends part of the effort on a start for level and reserve. They
// make every deadline hard, and a search for least tardiness is best at meeting them.
func startPunctually(ctx context.Context, p *portfolio.Portfolio, m *model.Model, options *search.Options) {
	soft := *p
	soft.Criterion, soft.Projects = "", slices.Clone(p.Projects)
	for i := range soft.Projects {
		if project := &soft.Projects[i]; project.Deadline < p.Start || project.Deadline > m.Date(m.Until-1) {
			project.Deadline = m.Date(m.Until - 1)
		}
	}
	softModel, err := model.Compile(&soft)
	if err != nil {
		return
	}
	part := search.Options{Seed: options.Seed, Steps: options.Steps / 2, Time: options.Time / 3}
	options.Time -= part.Time
	if result, found := search.Solve(ctx, softModel, part); found {
		options.Starts, options.Ranks = append(options.Starts, result.Schedule), result.Ranks
	}
}

func (o Options) searchOptions(m *model.Model, c carried) search.Options {
	options := search.Options{Seed: o.Seed, Time: o.Time, Progress: o.Progress, Previous: c.previous}
	options.Steps = int64(cmp.Or(o.Effort, 1) * defaultSteps(len(m.Tasks), c.newTasks))
	if c.previous == nil {
		if schedule := proportional.Solve(m).Schedule; schedule != nil {
			options.Starts = append(options.Starts, schedule)
		}
	}
	return options
}

// defaultSteps is each worker's count of work; a step takes about a nanosecond.
// A replan has the published plan to start from, and needs less the less is new.
func defaultSteps(tasks, newTasks int) float64 {
	afresh := func(tasks int) float64 {
		n := float64(tasks)
		return min(2e7+3.5e6*n, 2.2e7*math.Sqrt(n), 7e7*math.Cbrt(n))
	}
	return max(afresh(newTasks), min(afresh(tasks), 2e8+2e4*float64(tasks)))
}

func runSearch(ctx context.Context, m *model.Model, o search.Options) (*Plan, error) {
	result, found := search.Solve(ctx, m, o)
	if !found || len(m.Tasks) > 0 && slices.Max(m.Ends(result.Schedule)) > m.Reach {
		return nil, beyondHorizon()
	}
	plan, err := report(m, result.Schedule, Search)
	if err != nil {
		return nil, err
	}
	plan.Optimal = result.Optimal
	for i, rank := range result.Ranks {
		plan.Tasks[i].Rank = rank
	}
	return plan, nil
}

func beyondHorizon() error {
	return &portfolio.Problem{Reason: fmt.Sprintf("the work does not fit into %d years, the limit of a plan; add capacity or take work out", portfolio.MaxYears)}
}

// Price returns the price of the dates: the plan for the same portfolio with
// every deadline hard, whose overloads say what to hire, borrow or cut. It
// returns nil if no project is late. o.Previous and o.Method play no part.
func Price(ctx context.Context, s Solved, o Options) (*Plan, error) {
	late := false
	for _, project := range s.Plan.Projects {
		late = late || project.Lateness > 0
	}
	if !late {
		return nil, nil
	}
	m, schedule, err := s.compile()
	if err != nil {
		return nil, err
	}
	m = m.WithHardDeadlines()
	options := o.searchOptions(m, carried{newTasks: len(m.Tasks) / 4})
	options.OverloadOnly, options.Starts = true, append(options.Starts, schedule)
	for _, task := range s.Plan.Tasks[:len(m.Tasks)] {
		options.Ranks = append(options.Ranks, cmp.Or(task.Rank, task.StartDay))
	}
	return runSearch(ctx, m, options)
}
