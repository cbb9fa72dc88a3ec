package exchange

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"planbot/planner/portfolio"
)

// settings merges what all projects share. The file's settings apply unless the
// board has other projects, which an import must not replan on the quiet.
func (m *merger) settings() {
	board, file := m.board, m.file
	s := &settingsMerge{free: !slices.ContainsFunc(board.Projects, func(p portfolio.Project) bool { return file.Project(p.Name) == nil })}
	defaults := portfolio.Portfolio{
		Stage: portfolio.Stages{Every: portfolio.Week}, Limits: portfolio.PerDay, Criterion: string(portfolio.Tardiness),
		Pace: portfolio.Pace{Min: 0.25, Max: 1}, Staffing: portfolio.Flexible,
		Calendar: portfolio.Calendar{Weekdays: []string{"mon", "tue", "wed", "thu", "fri"}},
	}
	mergeSetting(s, "working days", &board.Calendar.Weekdays, file.Calendar.Weekdays, defaults.Calendar.Weekdays)
	mergeSetting(s, "public holidays", &board.Calendar.Country, file.Calendar.Country, "")
	mergeSetting(s, "stages", &board.Stage, file.Stage, defaults.Stage)
	mergeSetting(s, "limits", &board.Limits, file.Limits, defaults.Limits)
	mergeSetting(s, "end of the planning period", &board.Until, file.Until, 0)
	mergeSetting(s, "criterion", &board.Criterion, file.Criterion, defaults.Criterion)
	if s.free {
		mergeSetting(s, "pace", &board.Pace, file.Pace, defaults.Pace)
		mergeSetting(s, "staffing", &board.Staffing, file.Staffing, defaults.Staffing)
	} else {
		m.setOnTasks(cmp.Or(board.Pace, defaults.Pace), cmp.Or(board.Staffing, defaults.Staffing))
	}
	if len(s.taken) > 0 {
		m.note("settings", "taken from the file: %s", strings.Join(s.taken, ", "))
	}
	if len(s.refused) > 0 {
		m.note("settings", "the file's differ, but the board's stay, as other projects share them: %s", strings.Join(s.refused, ", "))
	}
	m.holidays()
}

type settingsMerge struct {
	free           bool
	taken, refused []string
}

func mergeSetting[T any](s *settingsMerge, name string, board *T, file, standard T) {
	if reflect.ValueOf(file).IsZero() {
		return
	}
	if !reflect.ValueOf(*board).IsZero() {
		standard = *board
	}
	differs := !reflect.DeepEqual(standard, file)
	switch {
	case s.free:
		if *board = file; differs {
			s.taken = append(s.taken, name)
		}
	case differs:
		s.refused = append(s.refused, name)
	}
}

// setOnTasks hands the file's default pace and staffing to its own tasks.
func (m *merger) setOnTasks(boardPace portfolio.Pace, boardStaffing portfolio.Staffing) {
	pace, staffing := m.file.Pace, m.file.Staffing
	if pace == boardPace {
		pace = portfolio.Pace{}
	}
	if staffing == boardStaffing {
		staffing = ""
	}
	if pace == (portfolio.Pace{}) && staffing == "" {
		return
	}
	for _, project := range m.file.Projects {
		for i := range project.Tasks {
			task := &project.Tasks[i]
			task.Pace, task.Staffing = cmp.Or(task.Pace, pace), cmp.Or(task.Staffing, staffing)
		}
	}
	m.note("settings", "the file's pace and staffing apply to its own tasks only")
}

func (m *merger) holidays() {
	known := m.board.Calendar.DaysOff()
	var added []string
	for _, day := range (portfolio.Calendar{Holidays: m.file.Calendar.Holidays}).DaysOff() {
		if _, found := slices.BinarySearch(known, day); !found {
			m.board.Calendar.Holidays = append(m.board.Calendar.Holidays, day)
			added = append(added, day.String())
		}
	}
	if len(added) > 0 {
		slices.Sort(m.board.Calendar.Holidays)
		m.note("calendar", "the file's days off now hold for the whole board: %s", some(added))
	}
}

func (m *merger) resource(r portfolio.Resource) error {
	if r.Kind == portfolio.Stock {
		// Deliveries before the file's start are in its opening amount already.
		r.Capacity += m.file.Spent(r.Name)
		r.Deliveries = slices.DeleteFunc(r.Deliveries, func(d portfolio.Delivery) bool { return d.On < m.file.Start })
	}
	old := m.board.Resource(r.Name)
	if old == nil {
		m.board.Resources = append(m.board.Resources, r)
		return nil
	}
	if was, is := cmp.Or(old.Kind, portfolio.Labor), cmp.Or(r.Kind, portfolio.Labor); was != is && (m.in.whole || was == portfolio.Stock || is == portfolio.Stock) {
		return &portfolio.Problem{Place: "resource " + old.Name, Reason: fmt.Sprintf("it is %s on the board but %s in the file; rename one of the two", was, is)}
	}
	if r.Kind == portfolio.Stock && !m.in.unsized[portfolio.Key(r.Name)] {
		m.keepPastDeliveries(old, &r)
	}
	switch {
	case m.in.unsized[portfolio.Key(r.Name)]:
		m.shared = append(m.shared, fmt.Sprintf("%s (%v)", old.Name, old.Capacity))
	case old.Capacity != r.Capacity:
		m.note(old.Name, "already on the board; its capacity changes from %v to the file's %v", old.Capacity, r.Capacity)
		old.Capacity = r.Capacity
	}
	old.Exponent, old.Weight = cmp.Or(r.Exponent, old.Exponent), cmp.Or(r.Weight, old.Weight)
	// A later change wins, so the file's go last.
	old.Changes = append(slices.DeleteFunc(old.Changes, func(was portfolio.Change) bool {
		return slices.ContainsFunc(r.Changes, func(c portfolio.Change) bool {
			return c.From == was.From && c.To == was.To && (c.Capacity == nil) == (was.Capacity == nil)
		})
	}), r.Changes...)
	old.Deliveries = append(slices.DeleteFunc(old.Deliveries, func(was portfolio.Delivery) bool {
		return slices.ContainsFunc(r.Deliveries, func(d portfolio.Delivery) bool { return d.On == was.On })
	}), r.Deliveries...)
	return nil
}

// keepPastDeliveries takes the board's past deliveries out of the file's opening
// amount, so that they are not granted twice.
func (m *merger) keepPastDeliveries(old, r *portfolio.Resource) {
	isPast := func(d portfolio.Delivery) bool { return d.On < m.file.Start }
	past := 0.0
	for _, delivery := range old.Deliveries {
		if isPast(delivery) {
			past += delivery.Amount
		}
	}
	if past <= r.Capacity {
		r.Capacity -= past
	} else {
		old.Deliveries = slices.DeleteFunc(old.Deliveries, isPast)
	}
}
