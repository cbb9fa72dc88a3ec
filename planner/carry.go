package planner

import (
	"math"
	"reflect"
	"slices"

	"planbot/planner/internal/evaluate"
	"planbot/planner/internal/model"
	"planbot/planner/internal/search"
	"planbot/planner/portfolio"
)

// carried is a published plan moved onto today's model.
type carried struct {
	// previous is nil if no task of the plan is left.
	previous *search.Previous
	newTasks int
	// unchanged means the same day and nothing changed that a plan depends on.
	unchanged bool
}

func carry(last *Solved, now *portfolio.Portfolio, m *model.Model) carried {
	c := carried{newTasks: len(m.Tasks)}
	if last == nil {
		return c
	}
	count := len(m.Tasks)
	previous := &search.Previous{Schedule: make(model.Schedule, count), Starts: make([]int, count), Ranks: make([]int, count)}
	rows, then := last.Plan.tasksByName(), newDayMap(last.Portfolio.Workdays(), m)
	for i := range m.Tasks {
		previous.Schedule[i], previous.Starts[i], previous.Ranks[i] = model.Placement{Start: -1}, -1, -1
		if row := rows[nameIn(m, i)]; row != nil {
			c.newTasks--
			previous.Starts[i], previous.Ranks[i] = max(0, then.today(row.StartDay)), row.Rank
			if row.Rank == 0 { // the proportional method has no order
				previous.Ranks[i] = row.StartDay
			}
			if placement := then.remainder(row, &m.Tasks[i]); evaluate.CheckStaffing(m, &m.Tasks[i], placement) == nil {
				previous.Schedule[i] = placement
			}
		}
	}
	if c.newTasks == count {
		return c
	}
	previous.Ends = then.ends(last.Plan)
	previous.Quiet = evaluate.Admits(m, previous.Schedule) && onlyTimePassed(last, now, m)
	c.previous = previous
	c.unchanged = previous.Quiet && last.Plan.Method == Search && last.Portfolio.Start == now.Start && len(rows) == count && sameProgress(last.Portfolio, m)
	return c
}

func (c carried) samePlan(m *model.Model, last *Plan) (*Plan, error) {
	schedule, err := scheduleOf(m, last)
	if err != nil {
		return nil, err
	}
	plan, err := report(m, schedule, Search)
	if err != nil {
		return nil, err
	}
	plan.Optimal = last.Optimal
	for i := range plan.Tasks {
		plan.Tasks[i].Rank = c.previous.Ranks[i]
	}
	return plan, nil
}

// dayMap turns an earlier plan's day numbers into today's.
type dayMap struct {
	then  *portfolio.Workdays
	model *model.Model
	dates map[int]portfolio.Date
}

func newDayMap(then *portfolio.Workdays, m *model.Model) dayMap {
	return dayMap{then: then, model: m, dates: map[int]portfolio.Date{}}
}

func (d dayMap) date(day int) portfolio.Date {
	date, known := d.dates[day]
	if !known {
		date = d.then.Date(day)
		d.dates[day] = date
	}
	return date
}

func (d dayMap) today(day int) int { return d.model.Workdays.OnOrAfter(d.date(day)) }

func (d dayMap) end(day int) int { return max(0, d.model.Workdays.After(d.date(day-1))) }

func (d dayMap) ends(plan *Plan) []int {
	byName := map[string]int{}
	for _, project := range plan.Projects {
		byName[portfolio.Key(project.Name)] = d.end(project.EndDay)
	}
	ends := make([]int, len(d.model.Projects))
	for i, project := range d.model.Projects {
		end, known := byName[portfolio.Key(project.Spec.Name)]
		if !known {
			end = d.model.Horizon
		}
		ends[i] = end
	}
	return ends
}

// remainder returns the part of a task's placement from today on, scaled to be the whole task.
func (d dayMap) remainder(row *TaskPlan, task *model.Task) model.Placement {
	var work []model.Run
	total := 0.0
	for _, run := range row.Work {
		for day := run.From; day < run.To; day++ {
			if today := d.today(day); today >= 0 {
				work, total = model.AddDay(work, today, run.Share), total+run.Share
			}
		}
	}
	if task.IsMilestone() || len(work) == 0 {
		return model.Placement{Start: d.end(row.EndDay), End: d.end(row.EndDay)}
	}
	for i := range work {
		work[i].Share /= total
	}
	return model.Placement{Start: work[0].From, End: work[len(work)-1].To, Work: work}
}

// onlyTimePassed reports whether nothing but progress, close to the planned, sets two portfolios apart.
func onlyTimePassed(last *Solved, now *portfolio.Portfolio, m *model.Model) bool {
	expected := asPlanned(last, now.Start)
	if !adoptProgress(expected, now) {
		return false
	}
	then, err := model.Compile(expected)
	if err != nil || then.ByStage != m.ByStage || then.Criterion.String() != m.Criterion.String() || expected.Until != now.Until ||
		!slices.Equal(then.Dates[:then.Horizon*9/10], m.Dates[:min(m.Horizon, then.Horizon*9/10)]) || !reflect.DeepEqual(expected.Stage, now.Stage) {
		return false
	}
	if !slices.EqualFunc(then.Projects, m.Projects, func(a, b model.Project) bool {
		return a.Priority == b.Priority && a.Spec.Deadline == b.Spec.Deadline && a.Spec.Hard == b.Spec.Hard && a.End == b.End
	}) {
		return false
	}
	pairs := map[[2]int]bool{}
	for i := range m.Tasks {
		if nameIn(then, i) != nameIn(m, i) || !sameTask(&then.Tasks[i], &m.Tasks[i]) {
			return false
		}
		for k, use := range m.Tasks[i].Uses {
			pairs[[2]int{then.Tasks[i].Uses[k].Resource, use.Resource}] = true
		}
	}
	for pair := range pairs {
		if !sameResource(last.Portfolio, now, &then.Resources[pair[0]], &m.Resources[pair[1]]) {
			return false
		}
	}
	return true
}

// adoptProgress gives each expected task its actual progress, and reports whether that is as planned.
func adoptProgress(expected, actual *portfolio.Portfolio) bool {
	const roughly = 0.5 // days: a report in round figures still counts
	specs := specsByName(actual)
	for name, task := range specsByName(expected) {
		if spec := specs[name]; spec != nil {
			if math.Abs(spec.Remaining()-task.Remaining()) > roughly {
				return false
			}
			task.Started, task.Left, task.Done = spec.Started, spec.Left, spec.Done
		}
	}
	return true
}

func sameTask(a, b *model.Task) bool {
	sameUse := func(a, b model.Use) bool {
		return a.Kind == b.Kind && a.Pace == b.Pace && a.Exponent == b.Exponent
	}
	return a.Spec.Days == b.Spec.Days && a.Steady == b.Steady &&
		slices.Equal(a.Spec.Uses, b.Spec.Uses) && slices.EqualFunc(a.Uses, b.Uses, sameUse) &&
		a.Release == b.Release && a.LeastEnd == b.LeastEnd && slices.Equal(a.Before, b.Before)
}

func sameResource(last, now *portfolio.Portfolio, a, b *model.Resource) bool {
	if a.Weight != b.Weight || !reflect.DeepEqual(weightChanges(a.Spec), weightChanges(b.Spec)) {
		return false
	}
	offset := 0.0
	if a.Kind == portfolio.Stock { // what came in and went out since then
		offset = deliveredBefore(a.Spec, now.Start) - deliveredBefore(a.Spec, last.Start) - (now.Spent(b.Spec.Name) - last.Spent(a.Spec.Name))
	}
	days := min(len(a.Capacity), len(b.Capacity))
	return slices.EqualFunc(a.Capacity[:days], b.Capacity[:days], func(x, y float64) bool { return model.Compare(max(0, x+offset), y, 1e-9) == 0 })
}

func weightChanges(r *portfolio.Resource) (changes []portfolio.Change) {
	for _, change := range r.Changes {
		if change.Weight != nil {
			changes = append(changes, change)
		}
	}
	return changes
}

func sameProgress(last *portfolio.Portfolio, m *model.Model) bool {
	then := specsByName(last)
	for i := range m.Tasks {
		if spec := then[nameIn(m, i)]; spec == nil || spec.Remaining() != m.Tasks[i].Spec.Remaining() || spec.Started.IsZero() == m.Tasks[i].UnderWay() {
			return false
		}
	}
	return true
}

func specsByName(p *portfolio.Portfolio) map[taskName]*portfolio.Task {
	specs := make(map[taskName]*portfolio.Task, p.TaskCount())
	for i := range p.Projects {
		for j := range p.Projects[i].Tasks {
			specs[nameOf(p.Projects[i].Name, p.Projects[i].Tasks[j].Name)] = &p.Projects[i].Tasks[j]
		}
	}
	return specs
}
