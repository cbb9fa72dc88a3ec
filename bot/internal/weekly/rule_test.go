package weekly

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"planbot/planner/portfolio"
)

func utc(t testing.TB, text string) time.Time {
	t.Helper()
	moment, err := time.Parse("2006-01-02 15:04", text)
	must(t, err)
	return moment
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestNext(t *testing.T) {
	for _, c := range []struct {
		name, spec, zone string
		// times are in UTC: where to start, then each run.
		times string
	}{
		{"into summer time", "0 9 * * MON", "America/New_York", "2027-03-02 00:00, 2027-03-08 14:00, 2027-03-15 13:00"},
		{"on the server's next day", "0 17 * * mon", "America/Los_Angeles", "2027-03-01 00:00, 2027-03-02 01:00"},
		{"a skipped time runs at the jump", "30 2 * * 0", "America/New_York", "2027-03-08 00:00, 2027-03-14 07:00, 2027-03-21 06:30"},
		{"skipped times are one run", "0,30 2,3 * * 0", "America/New_York", "2027-03-08 00:00, 2027-03-14 07:00, 2027-03-14 07:30, 2027-03-21 06:00"},
		{"a repeated time runs once", "30 1 * * 0", "America/New_York", "2027-11-01 00:00, 2027-11-07 05:30, 2027-11-14 06:30"},
		{"from within the repeat", "30 1 * * 0", "America/New_York", "2027-11-07 06:10, 2027-11-14 06:30"},
		{"a repeated time, east", "30 2 * * 0", "Europe/Berlin", "2027-10-25 00:00, 2027-10-31 00:30, 2027-11-07 01:30"},
		{"a skipped midnight", "0 0 * * fri", "Africa/Cairo", "2027-04-24 00:00, 2027-04-29 22:00, 2027-05-06 21:00"},
		{"a skipped half hour", "15 2 * * sun", "Australia/Lord_Howe", "2027-10-01 00:00, 2027-10-02 15:30, 2027-10-09 15:15"},
		{"a deleted day", "0 9 * * fri", "Pacific/Apia", "2011-12-25 00:00, 2011-12-30 10:00, 2012-01-05 19:00"},
		{"the end of a leap year", "0 9 * * *", "Europe/Berlin", "2040-12-30 12:00, 2040-12-31 08:00, 2041-01-01 08:00, 2041-01-02 08:00"},
		{"a leap day", "0 9 29 feb *", "UTC", "2027-01-01 00:00, 2028-02-29 09:00, 2032-02-29 09:00"},
		{"7 is Sunday", "0 9 * * 7", "UTC", "2027-03-01 00:00, 2027-03-07 09:00, 2027-03-14 09:00"},
		{"over the week's end", "0\t9 * *  Saturday-MON", "UTC", "2027-03-02 00:00, 2027-03-06 09:00, 2027-03-07 09:00, 2027-03-08 09:00, 2027-03-13 09:00"},
	} {
		t.Run(c.name, func(t *testing.T) {
			rule, err := Parse(c.spec, c.zone)
			must(t, err)
			times := strings.Split(c.times, ", ")
			for i, want := range times[1:] {
				if got := rule.Next(utc(t, times[i])); !got.Equal(utc(t, want)) {
					t.Errorf("after %s: %v, want %s", times[i], got.UTC(), want)
				}
			}
		})
	}
}

var awkwardZones = []string{
	"Africa/Cairo", "Africa/Casablanca", "America/Havana", "America/Nuuk", "America/Santiago", "America/St_Johns",
	"Antarctica/Troll", "Asia/Beirut", "Asia/Kathmandu", "Atlantic/Azores", "Australia/Lord_Howe", "Europe/Dublin",
	"Pacific/Chatham", "Pacific/Kiritimati", "Pacific/Pago_Pago",
}

func TestAWeeklyRunComesOnceAWeekAtItsLocalTime(t *testing.T) {
	for _, zone := range awkwardZones {
		for weekday := range time.Weekday(7) {
			for _, minutes := range []int{0, 30, 90, 135, 180, 9 * 60, 23*60 + 30} {
				checkThreeYears(t, zone, weekday, minutes)
			}
		}
	}
}

func checkThreeYears(t *testing.T, zone string, weekday time.Weekday, minutes int) {
	rule, err := Parse(fmt.Sprintf("%d %d * * %d", minutes%60, minutes/60, weekday), zone)
	must(t, err)
	const layout = "2006-01-02 15:04"
	sunday := utc(t, "2027-01-10 00:00")
	first := sunday.AddDate(0, 0, int(weekday)).Add(time.Duration(minutes) * time.Minute)
	run := first.AddDate(0, 0, -3)
	for week := range 156 {
		run = rule.Next(run)
		// It is the moment at which the clocks reach the wanted reading, or jump over it.
		want := first.AddDate(0, 0, 7*week).Format(layout)
		if run.Format(layout) < want || run.Add(-time.Second).Format(layout) >= want {
			t.Fatalf("%s: ran at %v for %s", zone, run, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, c := range []struct{ spec, zone, want string }{
		{"", "UTC", "five fields"},
		{"TZ=UTC", "UTC", "five fields"},
		{"CRON_TZ=UTC 9 * * 1", "UTC", "as the minute"},
		{"@every 1ms", "UTC", "five fields"},
		{"0 0 9 * * 1", "UTC", "not 6"},
		{", 9 * * 1", "UTC", "as the minute"},
		{"0 24 * * 1", "UTC", `"24" as the hour`},
		{"0 9 L * *", "UTC", "as the day"},
		{"0 9 * 13 *", "UTC", "as the month"},
		{"0 9 * * 8", "UTC", "as the weekday"},
		{"0 9 * * 1#1", "UTC", "as the weekday"},
		{"*/0 9 * * 1", "UTC", "as the minute"},
		{"*/90 * * * *", "UTC", "more than the 60"},
		{"0 9 30 2 *", "UTC", "never run"},
		{"0 9 1-7 * 1", "UTC", "not both"},
		{"0 9 */2 * 1", "UTC", "not both"},
		{"0 9 * * 1", "", "not the name of a time zone"},
		{"0 9 * * 1", "Local", "not the name of a time zone"},
		{"0 9 * * 1", "Europe/Atlantis", `"Europe/Atlantis"`},
	} {
		_, err := Parse(c.spec, c.zone)
		if problem, ok := errors.AsType[*portfolio.Problem](err); !ok || !strings.Contains(problem.Reason, c.want) {
			t.Errorf("%q in %q: got %v, want %q", c.spec, c.zone, err, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, spec := range []string{"0 9 * * MON", "*/5 1-3 29 feb ?", "0,30 2 * 1-12/3 fri-7", "TZ=UTC"} {
		f.Add(spec, uint8(0), uint32(0))
	}
	f.Fuzz(func(t *testing.T, spec string, zone uint8, seconds uint32) {
		rule, err := Parse(spec, awkwardZones[int(zone)%len(awkwardZones)])
		if err != nil {
			return
		}
		after := utc(t, "2027-01-01 00:00").Add(time.Duration(seconds/4) * time.Second)
		next := rule.Next(after)
		if !next.After(after) {
			t.Fatalf("after %v comes %v", after, next)
		}
		if latest, _ := rule.latest(after.AddDate(-1, 0, 0), next); !latest.Equal(next) {
			t.Fatalf("the latest run up to %v is %v", next, latest)
		}
	})
}
