package search

import (
	"slices"

	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

// board is an explicit schedule with running totals, on which single jobs can be
// moved anywhere and the moves taken back.
type board struct {
	placer
	model    *model.Model
	schedule model.Schedule
	ends     []int
	// excess is the overload of labor and facilities, and squares measures its peaks.
	excess, squares float64
	stocks          []int
	spares          *spares
	journal         []change
}

// change remembers where a job was.
type change struct {
	job int
	was model.Placement
}

func newBoard(in *instance, schedule model.Schedule) *board {
	m := in.model
	b := &board{placer: newPlacer(in, false), model: m, schedule: slices.Clone(schedule), ends: m.Ends(schedule), spares: newSpares(m)}
	b.strained = true
	for r := range in.supply {
		if in.supply[r].kind == portfolio.Stock {
			b.stocks = append(b.stocks, r)
		}
	}
	for i := range schedule {
		b.enter(i, 1)
	}
	return b
}

// enter books a job's placement, or with sign -1 gives it back.
func (b *board) enter(i int, sign float64) {
	j, placement := &b.in.jobs[i], &b.schedule[i]
	for k := range j.needs {
		n := &j.needs[k]
		s, free := &b.in.supply[n.resource], b.free[n.resource]
		s.draws(n, placement.Work, func(slot int, load float64) {
			b.steps += 6
			was := free[slot]
			free[slot] -= sign * load
			if n.kind == spent {
				for later := slot + 1; later < len(free); later++ {
					free[later] -= sign * load
				}
			} else if was < 0 || free[slot] < 0 {
				excessWas, peakWas := s.excess(slot, was)
				excess, peak := s.excess(slot, free[slot])
				b.excess, b.squares = b.excess+excess-excessWas, b.squares+excess*peak-excessWas*peakWas
			}
		})
		if b.spares != nil {
			b.steps += b.spares.enter(n, placement.Work, sign)
		}
	}
	b.steps += 30
	b.from, b.to = min(b.from, placement.Start), max(b.to, placement.End)
}

// lift takes a job off the profile; it stays in the schedule until drop.
func (b *board) lift(i int) {
	b.journal = append(b.journal, change{i, b.schedule[i]})
	b.enter(i, -1)
}

// drop puts a lifted job down.
func (b *board) drop(i int, placement model.Placement) {
	was := b.schedule[i].End
	b.schedule[i] = placement
	b.enter(i, 1)
	p := b.in.jobs[i].project
	if placement.End >= b.ends[p] {
		b.ends[p] = placement.End
	} else if project := &b.model.Projects[p]; was == b.ends[p] {
		b.ends[p] = 0
		for _, other := range b.schedule[project.First:project.End] {
			b.ends[p] = max(b.ends[p], other.End)
		}
		b.steps += int64(project.End - project.First)
	}
}

func (b *board) put(i int, placement model.Placement) {
	b.lift(i)
	b.drop(i, placement)
}

func (b *board) commit() { b.journal = b.journal[:0] }

func (b *board) undo() {
	for _, c := range slices.Backward(b.journal) {
		b.enter(c.job, -1)
		b.drop(c.job, c.was)
	}
	b.commit()
}

// found returns the placement that the placer last found.
func (b *board) found() model.Placement {
	start, end := b.span()
	b.steps += 40
	return model.Placement{Start: start, End: end, Work: slices.Clone(b.work)}
}

// leeway returns the window in which a job can move without moving another.
func (b *board) leeway(i int) window {
	var w window
	task := b.in.jobs[i].task
	w.start, w.end = task.Earliest(b.schedule)
	w.lastStart, w.lastEnd = task.Latest(b.schedule)
	b.steps += int64(10 + 4*(len(task.Before)+len(task.Followers)))
	return w
}

// delay makes a job end as late as there is room, after one day and by another.
func (b *board) delay(i, after, by int) {
	j, w, placement := &b.in.jobs[i], b.leeway(i), b.schedule[i]
	if w.lastEnd = min(w.lastEnd, by); w.lastEnd <= after {
		return
	}
	b.lift(i)
	for w.end = w.lastEnd; w.end > max(after, placement.End); w.end-- {
		if j.dMax == 0 && w.end <= w.lastStart {
			placement.Start, placement.End = w.end, w.end
		} else if j.dMax > 0 && b.fit(j, w, int(j.dMin)) {
			placement = b.found()
		}
	}
	b.drop(i, placement)
	b.commit()
}

// overloaded returns the overload from the running totals.
func (b *board) overloaded() float64 {
	overload := b.excess
	for _, r := range b.stocks {
		short, _ := b.in.supply[r].excess(0, slices.Min(b.free[r]))
		overload += short
	}
	if overload < hair {
		return 0
	}
	return overload
}

// isOver reports whether a job works where one of its resources is overloaded.
func (b *board) isOver(i int) bool {
	j := &b.in.jobs[i]
	for k := range j.needs {
		s, free := &b.in.supply[j.needs[k].resource], b.free[j.needs[k].resource]
		first, end := s.slotsOf(b.schedule[i].Start, b.schedule[i].End)
		b.steps += int64(5 + end - first)
		if first < end && slices.Min(free[first:end]) < -model.Tolerance {
			return true
		}
	}
	return false
}

func (b *board) cost() model.Cost {
	cost := model.Cost{Value: b.model.ProjectValue(b.ends), WeightedTime: b.model.WeightedTime(b.ends)}
	b.steps += int64(30 + 6*len(b.ends))
	if b.overloaded() > 0 {
		cost.Overload, cost.Peak = b.overload()
		b.steps += int64(b.cells())
	}
	if b.spares != nil {
		cost.Value += b.spares.value()
		b.steps += int64(2 * b.spares.count)
	}
	return cost
}
