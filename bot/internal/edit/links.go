package edit

import "planbot/planner/portfolio"

// A place is a task with its project.
type place struct {
	project *portfolio.Project
	task    *portfolio.Task
}

// eachLink visits every link with the places at both its ends. The ends are
// found as they were named when it was called, so visit may rename them.
func eachLink(p *portfolio.Portfolio, visit func(from place, link *portfolio.Link, to place)) {
	index := p.Index()
	places := make([]place, 0, p.TaskCount())
	for i := range p.Projects {
		for j := range p.Projects[i].Tasks {
			places = append(places, place{&p.Projects[i], &p.Projects[i].Tasks[j]})
		}
	}
	for i := range p.Projects {
		for j := range p.Projects[i].Tasks {
			from := place{&p.Projects[i], &p.Projects[i].Tasks[j]}
			for k, link := range from.task.After {
				if number, found := index.Resolve(i, link.Task); found {
					visit(from, &from.task.After[k], places[number])
				}
			}
		}
	}
}

// joined is the link that stands for two in a row once the task between them is gone.
func joined(first, second portfolio.Link) portfolio.Link {
	ends := func(l portfolio.Link) string {
		if l.Type == "" {
			return string(portfolio.FS)
		}
		return string(l.Type)
	}
	link := portfolio.Link{Type: portfolio.LinkType(ends(first)[:1] + ends(second)[1:]), Lag: first.Lag + second.Lag}
	if link.Type == portfolio.FS {
		link.Type = ""
	}
	return link
}
