// Package outgoing holds what the exports share: tasks with their planned dates,
// and the account of what a format cannot carry.
package outgoing

import (
	"cmp"
	"slices"

	"planbot/planner"
	"planbot/planner/portfolio"
)

// Board is a valid portfolio, with the dates of a plan if there is one.
type Board struct {
	*portfolio.Portfolio
	// Solved may be nil, and may be of an earlier state of the portfolio.
	Solved *planner.Solved

	index    *portfolio.Index
	tasks    map[int]planner.TaskPlan
	projects map[string]planner.ProjectPlan
	kinds    map[string]portfolio.Kind
}

// New matches the plan to the portfolio by name.
func New(p *portfolio.Portfolio, solved *planner.Solved) *Board {
	b := &Board{Portfolio: p, index: p.Index(), tasks: map[int]planner.TaskPlan{}, projects: map[string]planner.ProjectPlan{}, kinds: map[string]portfolio.Kind{}}
	for _, r := range p.Resources {
		b.kinds[portfolio.Key(r.Name)] = cmp.Or(r.Kind, portfolio.Labor)
	}
	if solved == nil || solved.Plan == nil {
		return b
	}
	b.Solved = solved
	for _, project := range solved.Plan.Projects {
		b.projects[portfolio.Key(project.Name)] = project
	}
	for _, task := range solved.Plan.Tasks {
		if number, found := b.index.Task(task.Project, task.Name); found {
			b.tasks[number] = task
		}
	}
	return b
}

// Number counts a task from 0 across all projects.
func (b *Board) Number(project *portfolio.Project, task *portfolio.Task) int {
	number, _ := b.index.Task(project.Name, task.Name)
	return number
}

// Predecessor returns the Number of the task that a link in Projects[from] names.
func (b *Board) Predecessor(from int, link portfolio.Link) int {
	number, _ := b.index.Resolve(from, link.Task)
	return number
}

// Planned returns a task's place in the plan; its dates are zero if it has none.
func (b *Board) Planned(project *portfolio.Project, task *portfolio.Task) planner.TaskPlan {
	return b.tasks[b.Number(project, task)]
}

// Outcome returns a project's place in the plan; its dates are zero if it has none.
func (b *Board) Outcome(project *portfolio.Project) planner.ProjectPlan {
	return b.projects[portfolio.Key(project.Name)]
}

// People returns the labor among a task's uses.
func (b *Board) People(task *portfolio.Task) portfolio.Uses {
	return slices.DeleteFunc(slices.Clone(task.Uses), func(u portfolio.Use) bool { return b.kinds[portfolio.Key(u.Resource)] != portfolio.Labor })
}

// Feature is a part of the model that some format lacks, worded for a reader.
type Feature string

// The features.
const (
	Capacities      Feature = "team sizes"
	CapacityChanges Feature = "time off and other changes of capacity"
	OtherResources  Feature = "facilities and budgets"
	Tuning          Feature = "exponents and weights"
	Calendar        Feature = "working days and holidays"
	Settings        Feature = "the criterion, stages, limits and planning period"
	Paces           Feature = "paces and staffing"
	OwnTimes        Feature = "a team's own days on a task"
	Priorities      Feature = "project priorities"
	HardDeadlines   Feature = "which deadlines are hard"
	Wishes          Feature = "project owners and target dates"
	ProjectStarts   Feature = "a project's earliest start, except on each of its tasks"
	EmptyProjects   Feature = "projects without tasks"
)

// Lost lists those of the features that the board uses.
func (b *Board) Lost(features ...Feature) (lost []string) {
	used := map[Feature]bool{
		Calendar: len(b.Calendar.Weekdays)+len(b.Calendar.Holidays) > 0 || b.Calendar.Country != "",
		Settings: b.Criterion != "" || !b.Stage.IsZero() || b.Limits != "" || b.Until != 0,
		Paces:    b.Pace != portfolio.Pace{} || b.Staffing != "",
	}
	mark := func(feature Feature, uses bool) { used[feature] = used[feature] || uses }
	for _, r := range b.Resources {
		mark(Capacities, true)
		mark(CapacityChanges, len(r.Changes) > 0)
		mark(OtherResources, cmp.Or(r.Kind, portfolio.Labor) != portfolio.Labor)
		mark(Tuning, r.Exponent != 0 || r.Weight != nil)
	}
	for _, project := range b.Projects {
		mark(Priorities, project.Priority != 0)
		mark(HardDeadlines, project.Hard)
		mark(Wishes, project.Owner != "" || project.Target != 0)
		mark(ProjectStarts, project.NotBefore != 0)
		mark(EmptyProjects, len(project.Tasks) == 0)
		for _, task := range project.Tasks {
			mark(Paces, task.Pace != portfolio.Pace{} || task.Staffing != "")
			for _, use := range task.Uses {
				mark(OwnTimes, use.Days != 0)
				mark(Paces, use.Pace != portfolio.Pace{})
			}
		}
	}
	for _, feature := range features {
		if used[feature] {
			lost = append(lost, string(feature))
		}
	}
	return lost
}
