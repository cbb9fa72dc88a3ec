package chart

import (
	"math"

	"planbot/planner"
	"planbot/planner/portfolio"
)

// task is a planned task, with what its links say about its place.
type task struct {
	*planner.TaskPlan
	resources []string
	// readyDay is the first on which links and dates would let it start.
	readyDay int
	// setsEnd puts it on the chain of links that leads to the project's last day.
	setsEnd bool
	// longestWait is known only on that chain.
	longestWait planner.Wait
}

func (t *task) workDays() int {
	days := 0
	for _, run := range t.Work {
		days += run.To - run.From
	}
	return days
}

func (t *task) waitDays() int { return t.EndDay - t.readyDay - t.workDays() }

// network finds tasks and their places by their number in the portfolio.
type network struct {
	index    *portfolio.Index
	workdays *portfolio.Workdays
	tasks    []*portfolio.Task
	places   []*planner.TaskPlan
}

func newNetwork(s planner.Solved) *network {
	n := &network{index: s.Portfolio.Index(), workdays: s.Portfolio.Workdays()}
	for i := range s.Portfolio.Projects {
		for j := range s.Portfolio.Projects[i].Tasks {
			n.tasks = append(n.tasks, &s.Portfolio.Projects[i].Tasks[j])
		}
	}
	n.places = make([]*planner.TaskPlan, len(n.tasks))
	for i := range s.Plan.Tasks {
		if number, found := n.index.Task(s.Plan.Tasks[i].Project, s.Plan.Tasks[i].Name); found {
			n.places[number] = &s.Plan.Tasks[i]
		}
	}
	return n
}

// tasksOf returns a project's open tasks, in the order listed.
func tasksOf(s planner.Solved, name string) []*task {
	n, project := newNetwork(s), s.Portfolio.Project(name)
	var tasks []*task
	for i := range s.Portfolio.Projects {
		if &s.Portfolio.Projects[i] != project {
			continue
		}
		for j := range project.Tasks {
			if number, _ := n.index.Task(project.Name, project.Tasks[j].Name); n.places[number] != nil {
				tasks = append(tasks, n.task(number, i, project.NotBefore))
			}
		}
	}
	markChain(tasks, s, name)
	return tasks
}

func (n *network) task(number, project int, notBefore portfolio.Date) *task {
	given := n.tasks[number]
	t := &task{TaskPlan: n.places[number]}
	for _, use := range given.Uses {
		t.resources = append(t.resources, use.Resource)
	}
	started := !given.Started.IsZero()
	if date := max(notBefore, given.NotBefore); !date.IsZero() && !started {
		t.readyDay = max(0, n.workdays.OnOrAfter(date))
	}
	for _, link := range given.After {
		holdsEnd := link.Type == portfolio.FF || link.Type == portfolio.SF
		before, found := n.index.Resolve(project, link.Task)
		if !found || started && !holdsEnd {
			continue
		}
		day := n.linkDay(before, link.Type) + link.Lag
		if holdsEnd {
			day -= t.EndDay - t.StartDay
		}
		t.readyDay = max(t.readyDay, day)
	}
	t.readyDay = min(t.readyDay, t.StartDay)
	return t
}

// linkDay returns the day from which a link of that type from a task counts.
func (n *network) linkDay(number int, link portfolio.LinkType) int {
	given, place := n.tasks[number], n.places[number]
	fromStart := link == portfolio.SS || link == portfolio.SF
	switch {
	case fromStart && !given.Started.IsZero():
		return n.workdays.OnOrAfter(given.Started)
	case fromStart && place == nil:
		return n.workdays.After(given.Done) - int(math.Ceil(given.Days))
	case fromStart:
		return place.StartDay
	case place == nil:
		return n.workdays.After(given.Done)
	}
	return place.EndDay
}

// markChain marks the tasks that planner.Explain names, so that the picture and
// the answer to "why" agree. A plan that it cannot explain has no chain.
func markChain(tasks []*task, s planner.Solved, project string) {
	explanation, _ := planner.Explain(s, project)
	steps := map[[2]string]planner.Step{}
	for _, step := range explanation.Steps {
		steps[[2]string{step.Project, step.Task}] = step
	}
	for _, t := range tasks {
		var step planner.Step
		step, t.setsEnd = steps[[2]string{t.Project, t.Name}]
		for _, wait := range step.Waits {
			if wait.Resource != "" && wait.Days > t.longestWait.Days {
				t.longestWait = wait
			}
		}
	}
}
