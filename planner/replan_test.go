package planner

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"planbot/planner/portfolio"
)

func replan(t failer, p *portfolio.Portfolio, published Solved, today portfolio.Date) Solved {
	t.Helper()
	return solve(t, Advance(p, &published, today), Options{Effort: 0.1, Previous: &published, Seed: uint64(today)})
}

func TestTheSameDayGivesTheSamePlan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyBoard(t, portfolio.Measures())
		published := solve(t, Advance(p, nil, monday), Options{Effort: 0.001})
		p.Projects[0].Owner = "someone"
		p.Resources = append(p.Resources, portfolio.Resource{Name: "unused", Capacity: 1})
		if again := replan(t, p, published, monday); !reflect.DeepEqual(again.Plan, published.Plan) {
			t.Fatalf("the plan changed\n%s", asJSON(p))
		}
	})
}

func TestNoProjectEndsLaterWhenOnlyTimePasses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyBoard(t, portfolio.Measures())
		step := pick(t, "days between replans", 7, 1, 3)
		if p.Limits == portfolio.PerStage {
			p.Stage, step = portfolio.Stages{}, 7
		}
		// A poor first plan leaves the later searches much to be tempted by.
		published := solve(t, Advance(p, nil, monday), Options{Effort: 0.001})
		for n := 1; n <= 4; n++ {
			next := replan(t, p, published, monday+portfolio.Date(n*step))
			for _, project := range next.Plan.Projects {
				if !slices.ContainsFunc(published.Plan.Projects, func(p ProjectPlan) bool { return p.Name == project.Name }) {
					t.Fatalf("replan %d reopened %s\n%s\n%s", n, project.Name, asJSON(published.Portfolio), asJSON(next.Portfolio))
				}
				if was := published.project(project.Name).Finish; project.Finish > max(was, next.Portfolio.Workdays().Date(0)) {
					t.Fatalf("replan %d moved %s from %s to %s\n%s", n, project.Name, was, project.Finish, asJSON(p))
				}
			}
			published = next
		}
	})
}

func TestAProjectMovesLaterOnlyForAGainWorthTelling(t *testing.T) {
	p := board(t, `"criterion": "weighted-time", "resources": [{"name": "dev", "capacity": 1}], "projects": [
		{"name": "a", "priority": 101, "tasks": [{"name": "x", "days": 5, "uses": {"dev": 1}}]},
		{"name": "b", "priority": 100, "tasks": [{"name": "y", "days": 5, "uses": {"dev": 1}}]}]`)
	published := solve(t, p.Clone(), quick)
	p.Projects[1].Priority = 102
	equal(t, "a after a gain of 0.3%", replan(t, p, published, monday).project("a").EndDay, 5)
	p.Projects[1].Priority = 120
	equal(t, "a after a gain of 6%", replan(t, p, published, monday).project("a").EndDay, 10)
}

const chain = `"resources": [{"name": "dev", "capacity": 1}, {"name": "cash", "kind": "stock", "capacity": 100}], "projects": [{"name": "p", "tasks": [
	{"name": "a", "days": 10, "uses": {"dev": 1, "cash": 50}}, {"name": "b", "days": 10, "uses": {"dev": 1}, "after": ["a"]}]}]`

func TestFollowersComeForward(t *testing.T) {
	p := board(t, chain)
	published := solve(t, p.Clone(), quick)
	p.Projects[0].Tasks[0].Done = march(5)
	equal(t, "finish", replan(t, p, published, march(8)).project("p").Finish, march(19))
}

func TestPlannedWorkIsAssumed(t *testing.T) {
	p := board(t, chain)
	second := replan(t, p, solve(t, p.Clone(), quick), march(8))
	a := second.Portfolio.Projects[0].Tasks[0]
	near(t, "left of a", *a.Left, 5)
	equal(t, "marked", a.Assumed, true)
	near(t, "cash in hand", second.Portfolio.Resources[1].Capacity, 75)
	third := Advance(p, &second, march(17)).Projects[0].Tasks
	equal(t, "a done", third[0].Done, march(12))
	equal(t, "b started", third[1].Started, march(15))
	near(t, "left of b", *third[1].Left, 8)
}

func TestAReportWithdrawsAssumptionsWeeksLater(t *testing.T) {
	p := board(t, chain)
	published := replan(t, p, replan(t, p, solve(t, p.Clone(), quick), march(15)), march(22))
	a := &p.Projects[0].Tasks[0]
	a.Started, a.Left, a.Reported = march(1), new(2.0), march(23)
	next := replan(t, p, published, march(23))
	equal(t, "a", next.task("a").Finish, march(24))
	equal(t, "b starts over", next.task("b").EndDay-next.task("b").StartDay, 10)
	equal(t, "and stays so", replan(t, p, next, march(24)).project("p").Finish, next.project("p").Finish)
}

func TestALateFinishWithdrawsOnlyWhatCameBeforeIt(t *testing.T) {
	p := board(t, chain)
	published := solve(t, p.Clone(), quick)
	p.Projects[0].Tasks[0].Done = march(17)
	near(t, "left of b", *Advance(p, &published, march(22)).Projects[0].Tasks[1].Left, 8)
}

func TestWorkGoesOnAfterAReport(t *testing.T) {
	p := board(t, chain)
	published := solve(t, p.Clone(), quick)
	a := &p.Projects[0].Tasks[0]
	a.Started, a.Left, a.Reported = march(1), new(8.0), march(3)
	near(t, "left on Monday", *Advance(p, &published, march(8)).Projects[0].Tasks[0].Left, 5)
	a.Started = 0
	near(t, "left if paused", *Advance(p, &published, march(8)).Projects[0].Tasks[0].Left, 8)
}

func TestSpentMoneyIsNotGrantedAgain(t *testing.T) {
	p := board(t, `"resources": [{"name": "cash", "kind": "stock", "capacity": 4, "deliveries": [{"on": "2027-02-01", "amount": 6}]}],
		"projects": [{"name": "p", "tasks": [{"name": "a", "days": 1, "done": "2027-02-26", "uses": {"cash": 6}}, {"name": "b", "days": 1, "uses": {"cash": 5}}]}]`)
	near(t, "short by", solve(t, Advance(p, nil, monday), quick).Plan.Overloads[0].Excess, 1)
}

func TestAnAssumedMilestoneStaysReached(t *testing.T) {
	p := board(t, `"projects": [{"name": "p", "tasks": [{"name": "a", "days": 3}, {"name": "launch", "days": 0, "after": ["a"]}]}]`)
	published := replan(t, p, solve(t, p.Clone(), quick), march(8))
	equal(t, "launch, a week later", Advance(p, &published, march(15)).Projects[0].Tasks[1].Done, march(3))
}

func TestAnImportedAssumptionIsWithdrawnToo(t *testing.T) {
	p := board(t, chain)
	published := solve(t, p.Clone(), quick)
	a, b := &p.Projects[0].Tasks[0], &p.Projects[0].Tasks[1]
	a.Started, a.Left, a.Reported = monday, new(2.0), monday
	b.Done, b.Assumed = monday, true
	near(t, "left of b", Advance(p, &published, monday).Projects[0].Tasks[1].Remaining(), 10)
}
