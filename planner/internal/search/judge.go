package search

import (
	"math"

	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

// worthTelling is the relative gain for which a replan may move a project later.
const worthTelling = 0.01

// judge ranks plans: by the model's order, and in a replan also by how still they hold.
type judge struct {
	model *model.Model
	// day is what one day of one project is typically worth in the criterion.
	day float64
	// priority is the projects' mean.
	priority float64
	// oneEnd means that the criterion hangs on the last end alone.
	oneEnd bool
	// timeWeight prices weighted time in the energy, and overloadWeight overload.
	timeWeight, overloadWeight float64
	// published is each project's end in the last plan; nil without one.
	published []int
	// allowed is how late each project may end without a gain worth telling over calm.
	allowed []int
	calm    model.Cost
	// strict means that no gain is worth it.
	strict bool
}

func newJudge(m *model.Model) judge {
	priorities := 0.0
	for i := range m.Projects {
		priorities += m.Projects[i].Priority
	}
	mean := priorities / float64(len(m.Projects))
	j := judge{model: m, priority: mean, oneEnd: len(m.Projects) == 1 || len(m.Terms) == 1 && m.Terms[0].Measure == portfolio.Makespan}
	for _, term := range m.Terms {
		switch term.Measure {
		case portfolio.TotalTime, portfolio.Makespan:
			j.day += term.Weight
		case portfolio.Level, portfolio.Reserve:
		default:
			j.day += term.Weight * mean
		}
	}
	if j.day == 0 {
		j.day = mean
	}
	j.timeWeight = j.day / mean * 0.1
	if m.Terms[0].Measure == portfolio.Makespan || m.Terms[0].Measure == portfolio.WorstLateness {
		j.timeWeight = j.day / priorities * 0.001
	}
	j.overloadWeight = 30 * j.day * float64(len(m.Projects)+3)
	return j
}

// strays returns by how many days projects end later than allowed, and how many end later than published.
func (j *judge) strays(ends []int) (days, moved int) {
	for i, allowed := range j.allowed {
		days += max(0, ends[i]-allowed)
	}
	for i, published := range j.published {
		if ends[i] > published {
			moved++
		}
	}
	return days, moved
}

// rank returns the cost by which a plan competes; one that must not be chosen loses to all.
func (j *judge) rank(cost model.Cost, ends []int) model.Cost {
	days, moved := j.strays(ends)
	if days > 0 && (j.strict || !j.isWorthTelling(cost)) {
		cost.Overload = math.Inf(1)
	}
	cost.WeightedTime += worthTelling * j.calm.WeightedTime * float64(moved)
	return cost
}

func (j *judge) isWorthTelling(cost model.Cost) bool {
	gains := func(now, before float64) bool {
		return now < before-hair && now <= before-worthTelling*math.Abs(before)
	}
	calm := j.calm
	switch {
	case gains(cost.Overload, calm.Overload) && cost.Overload < calm.Overload-model.Tolerance:
		return true
	case model.Compare(cost.Value, calm.Value, hair) == 0:
		return gains(cost.WeightedTime, calm.WeightedTime)
	}
	return gains(cost.Value, calm.Value)
}

// energy is the one number that annealing follows.
func (j *judge) energy(cost model.Cost, ends []int) float64 {
	return cost.Value + j.timeWeight*cost.WeightedTime + j.overloadWeight*(cost.Overload+0.1*cost.Peak) + j.unrest(ends)
}

// unrest is the part of the energy that keeps dates still.
func (j *judge) unrest(ends []int) float64 {
	days, moved := j.strays(ends)
	unrest := float64(moved) * worthTelling * j.timeWeight * j.calm.WeightedTime
	if j.strict {
		unrest += 3 * j.day * float64(days)
	}
	return unrest
}

// early returns the criterion as a decoder should see it. It cannot hold work
// back, so ending early is no fault, and level and reserve are left to reshaping.
func (j *judge) early(ends []int) float64 {
	value := 0.0
	for _, term := range j.model.Terms {
		if term.Measure == portfolio.Deviation {
			term.Measure = portfolio.Tardiness
		}
		value += term.Weight * j.model.OnProjects(&term, ends)
	}
	return value
}
