package chart

import (
	"slices"
	"testing"

	"planbot/planner"
	"planbot/planner/portfolio"
)

// weeks returns a resource with one capacity and a load for each week.
func weeks(name string, kind portfolio.Kind, capacity float64, loads ...float64) planner.ResourceLoad {
	resource := planner.ResourceLoad{Resource: name, Kind: kind}
	for week, load := range loads {
		stage := planner.StageLoad{From: march(1 + 7*week), To: march(5 + 7*week), Load: load, Capacity: capacity, Excess: max(0, load-capacity)}
		if kind != portfolio.Stock {
			stage.Excess *= 5
		}
		resource.Stages = append(resource.Stages, stage)
	}
	return resource
}

func TestLoad(t *testing.T) {
	oneBadDay := weeks("lab", portfolio.Facility, 1, 0.4, 0)
	oneBadDay.Stages[0].Excess = 1
	loads := []planner.ResourceLoad{
		weeks("qa", portfolio.Labor, 2, 1, 2), oneBadDay, weeks("backend", portfolio.Labor, 4, 4, 5.5),
		weeks("cash", portfolio.Stock, 20000, 5000, 21500), {Resource: "no stages"},
	}
	rows := []string{
		"backend | 4 people | 7.5 person-days over | bad | full 1-7 | over 8-14 +7.5 d",
		"lab | 1 unit | 1 unit-day over | bad | over 1-7 +1 d | spare 8-14",
		"cash | 20,000 in all | 1,500 short | bad | spare 1-7 | over 8-14 +1,500",
		"qa | 2 people | 75% used | spare 1-7 | full 8-14",
	}
	wantRows(t, Load(loads), "3 resources are over capacity", rows...)
	wantRows(t, Price(loads), "What it takes to keep every deadline", rows...)
	wantRows(t, Load(loads[:1]), "The work fits the capacity", rows[3])
	wantRows(t, Load(nil), "No load to show")
}

// decades has many resources over 20 years; the last is overloaded in one week.
func decades(resources int) []planner.ResourceLoad {
	var loads []planner.ResourceLoad
	for i := range resources {
		byWeek := slices.Repeat([]float64{1}, 1040)
		if i == resources-1 {
			byWeek[500] = 5
		}
		loads = append(loads, weeks(numbered(i), portfolio.Labor, 4, byWeek...))
	}
	return loads
}

func TestOneOverloadedWeekSurvivesManyStagesAndResources(t *testing.T) {
	chart := Load(decades(500))
	first := chart.Figure.Rows[0]
	if chart.Title != "p499 is over capacity" || first.Label != "p499" || len(first.Marks) != 52 || first.Marks[25].Label != "+5 d" {
		t.Errorf("%s: %s", chart.Title, describe(first))
	}
	wantFootnote(t, chart, "A column is the mean of 20 stages, or the worst of them if one is overloaded.")
	wantFootnote(t, chart, "Shows 60 of 500 resources: first the overloaded, then the busiest teams.")
}
