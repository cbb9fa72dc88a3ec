package edit

import (
	"slices"

	"planbot/bot/internal/fault"
	"planbot/bot/internal/words"
	"planbot/planner/portfolio"
)

// What says which kind of thing a name stands for.
type What string

const (
	whatProject  What = "project"
	whatTask     What = "task"
	whatResource What = "resource"
)

// Remove takes a project, a task or a resource off the board.
type Remove struct {
	Name string `json:"name"`
	// What may be left empty unless a project and a resource share the name.
	What What `json:"what,omitempty"`

	// Followers are the tasks that were linked to what is gone.
	Followers []string `json:"followers,omitempty"`
	// Criterion is set if the criterion had to change.
	Criterion string `json:"criterion,omitempty"`
}

func parseWhat(l *words.Line, names int) What {
	switch {
	case l.Left() <= names:
	case l.Take("project"):
		return whatProject
	case l.Take("task"):
		return whatTask
	case l.Take("team", "facility", "budget", "resource"):
		return whatResource
	}
	return ""
}

// ParseRemove reads [project|task|team] NAME.
func ParseRemove(l *words.Line) Edit {
	what := parseWhat(l, 1)
	return Edit{Remove: &Remove{What: what, Name: l.Words(l.Left(), "name")}}
}

// A thing is a resource, a project, or a task with its project.
type thing struct {
	place
	resource *portfolio.Resource
}

// findExactly takes no prefix for a name, as what follows is hard to notice.
func findExactly(p *portfolio.Portfolio, name string, what What) (thing, error) {
	var found thing
	projectName, taskName, isPath := splitPath(name)
	if what != whatResource {
		found.project = p.Project(projectName)
	}
	if what == "" || what == whatResource {
		found.resource = p.Resource(name)
	}
	var err error
	switch {
	case found.project != nil && found.resource != nil:
		err = fault.New(fault.BothKinds, name)
	case found.resource != nil:
	case found.project == nil && isPath:
		err = fault.Unknown(fault.UnknownProject, projectName, projectNames(p))
	case found.project == nil:
		err = orTaskOfThatName(p, name, fault.Unknown(fault.UnknownName, name, append(projectNames(p), resourceNames(p)...)))
	case isPath:
		found.task, err = findTask(found.project, taskName)
	case what == whatTask:
		err = fault.New(fault.Missing, "path")
	}
	return found, err
}

func (e *Remove) apply(d *Draft) error {
	found, err := findExactly(d.Portfolio, e.Name, e.What)
	switch {
	case err != nil:
		return err
	case found.resource != nil:
		e.Name, e.What = found.resource.Name, whatResource
		return e.removeResource(d.Portfolio)
	case found.task != nil:
		e.Name, e.What = found.project.Name+"/"+found.task.Name, whatTask
		e.removeTask(d.Portfolio, found.place)
	default:
		e.Name, e.What = found.project.Name, whatProject
		e.removeProject(d.Portfolio, found.project)
	}
	return nil
}

// removeResource refuses only for open tasks: finished ones must not pin a team for ever.
func (e *Remove) removeResource(p *portfolio.Portfolio) error {
	var users []string
	uses := func(u portfolio.Use) bool { return sameName(u.Resource, e.Name) }
	for i := range p.Projects {
		for j := range p.Projects[i].Tasks {
			task := &p.Projects[i].Tasks[j]
			if task.Done.IsZero() && slices.ContainsFunc(task.Uses, uses) {
				users = append(users, p.Projects[i].Name+"/"+task.Name)
			}
			task.Uses = without(task.Uses, uses)
		}
	}
	if len(users) > 0 {
		return fault.New(fault.InUse, e.Name, users...)
	}
	p.Resources = without(p.Resources, func(r portfolio.Resource) bool { return r.Name == e.Name })
	e.dropSubject(p, true)
	return nil
}

func (e *Remove) removeProject(p *portfolio.Portfolio, project *portfolio.Project) {
	e.unlink(p, func(to place) bool { return to.project == project }, func(place, portfolio.Link) {})
	p.Projects = without(p.Projects, func(other portfolio.Project) bool { return other.Name == e.Name })
	e.dropSubject(p, false)
}

func (e *Remove) removeTask(p *portfolio.Portfolio, gone place) {
	e.unlink(p, func(to place) bool { return to == gone }, func(follower place, second portfolio.Link) {
		for _, first := range gone.task.After {
			owner, target := p.Resolve(gone.project, first.Task)
			if target == nil {
				continue
			}
			link := joined(first, second)
			if link.Task = reference(follower.project, owner, target); !slices.Contains(follower.task.After, link) {
				follower.task.After = append(follower.task.After, link)
			}
		}
	})
	gone.project.Tasks = without(gone.project.Tasks, func(t portfolio.Task) bool { return t.Name == gone.task.Name })
}

// unlink cuts the links that lead from what stays to what is gone, and tells cut of each.
func (e *Remove) unlink(p *portfolio.Portfolio, gone func(place) bool, cut func(follower place, link portfolio.Link)) {
	const followersRemembered = 20
	var followers []place
	var links []portfolio.Link
	eachLink(p, func(from place, link *portfolio.Link, to place) {
		if gone(to) && !gone(from) {
			followers, links = append(followers, from), append(links, *link)
		}
	})
	for i, follower := range followers {
		follower.task.After = without(follower.task.After, func(l portfolio.Link) bool { return l == links[i] })
		cut(follower, links[i])
		name := follower.project.Name + "/" + follower.task.Name
		if len(e.Followers) < followersRemembered && !slices.Contains(e.Followers, name) {
			e.Followers = append(e.Followers, name)
		}
	}
}

// dropSubject takes the name out of the criterion, and with it a term that
// named nothing else, which would otherwise come to cover everything.
func (e *Remove) dropSubject(p *portfolio.Portfolio, isResource bool) {
	criterion, _ := portfolio.ParseCriterion(p.Criterion)
	var kept portfolio.Criterion
	for _, term := range criterion {
		named := len(term.Subjects) > 0
		if term.Measure.OnResources() == isResource {
			term.Subjects = without(term.Subjects, func(s string) bool { return sameName(s, e.Name) })
		}
		if !named || len(term.Subjects) > 0 {
			kept = append(kept, term)
		}
	}
	if kept.String() != criterion.String() {
		p.Criterion = kept.String()
		e.Criterion = criterionOf(p)
	}
}
