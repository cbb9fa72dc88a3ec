package templates

import (
	"cmp"
	"math"
	"slices"

	"planbot/planner"
	"planbot/planner/portfolio"
)

// shortagesShown is how many shortages a message words before it counts the rest.
const shortagesShown = 4

// shortage is a run of overloaded stages of one resource, told in one sentence.
type shortage struct {
	planner.Overload
	// Stages are the first days of the stages; Last is that of the last.
	Stages []portfolio.Date
	Last   portfolio.Date
	Every  portfolio.Period
	// Soft is set if the culprit is a project whose deadline only the criterion makes hard.
	Soft bool
}

func isSoft(p *portfolio.Portfolio, name string) bool {
	project := p.Project(name)
	return project != nil && !project.Hard
}

type shortageList struct {
	Shown, Rest []shortage
}

func shortages(s planner.Solved) shortageList { return cut(allShortages(s)) }

// bill is the price of the dates, less what the plan itself is short of already.
type bill struct {
	shortageList
	Notes []planner.Note
	// Further is set if something was left out for that reason.
	Further bool
}

func billOf(s planner.Solved, price *planner.Plan) *bill {
	if price == nil {
		return nil
	}
	told, all := allShortages(s), allShortages(planner.Solved{Portfolio: s.Portfolio, Plan: price})
	fresh := slices.DeleteFunc(slices.Clone(all), func(a shortage) bool {
		return slices.ContainsFunc(told, func(b shortage) bool {
			return a.Resource == b.Resource && a.From == b.From && a.To == b.To && a.Peak == b.Peak && number(a.Excess) == number(b.Excess)
		})
	})
	notes := slices.DeleteFunc(slices.Clone(price.Notes), func(n planner.Note) bool { return slices.Contains(s.Plan.Notes, n) })
	if len(fresh)+len(notes) == 0 && len(price.Notes) > 0 {
		return nil
	}
	return &bill{cut(fresh), notes, len(fresh) < len(all)}
}

// cut shows the largest shortages, and leaves crumbs beside them to the details.
func cut(all []shortage) (list shortageList) {
	const crumb = 0.5 // unit-days
	size := func(s shortage) float64 {
		if s.Kind == portfolio.Stock {
			return math.Inf(1)
		}
		return s.Excess
	}
	slices.SortStableFunc(all, func(a, b shortage) int { return cmp.Compare(size(b), size(a)) })
	for i, s := range all {
		if i == 0 || i < shortagesShown && size(s) >= crumb {
			list.Shown = append(list.Shown, s)
		} else {
			list.Rest = append(list.Rest, s)
		}
	}
	return list
}

// tenths rounds up, as nobody borrows 0.14 of a person.
func tenths(amount float64) float64 { return max(0.1, math.Ceil(amount*10-0.2)/10) }

func allShortages(s planner.Solved) (all []shortage) {
	latest := map[string]int{}
	workdays := s.Portfolio.Workdays()
	for _, stage := range s.Plan.Overloads {
		i, seen := latest[stage.Resource]
		if seen && (stage.Kind == portfolio.Stock || workdays.Between(all[i].To, stage.From) <= 1) {
			all[i].extend(stage)
			continue
		}
		latest[stage.Resource] = len(all)
		stage.Projects = slices.Clone(stage.Projects)
		all = append(all, shortage{stage, []portfolio.Date{stage.From}, stage.From, period(s.Portfolio), isSoft(s.Portfolio, stage.Culprit)})
	}
	for i := range all {
		if s := &all[i]; s.Kind != portfolio.Stock {
			s.Peak, s.Excess = tenths(s.Peak), tenths(s.Excess)
		}
	}
	return all
}

func (s *shortage) extend(stage planner.Overload) {
	s.To, s.Last, s.Stages = stage.To, stage.From, append(s.Stages, stage.From)
	s.Peak = max(s.Peak, stage.Peak)
	if s.Kind == portfolio.Stock {
		s.Excess = max(s.Excess, stage.Excess)
	} else {
		s.Excess += stage.Excess
	}
	for _, project := range stage.Projects {
		if !slices.Contains(s.Projects, project) {
			s.Projects = append(s.Projects, project)
		}
	}
}
