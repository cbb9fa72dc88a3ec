package edit

import (
	"reflect"
	"slices"

	"planbot/planner/portfolio"
	"planbot/store"
)

// Differs reports whether the edits that led from before to d changed anything.
func (d *Draft) Differs(before *Draft) bool {
	return !reflect.DeepEqual(d.Portfolio, before.Portfolio) || !reflect.DeepEqual(d.Settings, before.Settings) ||
		!slices.Equal(d.Shared, before.Shared)
}

// WayBack returns what Undo needs to turn d into before again. It holds only
// the projects that changed, so it is small even when the board is not.
func (d *Draft) WayBack(before *Draft) store.Undo {
	frame := *before.Portfolio
	frame.Projects = nil
	undo := store.Undo{Frame: &frame, Settings: before.Settings, Renames: d.Renames}
	after := map[string]*portfolio.Project{}
	for i, project := range d.Portfolio.Projects {
		after[project.Name] = &d.Portfolio.Projects[i]
	}
	for i, project := range before.Portfolio.Projects {
		now := after[project.Name]
		if now != nil && reflect.DeepEqual(*now, project) {
			delete(after, project.Name)
			continue
		}
		undo.Restore = append(undo.Restore, store.PlacedProject{Index: i, Project: project})
	}
	for _, project := range d.Portfolio.Projects {
		if after[project.Name] != nil {
			undo.Drop = append(undo.Drop, project.Name)
		}
	}
	if before.Published != nil {
		undo.Assumed = lostAssumptions(Renamed(before.Current(), d.Renames...), d.Current(), before.Portfolio)
	}
	return undo
}

// lostAssumptions lists the assumed work that an edit removed or overruled. The
// next plan forgets it, and those tasks must not start afresh if the edit is undone.
func lostAssumptions(known, after, before *portfolio.Portfolio) (lost []portfolio.Project) {
	index := after.Index()
	var stillAssumed []bool
	for _, project := range after.Projects {
		for _, task := range project.Tasks {
			stillAssumed = append(stillAssumed, task.Assumed)
		}
	}
	for i, project := range known.Projects {
		tasks := without(project.Tasks, func(task portfolio.Task) bool {
			number, stays := index.Task(project.Name, task.Name)
			return !task.Assumed || stays && stillAssumed[number]
		})
		if tasks != nil {
			lost = append(lost, portfolio.Project{Name: before.Projects[i].Name, Tasks: tasks})
		}
	}
	return lost
}

// Undo takes back the last change. replanned says that a plan was published since.
func (d *Draft) Undo(undo store.Undo, replanned bool) error {
	dropped := map[string]bool{}
	for _, name := range undo.Drop {
		dropped[name] = true
	}
	projects := without(d.Portfolio.Projects, func(p portfolio.Project) bool { return dropped[p.Name] })
	for _, placed := range undo.Restore {
		projects = slices.Insert(projects, min(placed.Index, len(projects)), placed.Project)
	}
	d.Portfolio, d.Settings = undo.Frame, undo.Settings
	d.Portfolio.Projects = projects
	for _, r := range slices.Backward(undo.Renames) {
		if back := reverse(r); d.Published != nil && exists(d.Published.Portfolio, back.Name) {
			d.follow(back)
		}
	}
	if replanned {
		d.restoreAssumptions(undo.Assumed)
	}
	return d.Portfolio.Validate()
}

func (d *Draft) restoreAssumptions(projects []portfolio.Project) {
	for _, known := range projects {
		project := d.Portfolio.Project(known.Name)
		for _, was := range known.Tasks {
			if task := project.Task(was.Name); task != nil {
				task.Started, task.Left, task.Done, task.Assumed = was.Started, was.Left, was.Done, true
			}
		}
	}
}
