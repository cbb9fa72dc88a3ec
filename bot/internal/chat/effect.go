package chat

import (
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
}

// compare solves the board with and without the draft's edits.
func (c *call) compare(d *edit.Draft, method planner.Method) (*effect, error) {
	// Both sides use the new names, or a rename would look like a new project.
	before, after := edit.Renamed(c.asItIs().Current(), d.Renames...), d.Current()
	var plans planner.Comparison
	err := c.solve(d, func(o planner.Options) (err error) {
		switch {
		case planner.Solvable(before) != nil: // the edits may be the way out
		case method == planner.Search:
			plans, err = planner.Compare(c.ctx, before, after, o)
			return err
		case c.upToDate():
			plans.Before = d.Published.Plan
		default:
			if plans.Before, err = planner.Solve(c.ctx, before, o); err != nil {
				return err
			}
		}
		o.Method = method
		plans.After, err = planner.Solve(c.ctx, after, o)
		return err
	})
	if err != nil {
		return nil, err
	}
	return newEffect(planner.Solved{Portfolio: before, Plan: plans.Before}, planner.Solved{Portfolio: after, Plan: plans.After}), nil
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
