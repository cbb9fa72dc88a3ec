package words

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"planbot/bot/internal/fault"
	"planbot/planner/portfolio"
	"planbot/templates"
)

// Wednesday 6 January 2027.
var wednesday = Context{Today: portfolio.NewDate(2027, 1, 6)}

func kindOf(err error) string {
	if known, ok := errors.AsType[*fault.Error](err); ok {
		return string(known.Kind)
	}
	return ""
}

func TestDates(t *testing.T) {
	for _, c := range []struct {
		text string
		lean Lean
		want string // a date, or a fault's kind
	}{
		{"2027-02-26", Next, "2027-02-26"}, {"2027/2/26", Next, "2027-02-26"}, {"2027–02–26", Next, "2027-02-26"},
		{"26 Feb", Next, "2027-02-26"}, {"26feb", Next, "2027-02-26"}, {"26th of February", Next, "2027-02-26"},
		{"26-Feb-2028", Next, "2028-02-26"}, {"feb 26th 2027", Next, "2027-02-26"}, {"FEB. 26, 2028", Next, "2028-02-26"},
		{"26.02.2027", Next, "2027-02-26"}, {"26.2.", Next, "2027-02-26"}, {"26.02.28", Next, "2028-02-26"},
		{"Fri 26 Feb 2027", Next, "2027-02-26"}, {"Thu 26 Feb", Next, "wrong-weekday"},
		{"today", Next, "2027-01-06"}, {"tomorrow", Next, "2027-01-07"}, {"yesterday", Last, "2027-01-05"},
		{"friday", Next, "2027-01-08"}, {"friday", Last, "2027-01-01"}, {"wed", Last, "2027-01-06"}, {"monday", Nearest, "2027-01-11"},
		{"next friday", Next, "2027-01-15"}, {"next monday", Next, "2027-01-11"}, {"last wednesday", Last, "2026-12-30"},
		{"end of march", Next, "2027-03-31"}, {"end of feb 2028", Next, "2028-02-29"}, {"end of Q2", Next, "2027-06-30"},
		{"end of december", Next, "2027-12-31"}, {"start of q3", Next, "2027-07-01"}, {"end of the month", Next, "2027-01-31"},
		{"end of next quarter", Next, "2027-06-30"}, {"end of week", Next, "2027-01-08"}, {"end of year", Next, "2027-12-31"},
		{"+2w", Next, "2027-01-20"}, {"-3d", Next, "2027-01-01"}, {"in 3 days", Next, "2027-01-11"}, {"2 days ago", Last, "2027-01-04"},
		{"20 Dec", Next, "2027-12-20"}, {"20 Dec", Nearest, "2026-12-20"}, {"20 Dec", Last, "2026-12-20"},
		{"7 Jan", Last, "2026-01-07"}, {"5 Jan", Next, "2028-01-05"}, {"6 Jan", Next, "2027-01-06"}, {"29 Feb", Next, "2028-02-29"},
		{"25/04/2027", Next, "2027-04-25"}, {"04/25/2027", Next, "2027-04-25"}, {"04/04/2027", Next, "2027-04-04"},
		{"03/04/2027", Next, "ambiguous-date"}, {"31/02/2027", Next, "no-such-date"}, {"2027-02-30", Next, "no-such-date"},
		{"2027-13-01", Next, "no-such-date"}, {"0 Feb", Next, "no-such-date"}, {"0000-01-01", Next, "no-such-date"},
		{"2207-01-01", Next, "far-date"}, {"+99999999d", Next, "far-date"}, {"+1.5w", Next, "bad-shift"},
		{"soon", Next, "bad-date"}, {"", Next, "missing"},
	} {
		line := wednesday.Read(c.text)
		got := line.Date(c.lean).String()
		if err := line.End(); err != nil {
			got = kindOf(err)
		}
		if got != c.want {
			t.Errorf("%q with lean %d: got %s, want %s", c.text, c.lean, got, c.want)
		}
	}
}

func TestDateOrderDecidesSlashedDates(t *testing.T) {
	for order, want := range map[string]string{"dmy": "2027-04-03", "mdy": "2027-03-04"} {
		if got := (Context{Today: wednesday.Today, Order: order}).Read("03/04/2027").Date(Next).String(); got != want {
			t.Errorf("%s: got %s, want %s", order, got, want)
		}
	}
}

func TestMonthShiftStaysInItsMonth(t *testing.T) {
	if got := (Shift{Months: 1}).From(portfolio.NewDate(2027, 1, 31), portfolio.Calendar{}).String(); got != "2027-02-28" {
		t.Errorf("got %s", got)
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]float64{
		"3d": 3, "3 days": 3, "2w": 10, "2 WEEKS": 10, "4h": 0.5, "1.5d": 1.5, "1,5d": 1.5, ".5d": 0.5, "0d": 0, "2 working days": 2,
	} {
		line := wednesday.Read(text)
		if got, found := line.Duration(); !found || got != want || line.End() != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, found, want)
		}
	}
	fourDayWeek := Context{Calendar: portfolio.Calendar{Weekdays: []string{"mon", "tue", "wed", "thu"}}}
	if got, _ := fourDayWeek.Read("2w").Duration(); got != 8 {
		t.Errorf("two weeks of four days are %v days", got)
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"4": 4, "1.5": 1.5, "1,5": 1.5, "0,125": 0.125, "20,000": 20000, "1.200.000": 1200000, "1,200.50": 1200.5, "20k": 20000, "$1.5m": 1.5e6,
	} {
		line := wednesday.Read(text)
		if got := line.Number(); got != want || line.End() != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, line.End(), want)
		}
	}
	for _, text := range []string{"NaN", "Inf", "-1", "1e400", "0x10", "1.2.3", "four", strings.Repeat("9", 400)} {
		line := wednesday.Read(text)
		if line.Number(); kindOf(line.End()) != "bad-number" {
			t.Errorf("%q: got %v", text, line.End())
		}
	}
}

func TestNames(t *testing.T) {
	for text, want := range map[string]string{
		`apollo`: "apollo", `"Data platform"`: "Data platform", `“Data platform”`: "Data platform", `„Große Sache“`: "Große Sache",
		`«Новый сайт»`: "Новый сайт", `'a b'`: "a b", `O'Brien`: "O'Brien", `‘Dana’s app’`: "Dana’s app", `27"`: `27"`,
		`"a b"/"c d"`: "a b/c d", `"say \"hi\""`: `say "hi"`, "\u00a0日本語\u200b": "日本語", `"C:\plans"`: `C:\plans`,
	} {
		line := wednesday.Read(text)
		if got := line.Name("name"); got != want || line.End() != nil {
			t.Errorf("%s: got %q, %v; want %q", text, got, line.End(), want)
		}
	}
	if err := wednesday.Read(`"never closed`).End(); kindOf(err) != "open-quote" {
		t.Errorf("got %v", err)
	}
}

func TestPartsSplitOutsideQuotes(t *testing.T) {
	got := Parts("a 1d; \"b; c\" 2d\r\n\n d's 3d;")
	if want := []string{"a 1d", `"b; c" 2d`, "d's 3d"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

// Buttons carry names inside commands, so every name that a board can hold must read back.
func FuzzQuotedNamesReadBack(f *testing.F) {
	for _, name := range []string{"a", "a b", `"`, `\`, `a\"; b`, "<!channel>", "“x”", "it's", "a=1, b", "a , b", "«x»", "x:"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) || strings.TrimSpace(name) != name || name == "" {
			t.Skip()
		}
		parts := Parts(templates.Quote(name) + " 3; next")
		line := wednesday.Read(parts[0])
		if got := line.Name("name"); got != name || line.Number() != 3 || line.End() != nil || len(parts) != 2 {
			t.Errorf("%q came back as %q (%v)", name, got, line.End())
		}
	})
}
