package planner

import (
	"errors"
	"strings"
	"testing"

	"planbot/planner/portfolio"
)

// One person has a (3 days, priority 1, due day 3) and b (2 days, priority 3, due day 4).
// a then b ends them on days 3 and 5; b then a on 5 and 2.
const twoProjects = `"pace": [1, 1], "staffing": "steady", "resources": [{"name": "dev", "capacity": 1}], "projects": [
	{"name": "a", "deadline": "2027-03-03", "tasks": [{"name": "x", "days": 3, "uses": {"dev": 1}}]},
	{"name": "b", "priority": 3, "deadline": "2027-03-04", "tasks": [{"name": "y", "days": 2, "uses": {"dev": 1}}]}]`

func TestCriteriaOnProjects(t *testing.T) {
	for _, c := range []struct {
		criterion  string
		value      float64
		endA, endB int
	}{
		{"tardiness", 2, 5, 2},
		{"lateness", 2 - 6, 5, 2},
		{"deviation", 3, 3, 5},
		{"worst-lateness", 2, 5, 2},
		{"total-time", 7, 5, 2},
		{"weighted-time", 5 + 6, 5, 2},
		{"makespan", 5, 5, 2},
		{"tardiness(a)", 0, 3, 5},
		{"deviation(B)", 0, 7, 4},
		{"tardiness + 10*total-time(a)", 3 + 30, 3, 5},
	} {
		t.Run(c.criterion, func(t *testing.T) {
			p := board(t, twoProjects)
			p.Criterion = c.criterion
			s := solve(t, p, quick)
			near(t, "value", s.Plan.Criterion.Value, c.value)
			equal(t, "ends", [2]int{s.project("a").EndDay, s.project("b").EndDay}, [2]int{c.endA, c.endB})
		})
	}
}

// Ten person-days on a team of two, over two weeks: half speed leaves half of each week spare.
func TestLevelAndReserveSlowWorkDown(t *testing.T) {
	for _, criterion := range []string{"level", "reserve"} {
		s := solve(t, board(t, `"criterion": "`+criterion+`", "until": "2027-03-12", "staffing": "steady",
			"resources": [{"name": "dev", "capacity": 2}], "projects": [{"name": "a", "tasks": [{"name": "x", "days": 5, "uses": {"dev": 2}}]}]`), quick)
		near(t, criterion, s.Plan.Criterion.Value, 0.5)
		equal(t, "team that sets the value", s.Plan.Criterion.Terms[0].Resource, "dev")
	}
}

func TestReserveHoldsWorkBackForTheCheaperWeek(t *testing.T) {
	s := solve(t, board(t, `"criterion": "reserve", "until": "2027-03-12", "pace": [1, 1], "staffing": "steady",
		"resources": [{"name": "dev", "capacity": 2, "changes": [{"from": "2027-03-08", "weight": 4}]}],
		"projects": [{"name": "a", "tasks": [{"name": "x", "days": 5, "uses": {"dev": 1}}]}]`), quick)
	near(t, "reserve: min(1·1, 4·0.5)", s.Plan.Criterion.Value, 1)
	equal(t, "start", s.task("x").Start, march(8))
	equal(t, "stage that sets the value", s.Plan.Criterion.Terms[0].From, march(1))
}

func TestReserveCountsNegativelyInASum(t *testing.T) {
	s := solve(t, board(t, `"criterion": "reserve + 0.001*makespan", "until": "2027-03-05", "pace": [1, 1],
		"resources": [{"name": "dev", "capacity": 4}], "projects": [{"name": "a", "tasks": [{"name": "x", "days": 5, "uses": {"dev": 1}}]}]`), quick)
	near(t, "value", s.Plan.Criterion.Value, -0.75+0.005)
}

func TestLevelNeedsAPeriod(t *testing.T) {
	err := Solvable(board(t, `"criterion": "level", "projects": [{"name": "a", "tasks": [{"name": "x", "days": 1}]}]`))
	var problem *portfolio.Problem
	if !errors.As(err, &problem) || !strings.Contains(problem.Reason, "until") {
		t.Fatalf("got %v", err)
	}
}

func TestOnlyABoundMakesAPlanOptimal(t *testing.T) {
	p := board(t, twoProjects)
	equal(t, "tardiness, which no bound reaches", solve(t, p, quick).Plan.Optimal, false)
	p.Criterion = "makespan"
	equal(t, "makespan, with the team busy throughout", solve(t, p, quick).Plan.Optimal, true)
}
