package planner

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"planbot/planner/portfolio"
)

// A search with next to no work is the best of its priority rules.
var rulesOnly = Options{Effort: 1e-9}

func TestSearchBeatsItsPriorityRules(t *testing.T) {
	searched, ruled, breaks, tasks := 0.0, 0.0, 0, 0
	for seed := range uint64(3) {
		p := department(seed, 12, 15)
		plan := solve(t, p, Options{Effort: 0.3}).Plan
		searched, ruled = searched+plan.Criterion.Value, ruled+solve(t, p, rulesOnly).Plan.Criterion.Value
		for _, task := range plan.Tasks {
			for i := 1; i < len(task.Work); i++ {
				breaks += min(1, task.Work[i].From-task.Work[i-1].To)
			}
			tasks++
		}
	}
	t.Logf("weighted days late %g against %g, %d interruptions in %d tasks", searched, ruled, breaks, tasks)
	if searched > 0.7*ruled || breaks > tasks/6 {
		t.Fail()
	}
}

// jigsaw cuts a team's time into tasks without a gap, so that the best makespan is known.
func jigsaw(seed uint64, days, people int) *portfolio.Portfolio {
	random := rand.New(rand.NewPCG(seed, 0))
	var tasks []portfolio.Task
	var cut func(days, people int)
	cut = func(days, people int) {
		switch {
		case days > 9:
			at := 2 + random.IntN(days-3)
			cut(at, people)
			cut(days-at, people)
		case people > 6:
			at := 2 + random.IntN(people-3)
			cut(days, at)
			cut(days, people-at)
		default:
			tasks = append(tasks, portfolio.Task{Name: fmt.Sprint("t", len(tasks)), Days: float64(days), Uses: portfolio.Uses{{Resource: "crew", Units: float64(people)}}})
		}
	}
	cut(days, people)
	random.Shuffle(len(tasks), func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
	return &portfolio.Portfolio{
		Start: monday, Criterion: "makespan", Staffing: portfolio.Steady, Pace: portfolio.Pace{Min: 1, Max: 1},
		Resources: []portfolio.Resource{{Name: "crew", Capacity: float64(people)}}, Projects: []portfolio.Project{{Name: "p", Tasks: tasks}},
	}
}

func TestSearchPacksAJigsaw(t *testing.T) {
	for days, spare := range map[int]float64{30: 0, 400: 2} {
		p := jigsaw(1, days, 23)
		got, ruled := solve(t, p, Options{Effort: 0.3}).Plan.Criterion.Value, solve(t, p, rulesOnly).Plan.Criterion.Value
		if best := float64(days); got > best+spare || ruled <= best+spare {
			t.Errorf("%d tasks that fit %d days took %g, and %g by rule", p.TaskCount(), days, got, ruled)
		}
	}
}

func TestPriceIsSearchedFor(t *testing.T) {
	s := solve(t, department(1, 8, 12), quick)
	price, err := Price(background, s, quick)
	unsearched, _ := Price(background, s, rulesOnly)
	if err != nil || price.Overload > 0.9*unsearched.Overload {
		t.Fatalf("overload %g against %g without a search, %v", price.Overload, unsearched.Overload, err)
	}
	for _, project := range price.Projects {
		if project.Lateness > 0 && !slices.ContainsFunc(price.Notes, func(n Note) bool { return n.Project == project.Name }) {
			t.Errorf("%s is still late", project.Name)
		}
	}
}

func TestDeviationHoldsEarlyProjectsBack(t *testing.T) {
	p := department(2, 6, 8)
	for i := range p.Projects {
		p.Projects[i].Deadline += portfolio.Date(100 + 21*i)
	}
	p.Criterion = "deviation"
	near(t, "with time for all", solve(t, p, rulesOnly).Plan.Criterion.Value, 0)
}
