package planner

import (
	"cmp"
	"maps"
	"slices"

	"planbot/planner/internal/evaluate"
	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

// resourceStage is one resource in one stage.
type resourceStage struct{ resource, stage int }

// contributions is what each task asks of a resource in a stage.
type contributions map[int]float64

// contributionsTo adds up each task's load on the days that count.
func contributionsTo(m *model.Model, schedule model.Schedule, counts func(resource, day int) bool) map[resourceStage]contributions {
	all := map[resourceStage]contributions{}
	for i := range schedule {
		for _, use := range m.Tasks[i].Uses {
			for day, share := range schedule[i].Days {
				if key := (resourceStage{use.Resource, int(m.StageOf[day])}); counts(use.Resource, day) {
					if all[key] == nil {
						all[key] = contributions{}
					}
					all[key][i] += use.Load(share)
				}
			}
		}
	}
	return all
}

func heaviestFirst(loads map[int]float64) []int {
	return slices.SortedFunc(maps.Keys(loads), func(a, b int) int { return cmp.Or(cmp.Compare(loads[b], loads[a]), cmp.Compare(a, b)) })
}

func (c contributions) projects(m *model.Model) []string {
	loads := map[int]float64{}
	for _, task := range heaviestFirst(c) {
		loads[m.Tasks[task].Project] += c[task]
	}
	var names []string
	for _, project := range heaviestFirst(loads) {
		names = append(names, m.Projects[project].Spec.Name)
	}
	return names
}

func overloads(m *model.Model, schedule model.Schedule, figures evaluate.Figures, method Method) []Overload {
	rows := make([]Overload, len(figures.Overloads))
	if len(rows) == 0 {
		return rows
	}
	isOver := map[resourceStage]bool{}
	for _, o := range figures.Overloads {
		isOver[resourceStage{o.Resource, o.Stage}] = true
	}
	loads := contributionsTo(m, schedule, func(resource, day int) bool {
		return isOver[resourceStage{resource, int(m.StageOf[day])}] &&
			(m.ByStage || m.Resources[resource].Kind == portfolio.Stock || figures.Usage.Over(resource, day))
	})
	demand := m.Demand()
	for i, o := range figures.Overloads {
		r, stage, tasks := &m.Resources[o.Resource], m.Stages[o.Stage], loads[resourceStage{o.Resource, o.Stage}]
		rows[i] = Overload{
			Resource: r.Spec.Name, Kind: r.Kind, From: m.Date(stage.From), To: m.Date(stage.To - 1),
			Excess: o.Excess, Peak: o.Peak, Projects: tasks.projects(m),
		}
		if r.Kind == portfolio.Stock && demand[o.Resource] > r.Capacity[m.Horizon-1]+model.Tolerance {
			rows[i].Cause = CauseStockOut
		} else {
			rows[i].Cause, rows[i].Culprit = cause(m, o, heaviestFirst(tasks), method)
		}
	}
	slices.SortStableFunc(rows, func(a, b Overload) int { return cmp.Compare(a.From, b.From) })
	return rows
}

// cause picks, from the tasks on an overloaded resource, the one that could least give way.
func cause(m *model.Model, o evaluate.Overload, tasks []int, method Method) (Cause, string) {
	r := &m.Resources[o.Resource]
	needsMoreThan := func(capacity float64) func(int) bool {
		return func(i int) bool {
			return r.Kind != portfolio.Stock && slices.ContainsFunc(m.Tasks[i].Uses, func(use model.Use) bool {
				return use.Resource == o.Resource && use.Load(m.Tasks[i].MinShare) > capacity+model.Tolerance
			})
		}
	}
	if n := slices.IndexFunc(tasks, needsMoreThan(r.Most)); n >= 0 {
		return CauseTooBig, m.Name(tasks[n])
	}
	if method == Proportional {
		return CauseNoWaiting, ""
	}
	if n := slices.IndexFunc(tasks, func(i int) bool { return m.Tasks[i].BoundBy >= 0 && !m.Tasks[i].MustGoOn() }); n >= 0 {
		return CauseHardDeadline, m.Projects[m.Tasks[tasks[n]].BoundBy].Spec.Name
	}
	if n := slices.IndexFunc(tasks, func(i int) bool { return m.Tasks[i].MustGoOn() }); n >= 0 {
		return CauseUnderWay, m.Name(tasks[n])
	}
	if r.Kind == portfolio.Stock || len(tasks) == 0 {
		return CauseStockOut, ""
	}
	return CauseTooBig, m.Name(tasks[max(0, slices.IndexFunc(tasks, needsMoreThan(r.Capacity[m.Horizon-1])))])
}
