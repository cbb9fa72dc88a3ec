package proportional

import (
	"math"
	"slices"

	"planbot/planner/internal/evaluate"
	"planbot/planner/internal/model"
	"planbot/planner/portfolio"
)

const (
	// delta is the spare capacity that still counts as full use.
	delta = 0.01
	// maxTrials ends the method even where load is far from monotone in λ.
	maxTrials = 60
	// probes is how many factors across the whole range are tried before none is said to fit.
	probes = 8
)

// Trial is the outcome of one common factor λ.
type Trial struct {
	Factor          float64
	Fits, Efficient bool
	// Resource and Stage hold the tightest limit, used to Load; Resource is -1 if nothing is used.
	Resource, Stage int
	Load            float64
	// nextStep is the least larger factor at which a task gets a day shorter.
	nextStep float64
	cost     model.Cost
}

// dial turns λ between the best known fit and misfit.
type dial struct {
	*network
	wishes []Wish
	// Below slowest and above fastest, every task is at a bound of its own.
	slowest, fastest float64
	trace            []Trial
	best             Trial
	schedule         model.Schedule
	probed           int
}

func newDial(n *network, wishes []Wish) *dial {
	d := &dial{network: n, wishes: wishes, slowest: 1, fastest: 1}
	for i, wish := range wishes {
		d.slowest, d.fastest = min(d.slowest, n.paces[i].Min/wish.Pace), max(d.fastest, n.paces[i].Max/wish.Pace)
	}
	return d
}

// try is step 3: the load of every resource in every stage, with all paces times λ.
func (d *dial) try(factor float64) Trial {
	m := d.model
	trial := Trial{Factor: factor, Resource: -1, nextStep: math.Inf(1)}
	if d.lay(m.Order, func(project int) float64 { return factor * d.wishes[project].Pace }) > m.Horizon {
		// So slow that the work outlasts its people: only faster factors are left.
		d.slowest = min(d.fastest, factor*1.25)
		d.trace = append(d.trace, trial)
		return trial
	}
	schedule := make(model.Schedule, len(m.Tasks))
	for i := range schedule {
		task := &m.Tasks[i]
		schedule[i] = task.Evenly(d.spans[i])
		if d.days[i] > task.DMin {
			trial.nextStep = min(trial.nextStep, paceFor(task, d.days[i]-1)/d.wishes[task.Project].Pace)
		}
	}
	figures := evaluate.Measure(m, schedule)
	trial.Fits, trial.cost = len(figures.Overloads) == 0, figures.Cost
	trial.findTightest(m, figures.Usage)
	trial.Efficient = trial.Fits && trial.Load >= 1-delta
	if d.schedule == nil || trial.beats(d.best) {
		d.best, d.schedule = trial, schedule
	}
	d.trace = append(d.trace, trial)
	return trial
}

// findTightest looks at labor, whose load follows the pace, and at whatever else is overloaded.
func (t *Trial) findTightest(m *model.Model, usage *evaluate.Usage) {
	for r := range m.Resources {
		for s, stage := range usage.Stages {
			for days := range usage.Limits(r, stage) {
				load, capacity := usage.Balance(r, days)
				counts := m.Resources[r].Kind == portfolio.Labor || load-capacity > model.Tolerance
				if use := load / max(capacity, model.Tolerance); counts && use > t.Load+1e-9 {
					t.Resource, t.Stage, t.Load = r, s, use
				}
			}
		}
	}
}

func (t Trial) beats(other Trial) bool {
	switch {
	case t.Fits != other.Fits:
		return t.Fits
	case t.Fits:
		return t.Efficient || t.Factor > other.Factor
	}
	return t.cost.Compare(other.cost) < 0
}

// next is step 4. Load is proportional to pace, so the tightest limit is met at
// λ / load; the bracket keeps that estimate from cycling.
func (d *dial) next(last Trial) (factor float64, more bool) {
	switch {
	case d.schedule == nil:
		return d.fastest, last.Factor < d.fastest
	case len(d.trace) >= maxTrials:
		return 0, false
	case !d.best.Fits:
		return d.nextSlower(last)
	}
	fit, misfit := d.best, math.Inf(1)
	for _, trial := range d.trace {
		if trial.Factor > fit.Factor {
			misfit = min(misfit, trial.Factor)
		}
	}
	if fit.nextStep >= misfit*(1-1e-9) || fit.Factor >= d.fastest {
		return 0, false // no whole-day step is left
	}
	factor = min(d.fastest, last.Factor/max(last.Load, 1e-9))
	if margin := math.Pow(misfit/fit.Factor, 0.25); !math.IsInf(misfit, 1) && (factor < fit.Factor*margin || factor > misfit/margin) {
		factor = math.Sqrt(fit.Factor * misfit)
	}
	return max(factor, fit.nextStep), true
}

// nextSlower goes down to the slowest factor, and then probes the whole range:
// a facility or a stock can fit at one factor and not at a smaller one.
func (d *dial) nextSlower(last Trial) (factor float64, more bool) {
	if d.probed == 0 && last.Factor > d.slowest {
		// Ever larger steps get past a load that does not respond.
		return max(d.slowest, last.Factor/max(last.Load, 1+0.02*float64(len(d.trace)*len(d.trace)))), true
	}
	d.probed++
	factor = d.slowest * math.Pow(d.fastest/d.slowest, float64(d.probed)/probes)
	return factor, d.probed <= probes && d.fastest > d.slowest
}

func (d *dial) result() Result {
	// A factor that outlasts the horizon has no load to show.
	trace := slices.DeleteFunc(d.trace, func(t Trial) bool { return !t.Fits && t.Resource < 0 })
	return Result{Schedule: d.schedule, Wishes: d.wishes, Trace: trace, Chosen: d.best}
}
