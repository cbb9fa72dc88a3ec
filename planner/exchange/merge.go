package exchange

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"planbot/planner/portfolio"
)

// Merge returns a copy of board with the import applied, and notes on what that
// changed. A project that is already there is updated and keeps what the file
// does not state. The board's budgets are totals granted, where a file's are
// what is in hand. Errors are *portfolio.Problem.
func Merge(board *portfolio.Portfolio, in *Import) (*portfolio.Portfolio, []Note, error) {
	m := &merger{in: in, board: board.Clone(), file: in.Portfolio.Clone(), unsaid: map[string]bool{}}
	for _, r := range board.Resources {
		m.unsaid[portfolio.Key(r.Name)] = cmp.Or(r.Kind, portfolio.Labor) != portfolio.Labor && m.file.Resource(r.Name) == nil
	}
	m.settings()
	for _, resource := range m.file.Resources {
		if err := m.resource(resource); err != nil {
			return nil, nil, err
		}
	}
	if len(m.shared) > 0 {
		m.note("resources", "already on the board, so shared and of the size they have there: %s", some(m.shared))
	}
	for _, project := range m.file.Projects {
		m.project(project)
	}
	m.dropBrokenLinks()
	if err := m.board.Validate(); err != nil {
		return nil, nil, err
	}
	return m.board, m.notes, nil
}

type merger struct {
	in          *Import
	board, file *portfolio.Portfolio
	notes       []Note
	// shared names the resources that the board has and the file does not size.
	shared []string
	// unsaid holds the keys of the facilities and budgets that the file does not name:
	// other tools say who works on a task, not what it holds or spends.
	unsaid map[string]bool
}

func (m *merger) note(place, format string, args ...any) {
	m.notes = append(m.notes, Note{place, fmt.Sprintf(format, args...)})
}

func (m *merger) project(project portfolio.Project) {
	old := m.board.Project(project.Name)
	if old == nil {
		for i := range project.Tasks {
			m.dateReport(&project.Tasks[i])
		}
		m.board.Projects = append(m.board.Projects, project)
		return
	}
	var kept []string
	if project.Priority == 0 && old.Priority != 0 {
		kept = append(kept, "priority")
	}
	if project.Deadline.IsZero() && !old.Deadline.IsZero() {
		kept = append(kept, "deadline")
	}
	if project.Deadline != old.Deadline && !project.Deadline.IsZero() && !old.Deadline.IsZero() {
		m.note(old.Name, "its deadline changes from %s to the file's %s", old.Deadline, project.Deadline)
	}
	if project.Deadline.IsZero() || !m.in.whole {
		project.Hard = project.Hard || old.Hard
	}
	project.Name = old.Name
	project.Priority = cmp.Or(project.Priority, old.Priority)
	project.Deadline = cmp.Or(project.Deadline, old.Deadline)
	project.Target = cmp.Or(project.Target, old.Target)
	project.NotBefore = cmp.Or(project.NotBefore, old.NotBefore)
	project.Owner = cmp.Or(project.Owner, old.Owner)
	kept = append(kept, m.tasks(old, &project)...)
	if len(kept) > 0 {
		m.note(old.Name, "kept from the board, as the file does not state it: %s", strings.Join(kept, ", "))
	}
	*old = project
}

// tasks completes the file's tasks from the board's, and names what it kept.
func (m *merger) tasks(old, project *portfolio.Project) (kept []string) {
	before := make(map[string]*portfolio.Task, len(old.Tasks))
	for i := range old.Tasks {
		before[portfolio.Key(old.Tasks[i].Name)] = &old.Tasks[i]
	}
	update := taskUpdate{merger: m, project: project.Name, before: before,
		statesUses:  slices.ContainsFunc(project.Tasks, func(t portfolio.Task) bool { return len(t.Uses) > 0 }),
		statesLinks: slices.ContainsFunc(project.Tasks, func(t portfolio.Task) bool { return len(t.After) > 0 }),
	}
	staying := map[*portfolio.Task]bool{}
	for i := range project.Tasks {
		task := &project.Tasks[i]
		if was := before[portfolio.Key(task.Name)]; was != nil {
			staying[was] = true
			update.complete(task, was)
		}
		m.dateReport(task)
	}
	var removed []string
	for i := range old.Tasks {
		if !staying[&old.Tasks[i]] {
			removed = append(removed, old.Tasks[i].Name)
		}
	}
	m.note(old.Name, "already on the board, so updated; tasks: %d in both, %d new, %d removed", len(staying), len(project.Tasks)-len(staying), len(removed))
	if len(removed) > 0 {
		m.note(old.Name, "removed, as the file no longer has them: %s", some(removed))
	}
	return update.kept
}

// taskUpdate carries over what a file leaves unsaid about one project's tasks.
type taskUpdate struct {
	*merger
	project                 string
	before                  map[string]*portfolio.Task
	statesUses, statesLinks bool
	kept                    []string
}

func (u *taskUpdate) keep(what string) {
	if !slices.Contains(u.kept, what) {
		u.kept = append(u.kept, what)
	}
}

func (u *taskUpdate) complete(task, was *portfolio.Task) {
	if u.in.unestimated[portfolio.Key(u.project+"/"+task.Name)] && task.Days != was.Days {
		if task.Left != nil && task.Days > 0 {
			task.Left = new(*task.Left / task.Days * was.Days)
		}
		task.Days = was.Days
		u.keep("durations")
	}
	u.completeProgress(task, was)
	if u.in.whole {
		return
	}
	task.Pace, task.Staffing = cmp.Or(task.Pace, was.Pace), cmp.Or(task.Staffing, was.Staffing)
	for _, use := range was.Uses {
		if !u.statesUses || u.unsaid[portfolio.Key(use.Resource)] {
			task.Uses = append(task.Uses, use)
			u.keep("resources")
		}
	}
	for _, link := range was.After {
		project, _, _ := strings.Cut(link.Task, "/")
		leavesFile := u.before[portfolio.Key(link.Task)] == nil && u.file.Project(project) == nil
		if !u.statesLinks || leavesFile {
			task.After = append(task.After, link)
			u.keep("links")
		}
	}
}

func hasProgress(t *portfolio.Task) bool {
	return !t.Started.IsZero() || !t.Done.IsZero() || t.Left != nil
}

func (u *taskUpdate) completeProgress(task, was *portfolio.Task) {
	switch {
	case !hasProgress(task) && task.Reported.IsZero(), task.Assumed && !was.Reported.IsZero() && !was.Assumed:
		copyProgress(task, was)
		if task.Days == 0 {
			task.Left = nil
		}
		if hasProgress(was) {
			u.keep("progress")
		}
	case !u.in.whole && hasProgress(was) && task.Remaining() == was.Remaining() && task.Done.IsZero() == was.Done.IsZero():
		// The same figure again is no new report.
		copyProgress(task, was)
	}
}

func copyProgress(to, from *portfolio.Task) {
	to.Started, to.Left, to.Done, to.Reported, to.Assumed = from.Started, from.Left, from.Done, from.Reported, from.Assumed
}

// dateReport gives a file's progress the day of its report.
func (m *merger) dateReport(task *portfolio.Task) {
	if hasProgress(task) && !task.Assumed && task.Reported.IsZero() {
		task.Reported = cmp.Or(m.in.today, m.file.Start)
	}
}

func (m *merger) dropBrokenLinks() {
	index := m.board.Index()
	var dropped []string
	for i, project := range m.board.Projects {
		for j := range project.Tasks {
			task := &project.Tasks[j]
			task.After = slices.DeleteFunc(task.After, func(link portfolio.Link) bool {
				_, found := index.Resolve(i, link.Task)
				if !found {
					dropped = append(dropped, fmt.Sprintf("%s/%s after %s", project.Name, task.Name, link.Task))
				}
				return !found
			})
		}
	}
	if len(dropped) > 0 {
		m.note("", "links to removed tasks are dropped: %s", some(dropped))
	}
}

// some joins the first few names.
func some(names []string) string {
	const most = 10
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}
