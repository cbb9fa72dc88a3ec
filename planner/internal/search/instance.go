package search

import (
	"math"
	"slices"

	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

// instance is the model laid out for the decoder. A mirrored instance runs
// backwards in time, so that the same decoder can pack a plan to the right.
type instance struct {
	model   *model.Model
	jobs    []job
	supply  []supply
	horizon int
	// pivot is the day that becomes day 0 when mirrored, and 0 otherwise.
	pivot int
	// settled is the day from which no capacity changes.
	settled int
	// plainLinks means that every link is finish-to-start without a lead.
	plainLinks bool
	// crossLinks means that some link joins two projects.
	crossLinks bool
	// nailed lists the jobs that keep the place their pins give them.
	nailed  []int32
	packing *packing
}

// job is a task. Times live in one slice: a job's start at 2*i, its end at 2*i+1.
type job struct {
	startArcs, endArcs []arc
	before, after      []int32
	needs              []need
	window             window
	project            int32
	dMin, dMax         int32
	minShare, maxShare float64
	// bulk is its work, weighted by how scarce each resource is.
	bulk   float64
	steady bool
	// simple marks a flexible job on one team that can always wait for it.
	simple bool
	// coupled means that what it does on one day limits what it can do on the next.
	coupled bool
	nailed  bool
	task    *model.Task
}

// window bounds a placement's start and end.
type window struct{ start, end, lastStart, lastEnd int }

// arc demands a time of at least times[at] + lag.
type arc struct{ at, lag int32 }

type need struct {
	resource int
	use      *model.Use
	kind     needKind
	// perShare is the load of a whole share if that is linear; top is the load at the fastest pace.
	perShare, top float64
	// overdraft is the overload that no plan can avoid, and that the job may therefore take.
	overdraft float64
}

type needKind uint8

const (
	linear needKind = iota
	curved
	held
	spent
)

func (n *need) load(share float64) float64 {
	switch n.kind {
	case held:
		return n.top
	case curved:
		return n.use.Load(share)
	}
	return n.perShare * share
}

func newInstance(m *model.Model) *instance {
	in := &instance{model: m, horizon: m.Horizon, jobs: make([]job, len(m.Tasks)), plainLinks: true}
	for r := range m.Resources {
		in.settled = max(in.settled, m.Resources[r].Settled)
		in.supply = append(in.supply, newSupply(m, &m.Resources[r], in))
	}
	demand := m.Demand()
	for i := range m.Tasks {
		task := &m.Tasks[i]
		j := &in.jobs[i]
		*j = job{
			task: task, project: int32(task.Project), dMin: int32(task.DMin), dMax: int32(task.DMax),
			minShare: task.MinShare, maxShare: task.MaxShare, steady: task.Steady,
			window: window{task.Release, task.LeastEnd, task.LatestStart, task.LatestEnd},
		}
		for _, link := range task.Before {
			j.addArc(link.Task, link.FromEnd, link.ToEnd, link.Lag)
			in.crossLinks = in.crossLinks || m.Tasks[link.Task].Project != task.Project
			in.plainLinks = in.plainLinks && link.FromEnd && !link.ToEnd && link.Lag >= 0
		}
		for _, link := range task.Followers {
			j.after = append(j.after, int32(link.Task))
		}
		for k := range task.Uses {
			n := newNeed(m, task, &task.Uses[k], demand)
			if r := &m.Resources[n.resource]; n.kind != spent {
				j.bulk += n.top * float64(task.DMin) / r.Norm * math.Pow(demand[n.resource]/r.Norm/100, 2)
			}
			j.needs, j.coupled = append(j.needs, n), j.coupled || n.kind == spent || m.ByStage
		}
		j.simple = in.isSimple(j)
	}
	in.packing = newPacking(in)
	return in
}

func (j *job) addArc(other int, fromEnd, toEnd bool, lag int) {
	a := arc{at: int32(2 * other), lag: int32(lag)}
	if fromEnd {
		a.at++
	}
	if toEnd {
		j.endArcs = append(j.endArcs, a)
	} else {
		j.startArcs = append(j.startArcs, a)
	}
	j.before = append(j.before, int32(other))
}

func newNeed(m *model.Model, task *model.Task, use *model.Use, demand []float64) need {
	r := &m.Resources[use.Resource]
	n := need{resource: use.Resource, use: use, perShare: use.Load(1), top: use.Load(task.MaxShare)}
	switch {
	case use.Kind == portfolio.Stock:
		n.kind, n.overdraft = spent, max(0, demand[use.Resource]-r.Capacity[m.Horizon-1])
		return n
	case use.Kind == portfolio.Facility:
		n.kind = held
	case use.Exponent != 1:
		n.kind = curved
	}
	if n.kind == held || !m.ByStage {
		n.overdraft = max(0, use.Load(task.MinShare)-r.Most)
	}
	return n
}

func (in *instance) isSimple(j *job) bool {
	if j.steady || j.coupled || len(j.needs) != 1 || len(j.endArcs) > 0 || j.window.end > 0 || j.task.BoundBy >= 0 {
		return false
	}
	n := &j.needs[0]
	return n.kind == linear && n.load(j.minShare) <= in.supply[n.resource].amount[in.horizon-1]
}

// mirror returns the instance with time running backwards from pivot. It only
// serves to find orders, so it has no dates, no hard limits and no stock, and it
// goes on past day 0 with each resource at its largest.
func (in *instance) mirror(pivot int) *instance {
	m := in.model
	back := &instance{model: m, pivot: pivot, horizon: 2*pivot + 2, settled: pivot, plainLinks: in.plainLinks, jobs: slices.Clone(in.jobs)}
	for r := range m.Resources {
		back.supply = append(back.supply, newSupply(m, &m.Resources[r], back))
	}
	for i := range back.jobs {
		j := &back.jobs[i]
		j.startArcs, j.endArcs, j.before, j.after = nil, nil, nil, j.before
		j.window = window{lastStart: back.horizon, lastEnd: back.horizon}
		for _, link := range j.task.Followers {
			j.addArc(link.Task, !link.ToEnd, !link.FromEnd, link.Lag)
		}
		j.needs = slices.DeleteFunc(slices.Clone(j.needs), func(n need) bool { return n.kind == spent })
		j.coupled, j.nailed = m.ByStage, false
		j.simple = back.isSimple(j)
	}
	if in.packing != nil {
		back.packing = newPacking(back)
	}
	return back
}

// around returns the instance with some jobs nailed to their places in a schedule.
func (in *instance) around(nailed []int32, schedule model.Schedule) *instance {
	fixed := *in
	fixed.jobs, fixed.nailed = slices.Clone(in.jobs), nailed
	for _, i := range nailed {
		fixed.jobs[i].nailed = true
	}
	latest := slices.Clone(schedule)
	for _, i := range slices.Backward(in.model.Order) {
		if j := &fixed.jobs[i]; !j.nailed {
			j.window.lastStart, j.window.lastEnd = j.task.Latest(latest)
			latest[i], _ = in.model.SpanTo(j.task, j.window.lastStart, j.window.lastEnd, j.task.DMin)
		}
	}
	return &fixed
}

// realDay returns the model's day for one of the instance's; it may be negative.
func (in *instance) realDay(day int) int {
	if in.pivot > 0 {
		return in.pivot - 1 - day
	}
	return day
}
