package chat

import (
	"planbot/planner/portfolio"
	"planbot/store"
)

// ending says how a project finished. On is zero while it has open tasks.
type ending struct {
	Project string
	On      portfolio.Date
	// Doubt is the last task that is only assumed done; empty if reports cover them all.
	Doubt string
}

func endOf(project *portfolio.Project) ending {
	end := ending{Project: project.Name}
	tasks := make(map[string]*portfolio.Task, len(project.Tasks))
	var reported []*portfolio.Task
	for i := range project.Tasks {
		task := &project.Tasks[i]
		if task.Done.IsZero() {
			return ending{Project: project.Name}
		}
		end.On, tasks[portfolio.Key(task.Name)] = max(end.On, task.Done), task
		if !task.Assumed {
			reported = append(reported, task)
		}
	}
	// A task reported done vouches for those that had to finish before it.
	vouched := map[*portfolio.Task]bool{}
	for i := 0; i < len(reported); i++ {
		for _, link := range reported[i].After {
			if task := tasks[portfolio.Key(link.Task)]; task != nil && !vouched[task] && link.Type != portfolio.SS && link.Type != portfolio.SF {
				vouched[task], reported = true, append(reported, task)
			}
		}
	}
	var latest portfolio.Date
	for i := range project.Tasks {
		if task := &project.Tasks[i]; task.Assumed && !vouched[task] && task.Days > 0 && task.Done >= latest {
			end.Doubt, latest = task.Name, task.Done
		}
	}
	return end
}

// isNews reports whether the last plan did not yet know for sure that a project is finished.
func isNews(project *portfolio.Project, last *store.Published) bool {
	if last == nil || last.Portfolio.Project(project.Name) == nil {
		return true
	}
	was := endOf(last.Portfolio.Project(project.Name))
	return was.On.IsZero() || was.Doubt != ""
}
