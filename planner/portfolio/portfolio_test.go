package portfolio

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
)

const sample = `{"start":"2027-03-01","stage":["2027-04-01"],"pace":[0.5,2],"calendar":{"holidays":["2027-03-03"]},` +
	`"resources":[{"name":"qa","capacity":2,"weight":0,"changes":[{"from":"2027-03-08","capacity":0}]},{"name":"dev","capacity":1}],` +
	`"projects":[{"name":"apollo","tasks":[{"name":"a","days":1,"uses":{"qa":1,"dev":{"units":1,"days":2}},"left":0},` +
	`{"name":"b","days":2,"after":["a",{"task":"Apollo/A","type":"SS","lag":-1}]}]}]}`

func read(t *testing.T) *Portfolio {
	t.Helper()
	p := &Portfolio{}
	if err := json.Unmarshal([]byte(sample), p); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestJSONComesBackUnchanged(t *testing.T) {
	if text, err := json.Marshal(read(t)); err != nil || string(text) != sample {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestACloneSharesNothing(t *testing.T) {
	p := read(t)
	c := p.Clone()
	task := &c.Projects[0].Tasks[0]
	*task.Left, task.Uses[0].Units, *c.Resources[0].Weight, *c.Resources[0].Changes[0].Capacity = 9, 9, 9, 9
	c.Projects[0].Tasks[1].After[0].Lag, c.Stage.Dates[0], c.Calendar.Holidays[0] = 9, 9, 9
	if !reflect.DeepEqual(p, read(t)) {
		t.Error("the original changed")
	}
}

func TestValidateNamesPlaceAndCause(t *testing.T) {
	if err := read(t).Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Portfolio, *Task){
		"task apollo/a: days is NaN":                              func(_ *Portfolio, a *Task) { a.Days = math.NaN() },
		"task apollo/a: days is -1":                               func(_ *Portfolio, a *Task) { a.Days = -1 },
		"task apollo/a: qa is 1e+300":                             func(_ *Portfolio, a *Task) { a.Uses[0].Units = 1e300 },
		`no resource "deb"; did you mean "dev"?`:                  func(_ *Portfolio, a *Task) { a.Uses[0].Resource = "deb" },
		`it uses "dev" twice`:                                     func(_ *Portfolio, a *Task) { a.Uses[0].Resource = "DEV" },
		"loop: apollo/a after apollo/b after apollo/a":            func(_ *Portfolio, a *Task) { a.After = []Link{{Task: "b"}} },
		`it follows "zeus/x", but there is no such task`:          func(_ *Portfolio, a *Task) { a.After = []Link{{Task: "zeus/x"}} },
		"task apollo/b: the name is used twice":                   func(_ *Portfolio, a *Task) { a.Name = "B" },
		`task "a\nb": the name holds a line break`:                func(_ *Portfolio, a *Task) { a.Name = "a\nb" },
		"pace is 2 to 1":                                          func(_ *Portfolio, a *Task) { a.Pace = Pace{2, 1} },
		"not_before is 2060-01-01, more than 20 years ahead":      func(_ *Portfolio, a *Task) { a.NotBefore = NewDate(2060, 1, 1) },
		"resource qa: exponent is 2":                              func(p *Portfolio, _ *Task) { p.Resources[0].Exponent = 2 },
		"cannot hold a /":                                         func(p *Portfolio, _ *Task) { p.Projects[0].Name = "a/b" },
		`"tardyness" is not a criterion; did you mean "tardiness`: func(p *Portfolio, _ *Task) { p.Criterion = "tardyness" },
		`criterion: there is no project "qa"`:                     func(p *Portfolio, _ *Task) { p.Criterion = "makespan(qa)" },
		"there are 2001 projects, and the limit is 2000":          func(p *Portfolio, _ *Task) { p.Projects = make([]Project, MaxProjects+1) },
	} {
		p := read(t)
		spoil(p, &p.Projects[0].Tasks[0])
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestWorkdays(t *testing.T) {
	march := func(day int) Date { return NewDate(2027, 3, day) }
	w := read(t).Workdays()
	got := []int{w.OnOrAfter(march(3)), w.After(march(5)), w.OnOrAfter(march(-2)), w.Between(march(2), march(8))}
	if want := []int{2, 4, -1, 3}; !reflect.DeepEqual(got, want) {
		t.Errorf("days: got %v, want %v", got, want)
	}
	dates := []Date{w.Date(2), w.Date(-1), w.Shift(march(6), 1), w.Shift(march(6), -1), w.Shift(march(4), -1)}
	if want := []Date{march(4), march(-2), march(8), march(5), march(2)}; !reflect.DeepEqual(dates, want) {
		t.Errorf("dates: got %v, want %v", dates, want)
	}
}

func TestEveryCountryHasHolidays(t *testing.T) {
	for _, country := range Countries() {
		w := (&Portfolio{Start: NewDate(2027, 1, 1), Calendar: Calendar{Country: country}}).Workdays()
		if days := w.After(NewDate(2027, 12, 31)); days < 235 || days > 260 {
			t.Errorf("%s has %d working days in 2027", country, days)
		}
	}
}

func FuzzParseCriterion(f *testing.F) {
	for _, seed := range []string{"", "Tardiness + 0.1 * makespan", `level(c++, "a, (b)")`, "worst lateness(a/b)", `reserve("")`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		criterion, err := ParseCriterion(text)
		if err != nil {
			return
		}
		if again, err := ParseCriterion(criterion.String()); err != nil || !reflect.DeepEqual(again, criterion) {
			t.Errorf("%q read as %v, and that as %v, %v", text, criterion, again, err)
		}
	})
}
