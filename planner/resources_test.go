package planner

import (
	"fmt"
	"strings"
	"testing"
)

func oneProject(t *testing.T, settings, resources, project, tasks string) Solved {
	t.Helper()
	return solve(t, board(t, fmt.Sprintf(`%s "resources": [%s], "projects": [{%s "name": "p", "tasks": [%s]}]`, settings, resources, project, tasks)), quick)
}

const dev = `{"name": "dev", "capacity": 1}`

func TestFinishDates(t *testing.T) {
	for name, c := range map[string]struct {
		settings, resources, tasks string
		finish                     int // in March
	}{
		"one person is not booked twice": {"", dev, `{"name": "a", "days": 3, "uses": {"dev": 1}}, {"name": "b", "days": 2, "uses": {"dev": 1}}`, 5},
		"a day off moves the end": {"", `{"name": "dev", "capacity": 1, "changes": [{"from": "2027-03-02", "to": "2027-03-02", "capacity": 0}]}`,
			`{"name": "a", "days": 5, "uses": {"dev": 1}}`, 8},
		"a holiday moves followers":           {`"calendar": {"holidays": ["2027-03-03"]},`, "", `{"name": "a", "days": 5}, {"name": "b", "days": 5, "after": ["a"]}`, 15},
		"Good Friday and Easter Monday":       {`"calendar": {"country": "DE"},`, "", `{"name": "a", "days": 20}`, 30},
		"a task bigger than its team is slow": {"", dev, `{"name": "a", "days": 5, "uses": {"dev": 2}}`, 12},
		"four times the people halve it at K 0.5": {`"pace": [1, 4],`, `{"name": "dev", "capacity": 4, "exponent": 0.5}`,
			`{"name": "a", "days": 10, "uses": {"dev": 1}}`, 5},
		"the slowest resource sets the duration": {"", dev + `, {"name": "qa", "capacity": 1}`,
			`{"name": "a", "days": 2, "uses": {"dev": 1, "qa": {"units": 1, "days": 4}}}`, 4},
		"a facility takes one task at a time": {"", `{"name": "lab", "kind": "facility", "capacity": 1}`,
			`{"name": "a", "days": 2, "uses": {"lab": 1}}, {"name": "b", "days": 2, "uses": {"lab": 1}}`, 4},
		"by stage a facility is held all week": {`"limits": "stage",`, `{"name": "lab", "kind": "facility", "capacity": 1}`,
			`{"name": "a", "days": 2, "uses": {"lab": 1}}, {"name": "b", "days": 2, "uses": {"lab": 1}}`, 9},
		"by stage labor holds on average": {`"limits": "stage",`, dev, `{"name": "a", "days": 2, "uses": {"dev": 1}}, {"name": "b", "days": 2, "uses": {"dev": 1}}`, 2},
		"stock waits for a delivery on a day off": {"", `{"name": "cash", "kind": "stock", "capacity": 50, "deliveries": [{"on": "2027-03-13", "amount": 50}]}`,
			`{"name": "a", "days": 4, "uses": {"cash": 100}}`, 16},
		"start to start":   {"", "", `{"name": "a", "days": 5}, {"name": "b", "days": 5, "after": [{"task": "a", "type": "SS", "lag": 2}]}`, 9},
		"finish to finish": {"", "", `{"name": "a", "days": 5}, {"name": "b", "days": 1, "after": [{"task": "a", "type": "FF", "lag": 1}]}`, 8},
		"start to finish":  {"", "", `{"name": "a", "days": 1}, {"name": "b", "days": 1, "after": [{"task": "a", "type": "SF", "lag": 4}]}`, 4},
		"a lead":           {"", "", `{"name": "a", "days": 5}, {"name": "b", "days": 5, "after": [{"task": "a", "lag": -1}]}`, 11},
		"a lag from finished work": {"", "",
			`{"name": "a", "days": 5, "done": "2027-02-25"}, {"name": "b", "days": 1, "after": [{"task": "a", "lag": 3}]}`, 3},
		"started work ignores its links": {"", "", `{"name": "a", "days": 3}, {"name": "b", "days": 9, "left": 4, "started": "2027-02-22", "after": ["a"]}`, 4},
		"a milestone on its own date":    {"", "", `{"name": "a", "days": 0, "not_before": "2027-03-10"}`, 10},
	} {
		t.Run(name, func(t *testing.T) {
			s := oneProject(t, c.settings, c.resources, "", c.tasks)
			equal(t, "finish", s.project("p").Finish, march(c.finish))
			near(t, "overload", s.Plan.Overload, 0)
		})
	}
}

func TestOverloadsNameTheirCause(t *testing.T) {
	for name, c := range map[string]struct {
		resources, project, tasks string
		excess, peak              float64
		cause                     Cause
		culprit                   string
	}{
		"too big": {dev, "", `{"name": "a", "days": 5, "pace": [1, 1], "uses": {"dev": 2}}`, 5, 1, CauseTooBig, "p/a"},
		"hard deadline, spread flat": {dev, `"deadline": "2027-03-05", "hard": true,`,
			`{"name": "a", "days": 2, "uses": {"dev": 2}}, {"name": "b", "days": 2, "uses": {"dev": 3}}`, 5, 1, CauseHardDeadline, "p"},
		"under way": {dev, "", `{"name": "a", "days": 2, "pace": [1, 1], "staffing": "steady", "started": "2027-02-26", "uses": {"dev": 1}},
			{"name": "b", "days": 1, "pace": [1, 1], "staffing": "steady", "started": "2027-02-26", "uses": {"dev": 1}}`, 1, 1, CauseUnderWay, "p/a"},
		"stock runs out": {`{"name": "cash", "kind": "stock", "capacity": 4}`, "", `{"name": "a", "days": 2, "uses": {"cash": 5}}`, 1, 1, CauseStockOut, ""},
	} {
		t.Run(name, func(t *testing.T) {
			plan := oneProject(t, "", c.resources, c.project, c.tasks).Plan
			if len(plan.Overloads) != 1 {
				t.Fatalf("overloads: %+v", plan.Overloads)
			}
			got := plan.Overloads[0]
			near(t, "excess", got.Excess, c.excess)
			near(t, "peak", got.Peak, c.peak)
			equal(t, "cause", got.Cause, c.cause)
			equal(t, "culprit", got.Culprit, c.culprit)
		})
	}
}

func TestHardDeadlinesThatCannotHold(t *testing.T) {
	moved := oneProject(t, "", "", `"deadline": "2027-03-02", "hard": true,`, `{"name": "a", "days": 4}`).Plan.Notes
	passed := oneProject(t, "", "", `"deadline": "2027-02-02", "hard": true,`, `{"name": "a", "days": 4}`).Plan.Notes
	equal(t, "too soon", moved[0], Note{Kind: DeadlineMoved, Project: "p", Deadline: march(2), MovedTo: march(4)})
	equal(t, "past", passed[0].Kind, DeadlinePassed)
}

func TestPriceOfTheDates(t *testing.T) {
	s := solve(t, board(t, twoProjects), quick)
	price, err := Price(background, s, quick)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "five days of work in four", price.Overloads[0].Excess, 1)
	equal(t, "projects", fmt.Sprint(price.Overloads[0].Projects), "[a b]")
	s.Portfolio.Resources[0].Capacity = 2
	if price, err = Price(background, solve(t, s.Portfolio, quick), quick); price != nil || err != nil {
		t.Errorf("with nothing late: %v, %v", price, err)
	}
}

func TestWorkThatCanNeverBeDone(t *testing.T) {
	for resource, want := range map[string]string{
		`{"name": "dev", "capacity": 0}`: "task p/a: it can never be finished, because dev has capacity 0 for good",
		`{"name": "dev", "capacity": 1, "changes": [{"from": "2027-03-03", "capacity": 0}]}`: "dev has capacity 0 from 2027-03-03 on",
	} {
		err := Solvable(board(t, `"resources": [`+resource+`], "projects": [{"name": "p", "tasks": [{"name": "a", "days": 5, "uses": {"dev": 1}}]}]`))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAPlanBeyondTwentyYearsIsRefused(t *testing.T) {
	const long = `"days": 2000, "uses": {"dev": 1}`
	for name, tasks := range map[string]string{
		"by volume": `{"name": "a", ` + long + `}, {"name": "b", ` + long + `}, {"name": "c", ` + long + `}`,
		"by links":  `{"name": "a", "days": 3000}, {"name": "b", "days": 3000, "after": ["a"]}`,
		"by both":   `{"name": "a", "days": 2000}, {"name": "b", "after": ["a"], ` + long + `}, {"name": "c", "after": ["a"], ` + long + `}`,
	} {
		_, err := Solve(background, board(t, `"resources": [`+dev+`], "projects": [{"name": "p", "tasks": [`+tasks+`]}]`), quick)
		if err == nil || !strings.Contains(err.Error(), "20 years") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestSlackIsSpentOnANormalPace(t *testing.T) {
	s := oneProject(t, `"pace": [0.5, 2],`, `{"name": "dev", "capacity": 9}`, "", `{"name": "long", "days": 20}, {"name": "a", "days": 6, "uses": {"dev": 1}}`)
	equal(t, "span", [2]int{s.task("a").StartDay, s.task("a").EndDay}, [2]int{0, 6})
}

func TestCheckFindsAFalsePlan(t *testing.T) {
	for name, spoil := range map[string]func(*Plan){
		"value":   func(p *Plan) { p.Criterion.Value++ },
		"end":     func(p *Plan) { p.Projects[0].Finish++ },
		"share":   func(p *Plan) { p.Tasks[0].Work[0].Share /= 2 },
		"missing": func(p *Plan) { p.Tasks = p.Tasks[1:] },
		"overlap": func(p *Plan) { p.Tasks[1].StartDay, p.Tasks[1].EndDay, p.Tasks[1].Work = 2, 4, []Run{{2, 4, 0.5}} },
	} {
		s := solve(t, board(t, twoProjects), quick)
		if spoil(s.Plan); Check(s) == nil {
			t.Errorf("a wrong %s passed", name)
		}
	}
}
