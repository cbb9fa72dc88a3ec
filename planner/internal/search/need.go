package search

import (
	"math"

	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

// need is a job's use of one resource.
type need struct {
	resource int
	kind     needKind
	// perShare is the load of a whole share; for a curved need, at its slowest pace.
	perShare float64
	// top is the load at topShare, the job's fastest.
	top, topShare float64
	// overdraft is the overload that no plan can avoid, and that the job may therefore take.
	overdraft float64
	use       *model.Use
}

type needKind uint8

const (
	linear needKind = iota
	// curved is labor with an exponent below 1.
	curved
	// held is a facility, and spent a stock.
	held
	spent
)

func newNeed(m *model.Model, task *model.Task, use *model.Use, demand []float64) need {
	r := &m.Resources[use.Resource]
	n := need{resource: use.Resource, use: use, perShare: use.Load(1), top: use.Load(task.MaxShare), topShare: task.MaxShare}
	switch {
	case use.Kind == portfolio.Stock:
		n.kind, n.overdraft = spent, max(0, demand[use.Resource]-r.Capacity[m.Horizon-1])
		return n
	case use.Kind == portfolio.Facility:
		n.kind = held
	case use.Exponent != 1:
		n.kind, n.perShare = curved, use.Units*use.Pace.Min*use.DaysAt(use.Pace.Min)
	}
	if n.kind == held || !m.ByStage {
		n.overdraft = max(0, use.Load(task.MinShare)-r.Most)
	}
	return n
}

// load is model.Use.Load, with the powers avoided where they can be.
func (n *need) load(share float64) float64 {
	switch {
	case n.kind == held || share == n.topShare:
		return n.top
	case n.kind == curved && n.perShare*share > n.use.Units*n.use.Pace.Min:
		return n.use.Units * math.Exp(math.Log(n.use.Days*share)/n.use.Exponent)
	}
	return n.perShare * share
}

// shareFor is the inverse of load, for a load below top.
func (n *need) shareFor(load float64) float64 {
	if n.kind == curved && load > n.use.Units*n.use.Pace.Min {
		return math.Exp(math.Log(load/n.use.Units)*n.use.Exponent) / n.use.Days
	}
	return load / n.perShare
}
