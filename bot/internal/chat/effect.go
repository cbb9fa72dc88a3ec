package chat

import (
	"math"
	"slices"

	"planbot/bot/internal/edit"
	"planbot/planner"
	"planbot/planner/portfolio"
	"planbot/templates"
)

// rowsShown is how many projects a table lists before the rest go to the details.
const rowsShown = 8

// effect is what some edits do to the plan.
type effect struct {
	Before, After planner.Solved
	Standings     []templates.Standing
	// Rows and MoreRows are the projects whose end or lateness changes.
	Rows, MoreRows []templates.Standing
	// Saved are no longer late and Broken newly so; StillLate are late on both sides.
	Saved, Broken []string
	StillLate     []templates.Standing
	Gains, Pays   []templates.Standing
	New           []templates.Standing
	// Gone are removed or finished.
	Gone []string
}

// sides returns the board without and with the draft's edits. Both use the new
// names, or a rename would look like a new project.
func (c *call) sides(d *edit.Draft) (before, after planner.Solved) {
	return planner.Solved{Portfolio: edit.Renamed(c.asItIs().Current(), d.Renames...)}, planner.Solved{Portfolio: d.Current()}
}

// compare shows what the draft's edits alone cause, with no luck of the search in it.
func (c *call) compare(d *edit.Draft) (*effect, error) {
	before, after := c.sides(d)
	if planner.Solvable(before.Portfolio) != nil { // the edits may be the way out
		return c.solveBoth(d, planner.Search)
	}
	if err := c.solve(d, func(o planner.Options) error {
		plans, err := planner.Compare(c.ctx, before.Portfolio, after.Portfolio, o)
		before.Plan, after.Plan = plans.Before, plans.After
		return err
	}); err != nil {
		return nil, err
	}
	return newEffect(before, after), nil
}

// solveBoth plans each side exactly as a replan would, the second by the given method.
func (c *call) solveBoth(d *edit.Draft, method planner.Method) (*effect, error) {
	before, after := c.sides(d)
	if err := c.solve(d, func(o planner.Options) (err error) {
		if c.upToDate() {
			before.Plan = d.Published.Plan
		} else if planner.Solvable(before.Portfolio) == nil {
			o.Progress = c.progressWithin(0, 0.5)
			if before.Plan, err = planner.Solve(c.ctx, before.Portfolio, o); err != nil {
				return err
			}
		}
		o.Method, o.Progress = method, c.progressWithin(0.5, 1)
		after.Plan, err = planner.Solve(c.ctx, after.Portfolio, o)
		return err
	}); err != nil {
		return nil, err
	}
	return newEffect(before, after), nil
}

// OverloadChanges reports whether the edits make a difference to the overloaded stages.
func (e *effect) OverloadChanges() bool {
	return e.Before.Plan == nil || math.Abs(e.Before.Plan.Overload-e.After.Plan.Overload) > 1e-6
}

// newEffect takes a nil before.Plan for a board that could not be planned.
func newEffect(before, after planner.Solved) *effect {
	e := &effect{Before: before, After: after, Standings: templates.Standings(after, before.Plan)}
	lateness := map[string]int{}
	if before.Plan != nil {
		for _, project := range before.Plan.Projects {
			lateness[portfolio.Key(project.Name)] = project.Lateness
		}
	}
	for _, s := range e.Standings {
		was := lateness[portfolio.Key(s.Name)]
		delete(lateness, portfolio.Key(s.Name))
		switch {
		case s.Was.IsZero():
			e.New = append(e.New, s)
		case s.NewlyLate:
			e.Broken = append(e.Broken, s.Name)
		case s.Lateness > 0:
			e.StillLate = append(e.StillLate, s)
		case was > 0:
			e.Saved = append(e.Saved, s.Name)
		}
		if s.Moved < 0 {
			e.Gains = append(e.Gains, s)
		} else if s.Moved > 0 {
			e.Pays = append(e.Pays, s)
		}
		if s.Was != s.Finish || was != s.Lateness {
			e.Rows = append(e.Rows, s)
		}
	}
	for _, project := range before.Portfolio.Projects {
		if _, gone := lateness[portfolio.Key(project.Name)]; gone {
			e.Gone = append(e.Gone, project.Name)
		}
	}
	slices.SortStableFunc(e.Gains, func(a, b templates.Standing) int { return a.Moved - b.Moved })
	slices.SortStableFunc(e.Pays, func(a, b templates.Standing) int { return b.Moved - a.Moved })
	e.Rows, e.MoreRows = split(e.Rows, rowsShown)
	return e
}

// split cuts a list after its first n items.
func split[T any](items []T, n int) (first, rest []T) {
	n = min(n, len(items))
	return items[:n], items[n:]
}
