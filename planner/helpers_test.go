package planner

import (
	"context"
	"encoding/json"
	"flag"
	"math"
	"os"
	"testing"

	"planbot/planner/portfolio"
)

// TestMain seeds the property tests; -rapid.seed and -rapid.checks explore further.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "60", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// monday is the start of the boards in these tests: 1 March 2027.
var monday = portfolio.NewDate(2027, 3, 1)

var background = context.Background()

// quick is enough effort for a board of a few tasks.
var quick = Options{Effort: 0.2}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// board reads the fields of a portfolio file that starts on monday.
func board(t failer, fields string) *portfolio.Portfolio {
	t.Helper()
	p := &portfolio.Portfolio{Start: monday}
	if err := json.Unmarshal([]byte("{"+fields+"}"), p); err != nil {
		t.Fatalf("the test's board: %v", err)
	}
	return p
}

func solve(t failer, p *portfolio.Portfolio, o Options) Solved {
	t.Helper()
	plan, err := Solve(background, p, o)
	if err == nil {
		err = Check(Solved{p, plan})
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, asJSON(p))
	}
	return Solved{p, plan}
}

func asJSON(p *portfolio.Portfolio) string {
	text, _ := json.Marshal(p)
	return string(text)
}

func (s Solved) task(name string) TaskPlan {
	for _, task := range s.Plan.Tasks {
		if task.Name == name {
			return task
		}
	}
	panic("the plan has no task " + name)
}

func (s Solved) project(name string) ProjectPlan {
	for _, project := range s.Plan.Projects {
		if project.Name == name {
			return project
		}
	}
	panic("the plan has no project " + name)
}

func march(day int) portfolio.Date { return portfolio.NewDate(2027, 3, day) }

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1e-6 {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
