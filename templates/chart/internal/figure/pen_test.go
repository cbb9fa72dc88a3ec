package figure

import (
	"fmt"
	"strings"
	"testing"

	"planbot/planner/portfolio"
	"planbot/templates/chart/internal/canvas"
)

func newPen(t *testing.T) pen {
	fonts, err := canvas.NewFonts(nil)
	if err != nil {
		t.Fatal(err)
	}
	return pen{fonts, smallStyle}
}

func TestLongLabelsFitAndStayApart(t *testing.T) {
	const width = 320
	p, filler := newPen(t), strings.Repeat("платформа ", 4)
	for _, pattern := range []string{
		"%d " + filler + filler, filler + "%d " + filler, filler + filler + "%d",
		strings.Repeat("W", 97) + "%d", strings.Repeat("i", 200) + "%d" + strings.Repeat("W", 50), "a b %d",
	} {
		var labels []string
		for i := range 60 {
			labels = append(labels, fmt.Sprintf(pattern, i))
		}
		shown := map[string]bool{}
		for i, telling := range tellingLetters(labels) {
			first, second := p.twoLines(labels[i], telling, width, width)
			if p.width(first) > width || p.width(second) > width || shown[first+second] {
				t.Fatalf("%q becomes %q and %q", labels[i], first, second)
			}
			if lost := len(first+second) < len(labels[i])-1; lost && !strings.Contains(first+second, ellipsis) {
				t.Errorf("%q is cut without a sign: %q and %q", labels[i], first, second)
			}
			shown[first+second] = true
		}
	}
}

func TestTicksSuitTheLengthOfTheCalendar(t *testing.T) {
	from := portfolio.NewDate(2026, 12, 20)
	for days, want := range map[portfolio.Date]string{
		5: "20 Dec, 21 Dec, 22 Dec, 23 Dec, 24 Dec", 30: "21 Dec, 28 Dec, 4 Jan, 11 Jan, 18 Jan", 150: "Jan, Feb, Mar, Apr, May",
		730: "2027, Apr, Jul, Oct, 2028, Apr, Jul, Oct", 7300: "2028, 2030, 2032, 2034, 2036, 2038, 2040, 2042, 2044, 2046",
	} {
		var labels []string
		for _, tick := range newAxis(from, from+days, margin, pageRight).ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, ", "); got != want {
			t.Errorf("%d days: %s", days, got)
		}
	}
}
