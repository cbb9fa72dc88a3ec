package templates

import (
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
}

type shortageList struct {
	Shown, Rest []shortage
}

func shortages(s planner.Solved) shortageList {
	var all []shortage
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
		all = append(all, shortage{stage, []portfolio.Date{stage.From}, stage.From, period(s.Portfolio)})
	}
	shown := min(len(all), shortagesShown)
	return shortageList{all[:shown], all[shown:]}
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
