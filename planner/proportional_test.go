package planner

import (
	"fmt"
	"testing"
)

func wishes(t *testing.T, team float64, targetA string) Solved {
	t.Helper()
	const task = `"tasks": [{"name": "x", "days": 10, "uses": {"dev": 2}}]`
	return solve(t, board(t, fmt.Sprintf(`"pace": [0.1, 4], "resources": [{"name": "dev", "capacity": %g}],
		"projects": [{"name": "A", "target": %q, %s}, {"name": "B", "target": "2027-03-26", %[3]s}]`, team, targetA, task)), Options{Method: Proportional})
}

func TestProportionalWorkedExample(t *testing.T) {
	for _, c := range []struct {
		team, factor float64
		days, trials int
	}{{3, 1, 10, 1}, {6, 2, 5, 2}, {1.5, 0.5, 20, 2}} {
		s := wishes(t, c.team, "2027-03-12")
		near(t, "γ of A", s.Plan.Wishes[0].Pace, 1)
		near(t, "γ of B", s.Plan.Wishes[1].Pace, 0.5)
		near(t, "λ", s.Plan.Factor, c.factor)
		equal(t, "outcome", s.Plan.Outcome, Efficient)
		equal(t, "days", [2]int{s.project("A").EndDay, s.project("B").EndDay}, [2]int{c.days, 2 * c.days})
		equal(t, "trials", len(s.Plan.Trace), c.trials)
		equal(t, "binding team", s.Plan.Trace[0].Resource, "dev")
	}
}

func TestProportionalOutcomes(t *testing.T) {
	roomy := wishes(t, 100, "2027-03-12")
	equal(t, "with room to spare", roomy.Plan.Outcome, Limited)
	equal(t, "B goes on after A meets its bound", roomy.project("B").EndDay, 3)
	tight := wishes(t, 0.3, "2027-03-12")
	equal(t, "with too few people", tight.Plan.Outcome, Overloaded)
	equal(t, "least overloaded", tight.project("A").EndDay, 100)
}

func TestProportionalCorrectsWishes(t *testing.T) {
	soon, late := wishes(t, 3, "2027-03-01").Plan.Wishes[0], wishes(t, 3, "2028-03-01").Plan.Wishes[0]
	equal(t, "too soon", soon.Correction, TooSoon)
	equal(t, "three days at pace 4", soon.Corrected, march(3))
	near(t, "the smallest γ for three days", soon.Pace, 10.0/3)
	equal(t, "too late", late.Correction, TooLate)
	near(t, "the least pace", late.Pace, 0.1)
}
