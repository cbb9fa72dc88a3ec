package edit

import (
	"planbot/bot/internal/fault"
	"planbot/bot/internal/words"
	"planbot/planner/portfolio"
	"planbot/store"
)

// Rename gives a project, a task or a resource another name.
type Rename struct {
	Old  string `json:"old"`
	New  string `json:"new"`
	What What   `json:"what,omitempty"`
}

// ParseRename reads [project|task|team] OLD [to] NEW.
func ParseRename(l *words.Line) Edit {
	e := &Rename{}
	if l.Peek(1) != "to" {
		e.What = parseWhat(l, 2)
	}
	count, told := l.Before(func(l *words.Line) bool { return l.Take("to", "->") && l.Left() > 0 })
	if e.Old = l.Words(count, "name"); told {
		l.Take("to", "->")
		e.New = l.Words(l.Left(), "new name")
	} else {
		e.New = l.Name("new name")
	}
	return Edit{Rename: e}
}

func (e *Rename) apply(d *Draft) error {
	found, err := findExactly(d.Portfolio, e.Old, e.What)
	if err != nil && e.What != whatResource && d.Portfolio.Resource(e.Old) == nil {
		if project, task, byPrefix := findPath(d.Portfolio, e.Old); byPrefix == nil {
			found, err = thing{place: place{project, task}}, nil
		}
	}
	var old store.Name
	switch {
	case err != nil:
		return err
	case found.resource != nil:
		old, e.Old, e.What = resourceName(found.resource.Name), found.resource.Name, whatResource
	case found.task != nil:
		if project, task, isPath := splitPath(e.New); isPath && sameName(project, found.project.Name) {
			e.New = task
		}
		old, e.Old, e.What = taskName(found.project.Name, found.task.Name), found.project.Name+"/"+found.task.Name, whatTask
	default:
		old, e.Old, e.What = projectName(found.project.Name), found.project.Name, whatProject
	}
	change := store.Rename{Name: old, To: e.New}
	if !sameName(*ownName(&old), e.New) && exists(d.Portfolio, reverse(change).Name) {
		return fault.New(fault.NameTaken, e.New)
	}
	rename(d.Portfolio, change)
	d.follow(change)
	return nil
}

func resourceName(name string) store.Name      { return store.Name{Resource: name} }
func projectName(name string) store.Name       { return store.Name{Project: name} }
func taskName(project, name string) store.Name { return store.Name{Project: project, Task: name} }

// ownName points to the part of a name that a rename changes.
func ownName(name *store.Name) *string {
	switch {
	case name.Resource != "":
		return &name.Resource
	case name.Task != "":
		return &name.Task
	}
	return &name.Project
}

func reverse(r store.Rename) store.Rename {
	own := ownName(&r.Name)
	*own, r.To = r.To, *own
	return r
}

func exists(p *portfolio.Portfolio, name store.Name) bool {
	if name.Resource != "" {
		return p.Resource(name.Resource) != nil
	}
	project := p.Project(name.Project)
	return project != nil && (name.Task == "" || project.Task(name.Task) != nil)
}

// rename changes a name that exists, and all that refers to it.
func rename(p *portfolio.Portfolio, r store.Rename) {
	if r.Resource != "" {
		p.Resource(r.Resource).Name = r.To
		for i := range p.Projects {
			for _, task := range p.Projects[i].Tasks {
				for k := range task.Uses {
					swap(&task.Uses[k].Resource, r.Resource, r.To)
				}
			}
		}
	} else {
		renameWithLinks(p, r)
	}
	if p.Criterion != "" {
		p.Criterion = renamedCriterion(p.Criterion, r)
	}
}

func renameWithLinks(p *portfolio.Portfolio, r store.Rename) {
	project := p.Project(r.Project)
	task, name := project.Task(r.Task), &project.Name
	if r.Task != "" {
		name = &task.Name
	}
	eachLink(p, func(from place, link *portfolio.Link, to place) {
		if to.project == project && (r.Task == "" || to.task == task) {
			*name = r.To
			link.Task = reference(from.project, to.project, to.task)
		}
	})
	*name = r.To
}

func renamedCriterion(expression string, r store.Rename) string {
	criterion, err := portfolio.ParseCriterion(expression)
	if err != nil || r.Task != "" {
		return expression
	}
	for _, term := range criterion {
		renameSubjects(term.Measure, term.Subjects, r)
	}
	return criterion.String()
}

func renameSubjects(measure portfolio.Measure, subjects []string, r store.Rename) {
	if r.Task == "" && measure.OnResources() == (r.Resource != "") {
		for i := range subjects {
			swap(&subjects[i], *ownName(&r.Name), r.To)
		}
	}
}

func swap(name *string, old, to string) {
	if old != "" && sameName(*name, old) {
		*name = to
	}
}
