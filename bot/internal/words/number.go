package words

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"planbot/bot/internal/fault"
	"planbot/planner/portfolio"
)

const (
	decimal     = `(\d{1,18}(?:[.,]\d{1,18})?|\.\d{1,18})`
	unit        = `(h|hrs?|hours?|d|days?|working days?|workdays?|w|wks?|weeks?|mo|months?)`
	hoursPerDay = 8
)

var (
	numberPattern   = regexp.MustCompile(`^[$€£]?([\d.,_']{1,40})([km]?)[$€£]?$`)
	decimalPattern  = regexp.MustCompile(`^` + decimal + `$`)
	thousands       = regexp.MustCompile(`^[1-9]\d{0,2}([,_']\d{3})+(\.\d+)?$`)
	dottedThousands = regexp.MustCompile(`^[1-9]\d{0,2}((\.\d{3}){2,}(,\d+)?|\.\d{3},\d+)$`)
	maybeThousands  = regexp.MustCompile(`^[$€£]?[1-9]\d{0,2}\.\d\d0[$€£]?$`)
	durationPattern = regexp.MustCompile(`^` + decimal + ` ?` + unit + `$`)
	percentPattern  = regexp.MustCompile(`^` + decimal + ` ?(?:%|percent)$`)
	pacePattern     = regexp.MustCompile(`^` + decimal + `x?(?: ?(?:-|to|\.\.) ?` + decimal + `x?)?$`)
	shiftPattern    = regexp.MustCompile(`^([+-]) ?` + decimal + ` ?` + unit + `$`)
	lagPattern      = regexp.MustCompile(`^(fs|ss|ff|sf)? ?(?:([+-]) ?` + decimal + ` ?` + unit + `?)?$`)
)

// toNumber reads text that matched decimal.
func toNumber(text string) float64 {
	value, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value
}

func parseNumber(word string) (float64, bool) {
	groups := numberPattern.FindStringSubmatch(word)
	if groups == nil {
		return 0, false
	}
	digits := groups[1]
	switch {
	case thousands.MatchString(digits):
		digits = strings.NewReplacer(",", "", "_", "", "'", "").Replace(digits)
	case dottedThousands.MatchString(digits):
		digits = strings.ReplaceAll(digits, ".", "")
	}
	scale := map[string]float64{"": 1, "k": 1e3, "m": 1e6}[groups[2]]
	return toNumber(digits) * scale, decimalPattern.MatchString(digits)
}

// Number reads a number that is not negative: 3, 1.5, 1,5, 20,000 or 20k.
func (l *Line) Number() float64 {
	if !l.need("number") {
		return 0
	}
	if maybeThousands.MatchString(l.phrase(0, 1)) {
		l.Fail(fault.New(fault.AmbiguousNumber, l.typed(0, 1)))
		return 0
	}
	value, ok := parseNumber(l.phrase(0, 1))
	if word := l.Name("number"); !ok {
		l.Fail(fault.New(fault.BadNumber, word))
		return 0
	}
	return value
}

// Positive reads a number above 0.
func (l *Line) Positive() float64 {
	typed := l.typed(0, 1)
	value := l.Number()
	if value == 0 {
		l.Fail(fault.New(fault.NotPositive, typed))
	}
	return value
}

// AtNumber reports whether a number, with or without a sign, comes next.
func (l *Line) AtNumber() bool {
	_, ok := parseNumber(strings.TrimLeft(l.Peek(0), "+-"))
	return ok || l.Peek(0) == "+"
}

// Plus reads the + of an amount that is to be added, if there is one.
func (l *Line) Plus() bool {
	if word := l.Peek(0); len(word) > 1 && word[0] == '+' {
		l.tokens = append([]token{{text: word[1:], from: l.tokens[0].from + 1}}, l.tokens[1:]...)
		return true
	}
	return l.Take("+")
}

func (c Context) workingDays(amount float64, unit string) float64 {
	week := 5.0
	if days := len(c.Calendar.Weekdays); days > 0 {
		week = float64(days)
	}
	switch {
	case strings.HasPrefix(unit, "h"):
		return amount / hoursPerDay
	case strings.HasPrefix(unit, "m"):
		return amount * 4 * week
	case strings.HasPrefix(unit, "w") && !strings.HasPrefix(unit, "work"):
		return amount * week
	}
	return amount
}

// Duration reads a number with its unit, if one comes next, as working days.
func (l *Line) Duration() (days float64, found bool) {
	groups := l.match(durationPattern, 3)
	if groups == nil {
		return 0, false
	}
	return l.workingDays(toNumber(groups[1]), groups[2]), true
}

// Percent reads a percentage, if one comes next.
func (l *Line) Percent() (percent float64, found bool) {
	groups := l.match(percentPattern, 2)
	if groups == nil {
		return 0, false
	}
	return toNumber(groups[1]), true
}

// Pace reads a range such as 0.5-2; one number is a fixed pace.
func (l *Line) Pace() portfolio.Pace {
	if !l.need("pace") {
		return portfolio.Pace{}
	}
	groups := l.match(pacePattern, 3)
	if groups == nil {
		l.Fail(fault.New(fault.BadPace, l.typed(0, 1)))
		return portfolio.Pace{}
	}
	pace := portfolio.Pace{Min: toNumber(groups[1]), Max: toNumber(groups[1])}
	if groups[2] != "" {
		pace.Max = toNumber(groups[2])
	}
	if pace.Min == 0 || pace.Min > pace.Max {
		l.Fail(fault.New(fault.BadPace, groups[0]))
	}
	return pace
}

// Shift moves a date by calendar months, calendar weeks or working days.
type Shift struct {
	Months int `json:"months,omitempty"`
	Weeks  int `json:"weeks,omitempty"`
	Days   int `json:"days,omitempty"`
}

// From returns the shifted date.
func (s Shift) From(d portfolio.Date, calendar portfolio.Calendar) portfolio.Date {
	year, month, day := d.Time().AddDate(0, 0, 1-d.Time().Day()).AddDate(0, s.Months, 0).Date()
	d = min(portfolio.NewDate(year, month, day+d.Time().Day()-1), portfolio.NewDate(year, month+1, 0))
	p := portfolio.Portfolio{Calendar: calendar}
	return p.Workdays().Shift(d+portfolio.Date(7*s.Weeks), s.Days)
}

var spokenShift = pattern(decimal + ` ?` + unit + ` (later|earlier|sooner)`)

// Shift reads a shift such as +2w, -3d or 2 weeks later, if one comes next.
func (l *Line) Shift() (shift Shift, found bool) {
	groups := l.match(shiftPattern, 4)
	if groups == nil {
		if groups = l.match(spokenShift, 5); groups == nil {
			return Shift{}, false
		}
		groups = []string{groups[0], map[string]string{"later": "+", "earlier": "-", "sooner": "-"}[groups[3]], groups[1], groups[2]}
	}
	shift, err := newShift(groups[1], groups[2], groups[3], groups[0])
	l.Fail(err)
	return shift, true
}

func newShift(sign, amount, unit, typed string) (Shift, error) {
	count, err := whole(sign, toNumber(amount), typed)
	switch {
	case unit[0] == 'h':
		return Shift{}, fault.New(fault.BadShift, typed)
	case unit[0] == 'm':
		return Shift{Months: count}, err
	case unit[0] == 'w' && !strings.HasPrefix(unit, "work"):
		return Shift{Weeks: count}, err
	}
	return Shift{Days: count}, err
}

func whole(sign string, amount float64, typed string) (int, error) {
	switch {
	case amount > portfolio.MaxYears*366:
		return 0, fault.New(fault.FarDate, typed)
	case amount != math.Trunc(amount):
		return 0, fault.New(fault.BadShift, typed)
	case sign == "-":
		return -int(amount), nil
	}
	return int(amount), nil
}

// Lag reads what may follow a link's task, such as ss+2d, ff or -1d.
func (l *Line) Lag() (kind portfolio.LinkType, days int, found bool) {
	if l.Peek(0) == "" || l.Peek(1) == "=" {
		return "", 0, false
	}
	groups := l.match(lagPattern, 4)
	if groups == nil {
		return "", 0, false
	}
	days, err := whole(groups[2], l.workingDays(toNumber(groups[3]), groups[4]), groups[0])
	l.Fail(err)
	return portfolio.LinkType(strings.ToUpper(groups[1])), days, true
}
