package figure

import (
	"time"

	"planbot/planner/portfolio"
	"planbot/templates/chart/internal/canvas"
)

// axis spreads the calendar over a width.
type axis struct {
	from, to    portfolio.Date
	left, right float64
	ticks       []tick
}

type tick struct {
	date  portfolio.Date
	label string
}

// step is a distance between ticks: in days or, without them, in months.
type step struct{ days, months int }

var steps = []step{{days: 1}, {days: 2}, {days: 7}, {days: 14}, {months: 1}, {months: 2}, {months: 3}, {months: 6}, {months: 12}, {months: 24}, {months: 60}, {months: 120}, {months: 600}}

func newAxis(from, to portfolio.Date, left, right float64) axis {
	const roomForDay, roomForMonth, daysInMonth = 116, 84, 30
	a := axis{from: from, to: to, left: left, right: right}
	dayWidth := (right - left) / float64(to-from)
	for _, s := range steps {
		if float64(s.days)*dayWidth >= roomForDay || float64(s.months*daysInMonth)*dayWidth >= roomForMonth {
			a.ticks = s.ticks(from, to)
			break
		}
	}
	return a
}

func (s step) ticks(from, to portfolio.Date) []tick {
	var ticks []tick
	if s.days > 0 {
		for date := from; date < to; date++ {
			if (len(ticks) == 0 && (s.days < 7 || date.Weekday() == time.Monday)) || len(ticks) > 0 && int(date-ticks[len(ticks)-1].date) == s.days {
				ticks = append(ticks, tick{date, date.Time().Format("2 Jan")})
			}
		}
		return ticks
	}
	year := from.Time().Year()
	for month := year * 12 / s.months * s.months; ; month += s.months {
		date := portfolio.NewDate(month/12, time.Month(month%12+1), 1)
		layout := "Jan"
		if month%12 == 0 {
			layout = "2006"
		}
		if date >= to {
			return ticks
		}
		if date >= from {
			ticks = append(ticks, tick{date, date.Time().Format(layout)})
		}
	}
}

// x returns where a day starts, kept within the axis.
func (a axis) x(date portfolio.Date) float64 {
	return a.left + float64(min(max(date, a.from), a.to)-a.from)/float64(a.to-a.from)*(a.right-a.left)
}

func (p *page) tickLabels(a axis) {
	const gap = 12
	y, free := p.take(40), 0.0
	for _, t := range a.ticks {
		width := p.fonts.Width(t.label, smallStyle)
		left := max(a.x(t.date)-width/2, margin/2)
		if left >= free && left+width <= pageWidth-margin/2 {
			p.text(t.label, smallStyle, left, y, canvas.Left)
			free = left + width + gap
		}
	}
}

func (p *page) showsToday() bool { return p.From <= p.Today && p.Today < p.To }

// todayFlag names the line that track draws through every row.
func (p *page) todayFlag(a axis) {
	const height, padding, tip = 38, 14, 9
	if !p.showsToday() {
		return
	}
	x, y := a.x(p.Today), p.take(height)
	width := p.fonts.Width(p.TodayLabel, todayStyle) + 2*padding
	left := min(max(x-width/2, margin), pageRight-width)
	p.rect(box(left, y-height/2, left+width, y+height/2), 10, ink)
	p.draw(func(c *canvas.Canvas) {
		c.Polygon(ink, point(x-tip, y+height/2), point(x+tip, y+height/2), point(x, y+height/2+tip))
	})
	p.text(p.TodayLabel, todayStyle, left+padding, y, canvas.Left)
	p.bottom += tip + 2
}

// grid draws the ticks through a strip.
func (p *page) grid(a axis, top, bottom float64) {
	for _, t := range a.ticks {
		if x := a.x(t.date); x > a.left+8 && x < a.right-8 {
			p.rect(box(x-1, top, x+1, bottom), 0, gridGrey)
		}
	}
}

func (p *page) todayLine(a axis, top, bottom float64) {
	if p.showsToday() {
		p.rect(box(a.x(p.Today)-2, top, a.x(p.Today)+1, bottom), 0, ink)
	}
}
