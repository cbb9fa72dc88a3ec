package edit

import (
	"planbot/planner/exchange"
	"planbot/planner/portfolio"
)

// Import merges a file into the board.
type Import struct {
	File string           `json:"file,omitempty"`
	Read *exchange.Import `json:"-"`
	// Sample marks the board that demo fills in.
	Sample bool `json:"sample,omitempty"`

	Projects int `json:"projects"`
	Tasks    int `json:"tasks"`
	// Notes say what the merge changed on the board.
	Notes []exchange.Note `json:"-"`
}

func (e *Import) apply(d *Draft) error {
	merged, notes, err := exchange.Merge(d.Portfolio, e.Read)
	if err != nil {
		return err
	}
	for _, project := range merged.Projects {
		if d.Portfolio.Project(project.Name) == nil {
			d.claim(projectName(project.Name))
		}
	}
	e.keepAssumptions(d, merged)
	d.Portfolio, e.Notes = merged, notes
	e.Projects, e.Tasks = e.Read.Counts.Projects, e.Read.Counts.Tasks
	return nil
}

// keepAssumptions leaves it to this board's own plan to assume the work that an
// export of it marks as assumed, so that reading the export back changes nothing.
func (e *Import) keepAssumptions(d *Draft, merged *portfolio.Portfolio) {
	for _, project := range e.Read.Portfolio.Projects {
		into, old := merged.Project(project.Name), d.Portfolio.Project(project.Name)
		for _, read := range project.Tasks {
			if !read.Assumed {
				continue
			}
			task := into.Task(read.Name)
			if old == nil || d.Published == nil || !exists(d.Published.Portfolio, taskName(old.Name, task.Name)) {
				continue
			}
			if was := old.Task(task.Name); was != nil {
				task.Started, task.Left, task.Done, task.Reported, task.Assumed = was.Started, was.Left, was.Done, was.Reported, was.Assumed
			}
		}
	}
}
