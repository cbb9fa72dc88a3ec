// Package native reads and writes planbot's own portfolio file. The reader is
// strict about form; the meaning is for Portfolio.Validate to check.
package native

import (
	"bytes"
	"encoding/json"
	"slices"

	"planbot/planner/portfolio"
)

// mostEntries bounds the lists for which the model sets no limit.
const mostEntries = portfolio.MaxTasks

// Read parses UTF-8 text. Its error is a *portfolio.Problem.
func Read(text []byte) (*portfolio.Portfolio, error) {
	s := &scanner{text: text}
	if s.peek() != '{' {
		found, _ := s.found()
		return nil, &portfolio.Problem{
			Place: s.place(s.at), Reason: "a portfolio file is one JSON object, not " + found,
			Example: `{"start": "2027-01-04", "projects": ` + projectsExample + `}`,
		}
	}
	p := object(s, portfolioKeys)
	if s.peek() != 0 {
		s.broken("the end of the file")
	}
	if s.problem == nil {
		return &p, nil
	}
	if bytes.Contains(text, []byte(`"end_day"`)) && bytes.Contains(text, []byte(`"overloads"`)) {
		return nil, &portfolio.Problem{Reason: "this is a plan file, which planbot only writes; give the portfolio file that it was made from"}
	}
	return nil, s.problem
}

// Write returns the portfolio file, with a line for each resource and task.
func Write(p *portfolio.Portfolio) ([]byte, error) {
	compact, err := json.Marshal(p)
	if err != nil {
		return nil, err
	}
	return layOut(compact), nil
}

const (
	dateExample     = `"2027-02-26"`
	paceExample     = `[0.5, 2]`
	tasksExample    = `[{"name": "design", "days": 5}]`
	projectsExample = `[{"name": "apollo", "tasks": ` + tasksExample + `}]`
)

var portfolioKeys = []member[portfolio.Portfolio]{
	{"start", dateExample, false, func(s *scanner, p *portfolio.Portfolio) { p.Start = s.date() }},
	{"stage", `"week"`, false, func(s *scanner, p *portfolio.Portfolio) { p.Stage = s.stages() }},
	{"limits", `"day"`, false, func(s *scanner, p *portfolio.Portfolio) { p.Limits = choice(s, portfolio.PerDay, portfolio.PerStage) }},
	{"until", dateExample, false, func(s *scanner, p *portfolio.Portfolio) { p.Until = s.date() }},
	{"criterion", `"tardiness"`, false, func(s *scanner, p *portfolio.Portfolio) { p.Criterion = s.string() }},
	{"pace", paceExample, false, func(s *scanner, p *portfolio.Portfolio) { p.Pace = s.pace() }},
	{"staffing", `"steady"`, false, func(s *scanner, p *portfolio.Portfolio) { p.Staffing = s.staffing() }},
	{"calendar", `{"holidays": ["2027-01-06"]}`, false, func(s *scanner, p *portfolio.Portfolio) { p.Calendar = object(s, calendarKeys) }},
	{"resources", `[{"name": "backend", "capacity": 4}]`, false, func(s *scanner, p *portfolio.Portfolio) {
		p.Resources = named(s, "resource", portfolio.MaxResources, resourceKeys)
	}},
	{"projects", projectsExample, false, func(s *scanner, p *portfolio.Portfolio) {
		p.Projects = named(s, "project", portfolio.MaxProjects, projectKeys)
	}},
}

var calendarKeys = []member[portfolio.Calendar]{
	{"weekdays", `["mon", "tue", "wed", "thu"]`, false, func(s *scanner, c *portfolio.Calendar) { c.Weekdays = s.weekdays() }},
	{"holidays", `["2027-01-06"]`, false, func(s *scanner, c *portfolio.Calendar) { c.Holidays = s.dates() }},
	{"country", `"DE"`, false, func(s *scanner, c *portfolio.Calendar) { c.Country = s.string() }},
}

var resourceKeys = []member[portfolio.Resource]{
	{"name", `"backend"`, true, func(s *scanner, r *portfolio.Resource) { r.Name = s.name() }},
	{"kind", `"facility"`, false, func(s *scanner, r *portfolio.Resource) {
		r.Kind = choice(s, portfolio.Labor, portfolio.Facility, portfolio.Stock)
	}},
	{"capacity", `4`, true, func(s *scanner, r *portfolio.Resource) { r.Capacity = s.number() }},
	{"exponent", `0.8`, false, func(s *scanner, r *portfolio.Resource) { r.Exponent = s.positive() }},
	{"weight", `2`, false, func(s *scanner, r *portfolio.Resource) { r.Weight = new(s.number()) }},
	{"changes", `[{"from": "2027-02-01", "to": "2027-02-05", "capacity": 2}]`, false, func(s *scanner, r *portfolio.Resource) {
		r.Changes = list(s, mostEntries, func(int) portfolio.Change { return object(s, changeKeys) })
	}},
	{"deliveries", `[{"on": "2027-02-01", "amount": 30000}]`, false, func(s *scanner, r *portfolio.Resource) {
		r.Deliveries = list(s, mostEntries, func(int) portfolio.Delivery { return object(s, deliveryKeys) })
	}},
}

var changeKeys = []member[portfolio.Change]{
	{"from", dateExample, true, func(s *scanner, c *portfolio.Change) { c.From = s.date() }},
	{"to", dateExample, false, func(s *scanner, c *portfolio.Change) { c.To = s.date() }},
	{"capacity", `2`, false, func(s *scanner, c *portfolio.Change) { c.Capacity = new(s.number()) }},
	{"weight", `2`, false, func(s *scanner, c *portfolio.Change) { c.Weight = new(s.number()) }},
}

var deliveryKeys = []member[portfolio.Delivery]{
	{"on", dateExample, true, func(s *scanner, d *portfolio.Delivery) { d.On = s.date() }},
	{"amount", `30000`, true, func(s *scanner, d *portfolio.Delivery) { d.Amount = s.number() }},
}

var projectKeys = []member[portfolio.Project]{
	{"name", `"apollo"`, true, func(s *scanner, p *portfolio.Project) { p.Name = s.name() }},
	{"priority", `3`, false, func(s *scanner, p *portfolio.Project) { p.Priority = s.positive() }},
	{"deadline", dateExample, false, func(s *scanner, p *portfolio.Project) { p.Deadline = s.date() }},
	{"hard", `true`, false, func(s *scanner, p *portfolio.Project) { p.Hard = s.boolean() }},
	{"target", dateExample, false, func(s *scanner, p *portfolio.Project) { p.Target = s.date() }},
	{"not_before", dateExample, false, func(s *scanner, p *portfolio.Project) { p.NotBefore = s.date() }},
	{"owner", `"dana"`, false, func(s *scanner, p *portfolio.Project) { p.Owner = s.string() }},
	{"tasks", tasksExample, false, func(s *scanner, p *portfolio.Project) { p.Tasks = named(s, "task", portfolio.MaxTasks, taskKeys) }},
}

var taskKeys = []member[portfolio.Task]{
	{"name", `"design"`, true, func(s *scanner, t *portfolio.Task) { t.Name = s.name() }},
	{"days", `5`, true, func(s *scanner, t *portfolio.Task) { t.Days = s.number() }},
	{"uses", `{"backend": 2}`, false, func(s *scanner, t *portfolio.Task) { t.Uses = s.uses() }},
	{"after", `["design", {"task": "build", "type": "SS", "lag": 2}]`, false, func(s *scanner, t *portfolio.Task) { t.After = list(s, mostEntries, s.link) }},
	{"pace", paceExample, false, func(s *scanner, t *portfolio.Task) { t.Pace = s.pace() }},
	{"staffing", `"steady"`, false, func(s *scanner, t *portfolio.Task) { t.Staffing = s.staffing() }},
	{"not_before", dateExample, false, func(s *scanner, t *portfolio.Task) { t.NotBefore = s.date() }},
	{"started", dateExample, false, func(s *scanner, t *portfolio.Task) { t.Started = s.date() }},
	{"left", `3`, false, func(s *scanner, t *portfolio.Task) { t.Left = new(s.number()) }},
	{"done", dateExample, false, func(s *scanner, t *portfolio.Task) { t.Done = s.date() }},
	{"reported", dateExample, false, func(s *scanner, t *portfolio.Task) { t.Reported = s.date() }},
	{"assumed", `true`, false, func(s *scanner, t *portfolio.Task) { t.Assumed = s.boolean() }},
}

var useKeys = []member[portfolio.Use]{
	{"units", `2`, true, func(s *scanner, u *portfolio.Use) { u.Units = s.number() }},
	{"days", `4`, false, func(s *scanner, u *portfolio.Use) { u.Days = s.positive() }},
	{"pace", paceExample, false, func(s *scanner, u *portfolio.Use) { u.Pace = s.pace() }},
}

var linkKeys = []member[portfolio.Link]{
	{"task", `"design"`, true, func(s *scanner, l *portfolio.Link) { l.Task = s.string() }},
	{"type", `"SS"`, false, func(s *scanner, l *portfolio.Link) {
		l.Type = choice(s, portfolio.FS, portfolio.SS, portfolio.FF, portfolio.SF)
	}},
	{"lag", `2`, false, func(s *scanner, l *portfolio.Link) { l.Lag = s.whole() }},
}

func (s *scanner) dates() []portfolio.Date {
	return list(s, mostEntries, func(int) portfolio.Date { return s.date() })
}

func (s *scanner) weekdays() []string {
	s.peek()
	from := s.at
	days := list(s, mostEntries, func(int) string { return choice(s, "mon", "tue", "wed", "thu", "fri", "sat", "sun") })
	if len(days) == 0 {
		s.fail(from, "%q must name at least one working day", s.key)
	}
	return days
}

func (s *scanner) stages() portfolio.Stages {
	if s.peek() == '[' {
		return portfolio.Stages{Dates: s.dates()}
	}
	return portfolio.Stages{Every: choice(s, portfolio.Day, portfolio.Week, portfolio.Month, portfolio.Quarter)}
}

func (s *scanner) staffing() portfolio.Staffing {
	return choice(s, portfolio.Flexible, portfolio.Steady)
}

func (s *scanner) pace() portfolio.Pace {
	s.peek()
	from := s.at
	bounds := list(s, mostEntries, func(int) float64 { return s.positive() })
	if len(bounds) != 2 {
		s.fail(from, "%q must be two numbers, the least and the most", s.key)
		return portfolio.Pace{}
	}
	return portfolio.Pace{Min: bounds[0], Max: bounds[1]}
}

func (s *scanner) uses() (uses portfolio.Uses) {
	s.members(func(key []byte, at int) {
		var use portfolio.Use
		switch {
		case len(uses) == portfolio.MaxResources:
			s.fail(at, "%q may hold at most %d entries", s.key, portfolio.MaxResources)
		case slices.ContainsFunc(uses, func(u portfolio.Use) bool { return u.Resource == string(key) }):
			s.fail(at, "%.60q is given twice in %q; keep one", key, s.key)
		case s.literal("null"):
			return
		case s.peek() == '{':
			use = object(s, useKeys)
		default:
			s.key, s.example = string(key), "2"
			use.Units = s.number()
		}
		use.Resource = string(key)
		uses = append(uses, use)
	})
	return uses
}

func (s *scanner) link(int) portfolio.Link {
	if s.peek() == '{' {
		return object(s, linkKeys)
	}
	return portfolio.Link{Task: string(bytes.TrimSpace(s.quoted("a task's name or a link")))}
}
