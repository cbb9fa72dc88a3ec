package chat

import (
	"cmp"
	"slices"

	"planbot/bot/internal/edit"
	"planbot/planner"
	"planbot/planner/portfolio"
)

const (
	// fullShare is the use at which a stage has no room worth telling.
	fullShare   = 0.95
	stagesShown = 13
	// stagesListed bounds the details of the overview, over all resources.
	stagesListed = 200
)

// loadRow sums up a resource's coming stages.
type loadRow struct {
	planner.ResourceLoad
	// Share is the load over the capacity: for stock, spent over granted.
	Share      float64
	Full, Over int
	// Room is the first stage that is not full, if there is one.
	Room      portfolio.Date
	Top, More []stageRow
}

type stageRow struct {
	planner.StageLoad
	Share float64
}

func newLoadRow(load planner.ResourceLoad, today portfolio.Date) loadRow {
	row := loadRow{ResourceLoad: load}
	var stages []stageRow
	var used, had float64
	for _, stage := range load.Stages {
		if stage.To < today {
			continue
		}
		share := ratio(stage.Load, stage.Capacity)
		stages = append(stages, stageRow{stage, share})
		if used, had = used+stage.Load, had+stage.Capacity; load.Kind == portfolio.Stock {
			used, had = stage.Load, stage.Capacity
		}
		switch {
		case stage.Excess > 0:
			row.Over++
			row.Full++
		case share >= fullShare:
			row.Full++
		case stage.Capacity > 0:
			row.Room = cmp.Or(row.Room, stage.From)
		}
	}
	row.Share = ratio(used, had)
	row.Top, row.More = split(stages, stagesShown)
	return row
}

func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

// Stages is the number of stages still to come.
func (r loadRow) Stages() int { return len(r.Top) + len(r.More) }

func (c *call) load(arguments string) (Reply, error) {
	var wanted *portfolio.Resource
	if line := c.read(arguments); arguments != "" {
		var err error
		if wanted, err = edit.FindResource(c.portfolio, line.Words(line.Left(), "resource")); err != nil || line.End() != nil {
			return Reply{}, cmp.Or(line.End(), err)
		}
	}
	solved, err := c.planShown()
	if err != nil {
		return Reply{}, err
	}
	loads, err := planner.Loads(solved)
	if err != nil {
		return Reply{}, err
	}
	view := struct {
		planner.Solved
		Price  *planner.Plan
		Basis  basis
		Period portfolio.Period
		// Rows has the tightest first; Listed are those whose stages the details give.
		Rows, Listed []loadRow
		One          bool
		// Fullest is the resource that is full in most stages, if any is.
		Fullest *loadRow
	}{Solved: solved, Basis: c.basis(solved, ""), Period: cmp.Or(solved.Portfolio.Stage.Every, portfolio.Week), One: wanted != nil}
	if len(solved.Portfolio.Stage.Dates) > 0 {
		view.Period = "stage"
	}
	if !view.Basis.Draft {
		view.Price = c.published.Price
	}
	for _, load := range loads {
		if row := newLoadRow(load, c.today); row.Stages() > 0 && (wanted == nil || load.Resource == wanted.Name) {
			view.Rows = append(view.Rows, row)
		}
	}
	slices.SortStableFunc(view.Rows, func(a, b loadRow) int {
		return cmp.Or(b.Over-a.Over, b.tightStages()-a.tightStages(), cmp.Compare(b.Share, a.Share))
	})
	for _, row := range view.Rows {
		if row.tightStages() > 0 && (view.Fullest == nil || row.Full > view.Fullest.Full) {
			view.Fullest = &row
		}
	}
	view.Listed, _ = split(view.Rows, stagesListed/stagesShown)
	return c.reply("load", view), nil
}

// tightStages is 0 for a budget, which holds nobody up by being nearly spent.
func (r loadRow) tightStages() int {
	if r.Kind == portfolio.Stock {
		return 0
	}
	return r.Full
}
