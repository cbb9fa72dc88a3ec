// Package weekly says when each board's scheduled replan is due, and runs it.
package weekly

import (
	"fmt"
	"time"
	_ "time/tzdata" // a bare host may have no zones

	"github.com/robfig/cron/v3"

	"planbot/planner/portfolio"
)

// Rule is a cron expression in a time zone.
//
// The cron library skips or doubles runs when clocks change, so it is given only
// clock readings, written as UTC; instant turns those into moments.
type Rule struct {
	readings cron.Schedule
	zone     *time.Location
}

// Parse reads a cron expression of five fields and the IANA name of a zone.
// Its errors are *portfolio.Problem.
func Parse(spec, zone string) (Rule, error) {
	readings, err := parseSpec(spec)
	if err != nil {
		return Rule{}, &portfolio.Problem{Place: "schedule", Reason: err.Error(), Example: "0 9 * * MON"}
	}
	location, err := Zone(zone)
	if err != nil {
		return Rule{}, err
	}
	return Rule{readings: readings, zone: location}, nil
}

// Zone finds a time zone by its IANA name. Its error is a *portfolio.Problem.
func Zone(name string) (*time.Location, error) {
	location, err := time.LoadLocation(name)
	// LoadLocation takes these too, but they name no place.
	if err != nil || name == "" || name == "Local" || name == "localtime" {
		return nil, &portfolio.Problem{Place: "time zone", Reason: fmt.Sprintf("%.60q is not the name of a time zone", name), Example: "Europe/Berlin"}
	}
	return location, nil
}

// Next returns the first run after the given time, in the rule's zone, or zero
// if none is near. A run whose time the clocks skip happens when they jump; one
// whose time they show twice happens the first time.
func (r Rule) Next(after time.Time) time.Time {
	_, offset := after.In(r.zone).Zone()
	reading := after.UTC().Add(time.Duration(offset) * time.Second)
	for {
		if reading = r.readings.Next(reading); reading.IsZero() {
			return time.Time{}
		}
		if run := r.instant(reading); run.After(after) {
			return run
		}
	}
}

// instant returns the first moment at which the zone's clocks show reading or later.
func (r Rule) instant(reading time.Time) time.Time {
	from := reading.Add(-24 * time.Hour).In(r.zone)
	for {
		_, offset := from.Zone()
		moment := reading.Add(-time.Duration(offset) * time.Second).In(r.zone)
		if moment.Before(from) {
			return from
		}
		// An offset without an end has a zero one or, as a leap year closes, a past one.
		_, end := from.ZoneBounds()
		if !end.After(from) || moment.Before(end) {
			return moment
		}
		from = end
	}
}

// latest returns the last run in (after, now], if there is one.
func (r Rule) latest(after, now time.Time) (run time.Time, found bool) {
	for {
		next := r.Next(after)
		if next.IsZero() || next.After(now) {
			return run, found
		}
		run, found, after = next, true, next
		// Halve a long absence instead of stepping through it.
		middle := after.Add(now.Sub(after) / 2)
		if later := r.Next(middle); !later.IsZero() && !later.After(now) {
			after = middle
		}
	}
}
