package draft

import (
	"cmp"
	"fmt"
	"math"

	"planbot/planner/exchange/internal/cell"
	"planbot/planner/portfolio"
)

// MostDays bounds a duration or a lag.
const MostDays = portfolio.MaxYears * 366

// Result is a draft as a portfolio, not yet validated.
type Result struct {
	Portfolio        *portfolio.Portfolio
	Summaries, Links int
	// Unsized holds the keys of the resources whose capacity was assumed, and
	// Unestimated those of each "project/task" whose duration was.
	Unsized, Unestimated map[string]bool
}

// node is a task in the making: a row that is work, or a gate of a big summary.
type node struct {
	*Row
	project   int
	task      portfolio.Task
	estimated bool
	in        []edge
	// begin and end place it on the working days, as the file would.
	begin, end int
}

type builder struct {
	*Draft
	Result
	today    portfolio.Date
	workdays *portfolio.Workdays
	nodes    []*node
	// spans says which nodes each row stands for: itself, and all beneath it.
	spans []span
	gates map[gate]int
	edges int
}

type span struct{ from, to int }

// Build makes the portfolio. fileName names its project if the draft does not.
func (d *Draft) Build(fileName string, today portfolio.Date) (*Result, error) {
	if len(d.Rows) > 2*portfolio.MaxTasks {
		return nil, TooManyRows()
	}
	b := &builder{Draft: d, today: today, gates: map[gate]int{}}
	b.Result = Result{Portfolio: &portfolio.Portfolio{Calendar: d.Calendar}, Unsized: map[string]bool{}, Unestimated: map[string]bool{}}
	b.chooseStart()
	b.flatten()
	if err := b.link(); err != nil {
		return nil, err
	}
	for _, n := range b.order() {
		if err := b.schedule(n); err != nil {
			return nil, err
		}
	}
	b.nameProjects(fileName)
	b.nameTasks()
	b.staff()
	b.fill()
	b.chooseDeadlines()
	b.tellIfPast()
	return &b.Result, nil
}

// TooManyRows refuses a file that cannot fit on a board.
func TooManyRows() error {
	return &portfolio.Problem{Reason: fmt.Sprintf("the file has too many rows; a board holds at most %d tasks", portfolio.MaxTasks)}
}

// chooseStart plans from the file's start, moved past the progress that it reports.
func (b *builder) chooseStart() {
	var first, reported portfolio.Date
	for i := range b.Rows {
		r := &b.Rows[i]
		first = earliest(first, r.Start)
		if done := cmp.Or(r.Done, r.Finish); r.finished() && done != 0 {
			reported = max(reported, done+1, b.Status)
		} else if r.Complete > 0 || r.Started != 0 {
			reported = max(reported, cmp.Or(r.Started, r.Start), b.Status)
		}
	}
	start := cmp.Or(b.Start, b.today, first)
	if (b.Start != 0 || b.today == 0) && reported > start {
		start = reported
		b.Notes.Assume(WholeFile, fmt.Sprintf("the file reports progress up to %s, so what is left comes from then on", start), "")
	}
	b.Portfolio.Start = start
	b.workdays = b.Portfolio.Workdays()
}

// flatten makes a node of every row that is work, in outline order.
func (b *builder) flatten() {
	children := make([][]int, len(b.Rows))
	for i := range b.Rows {
		if parent := b.Rows[i].Parent; parent != NoParent {
			children[parent] = append(children[parent], i)
		}
	}
	b.spans = make([]span, len(b.Rows))
	seen := make([]bool, len(b.Rows))
	var visit func(i int)
	visit = func(i int) {
		seen[i] = true
		row, from := &b.Rows[i], len(b.nodes)
		b.admit(row, children[i])
		for _, child := range children[i] {
			if !seen[child] {
				b.Rows[child].inherit(row)
				visit(child)
			}
		}
		b.spans[i] = span{from, len(b.nodes)}
	}
	for i := range b.Rows {
		if b.Rows[i].Parent == NoParent {
			visit(i)
		}
	}
	for i := range b.Rows {
		if !seen[i] {
			b.Notes.LeaveOut(b.Rows[i].Number, "a parent that lies beneath its own child", b.Rows[i].Name)
			b.Rows[i].Parent = NoParent
			visit(i)
		}
	}
}

func (r *Row) inherit(parent *Row) {
	r.Project = cmp.Or(r.Project, parent.Project)
	r.NotBefore = max(r.NotBefore, parent.NotBefore)
	if r.Start == 0 && parent.Hold != Never {
		r.Start, r.Hold = parent.Start, parent.Hold
	}
}

func (b *builder) admit(row *Row, children []int) {
	var groups, timed bool
	for _, i := range children {
		child := &b.Rows[i]
		groups = groups || !child.Omitted
		timed = timed || child.Heading || child.Length.Scale != cell.Unstated || child.Start != 0 && child.Finish != 0
	}
	switch {
	case row.Omitted:
		return
	case !row.Heading && groups && (row.Length.Amount > 0 || b.Tracker && row.Start != 0 && row.Finish != 0) && (row.OwnWork || !timed):
		b.Notes.Assume(row.Number, "has rows beneath it but an estimate of its own, so it is a task beside them", row.Name)
	case row.Heading || groups:
		b.Summaries++
		b.Notes.Assume(row.Number, "summaries, not tasks; their links and start dates pass to the tasks beneath", "")
		b.passPeopleOn(row, children)
		return
	}
	b.nodes = append(b.nodes, &node{Row: row})
}

// passPeopleOn gives an issue's assignee the sub-tasks that have none. On a
// schedule's summary a name is rather who answers for it.
func (b *builder) passPeopleOn(summary *Row, children []int) {
	passed := false
	for _, i := range children {
		if child := &b.Rows[i]; b.Tracker && len(child.Uses) == 0 {
			child.Uses, passed = summary.Uses, true
		}
	}
	switch {
	case len(summary.Uses) == 0:
	case passed:
		b.Notes.Assume(summary.Number, "its assignee does those of its sub-tasks that have none", summary.Name)
	default:
		b.Notes.LeaveOut(summary.Number, "the people named on a summary", summary.Name)
	}
}

// fill hands the finished tasks to their projects.
func (b *builder) fill() {
	projects := b.Portfolio.Projects
	for _, n := range b.nodes {
		for _, e := range n.in {
			from := b.nodes[e.from]
			link := portfolio.Link{Task: from.task.Name, Lag: e.days}
			if from.project != n.project {
				link.Task = projects[from.project].Name + "/" + link.Task
			}
			if e.kind != portfolio.FS {
				link.Type = e.kind
			}
			n.task.After = append(n.task.After, link)
		}
		project := &projects[n.project]
		project.Tasks = append(project.Tasks, n.task)
		if !n.estimated {
			b.Unestimated[portfolio.Key(project.Name+"/"+n.task.Name)] = true
		}
	}
}

// staff lists the resources; one of unstated size is as big as its biggest task needs.
func (b *builder) staff() {
	index := map[string]int{}
	list := &b.Portfolio.Resources
	add := func(r Resource) int {
		key := portfolio.Key(r.Name)
		if !r.Sized {
			b.Unsized[key], r.Capacity = true, 1
		}
		index[key], *list = len(*list), append(*list, r.Resource)
		return index[key]
	}
	for _, r := range b.Resources {
		add(r)
	}
	for _, n := range b.nodes {
		for _, use := range n.Uses {
			name := Name(use.Resource)
			if name == "" || use.Units == 0 || len(*list) > portfolio.MaxResources {
				continue
			}
			i, known := index[portfolio.Key(name)]
			if !known {
				i = add(Resource{Resource: portfolio.Resource{Name: name}})
			}
			r := &(*list)[i]
			n.use(r.Name, use.Units)
			if b.Unsized[portfolio.Key(name)] && (!known || use.Units > r.Capacity) {
				r.Capacity = max(r.Capacity, math.Ceil(use.Units))
				b.Notes.Assume(WholeFile, "no team size is stated, so each is one person, or as many as its biggest task needs", r.Name)
			}
		}
	}
	b.tellOfStaff()
}

func (b *builder) tellOfStaff() {
	if len(b.Portfolio.Resources) == 0 && len(b.nodes) > 0 {
		b.Notes.Assume(WholeFile, "nobody is assigned, so no task waits for people", "")
	}
	spellings := map[string]string{}
	for _, r := range b.Portfolio.Resources {
		if other, alike := spellings[cell.Words(r.Name)]; alike {
			b.Notes.Assume(WholeFile, "names that differ only in accents or punctuation are different people", other+" / "+r.Name)
		}
		spellings[cell.Words(r.Name)] = r.Name
	}
}

func (n *node) use(resource string, units float64) {
	for i := range n.task.Uses {
		if use := &n.task.Uses[i]; use.Resource == resource {
			use.Units = max(use.Units, units)
			return
		}
	}
	n.task.Uses = append(n.task.Uses, portfolio.Use{Resource: resource, Units: units})
}

func (b *builder) tellIfPast() {
	var last portfolio.Date
	dated := 0
	for _, n := range b.nodes {
		if date := max(n.Start, n.Finish); date != 0 {
			last, dated = max(last, date), dated+1
		}
	}
	if dated > 0 && last < b.today {
		b.Notes.Assume(WholeFile, fmt.Sprintf("the file's dates are all in the past, the last on %s; what it does not mark as done counts as still to do", last), "")
	}
}
