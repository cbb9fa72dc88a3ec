package figure

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"planbot/templates/chart/internal/canvas"
)

const ellipsis = "…"

// pen fits text of one style into a width.
type pen struct {
	fonts *canvas.Fonts
	style canvas.Style
}

func (p pen) width(text string) float64 { return p.fonts.Width(text, p.style) }

// fitting returns how many of the first letters fit.
func (p pen) fitting(letters []rune, width float64) int {
	count := within(p.fonts.Advances(string(letters), p.style), width)
	for count > 0 && p.width(string(letters[:count])) > width { // a letter can be wider at the end
		count--
	}
	return count
}

// within returns how many of the advances add up to no more than width.
func within(advances []float64, width float64) int {
	for i, advance := range advances {
		if width -= advance; width < 0 {
			return i
		}
	}
	return len(advances)
}

// cut drops the end of text, if it must.
func (p pen) cut(text string, width float64) string {
	if p.width(text) <= width {
		return text
	}
	letters := []rune(text)
	kept := string(letters[:p.fitting(letters, width-p.width(ellipsis))])
	return strings.TrimRight(kept, " ,:;-–") + ellipsis
}

// wrap returns the first line of text, broken at a space if one is near its end.
func (p pen) wrap(text string, width float64) (line, rest string) {
	if p.width(text) <= width {
		return text, ""
	}
	letters := []rune(text)
	end := p.fitting(letters, width)
	if start := wordStart(letters, end, end/2); start > 0 {
		end = start
	}
	return strings.TrimSpace(string(letters[:end])), strings.TrimSpace(string(letters[end:]))
}

// twoLines wraps a label. If it is too long for that, the second line skips ahead
// to keep in sight the letter at telling, which sets it apart from one that begins alike.
func (p pen) twoLines(text string, telling int, firstWidth, secondWidth float64) (first, second string) {
	const shownAfter, longestWord = 3, 12
	first, second = p.wrap(text, firstWidth)
	if p.width(second) <= secondWidth {
		return first, second
	}
	rest := []rune(second)
	telling -= utf8.RuneCountInString(text) - len(rest)
	end := min(telling+shownAfter, len(rest))
	if end <= 0 || p.width(string(rest[:end])+ellipsis) <= secondWidth {
		return first, p.cut(second, secondWidth)
	}
	backwards := p.fonts.Advances(string(rest[:end]), p.style)
	slices.Reverse(backwards)
	start := end - within(backwards, secondWidth-2*p.width(ellipsis))
	if space := slices.Index(rest[start:max(start, telling)], ' '); 0 <= space && space < longestWord {
		start += space + 1
	}
	return first, p.cut(ellipsis+string(rest[start:]), secondWidth)
}

// wordStart steps back from a letter to the start of its word, if that is within reach.
func wordStart(letters []rune, at, reach int) int {
	for start := at; start > 0 && at-start <= reach; start-- {
		if before := letters[start-1]; unicode.IsSpace(before) || before == '-' || before == '_' {
			return start
		}
	}
	return at
}

// tellingLetters returns, for each label, the first letter in which it differs from all others.
func tellingLetters(labels []string) []int {
	letters := make([][]rune, len(labels))
	for i, label := range labels {
		letters[i] = []rune(label)
	}
	telling := make([]int, len(labels))
	for i, one := range letters {
		for _, other := range letters {
			shared := 0
			for shared < min(len(one), len(other)) && one[shared] == other[shared] {
				shared++
			}
			if !slices.Equal(one, other) {
				telling[i] = max(telling[i], shared)
			}
		}
	}
	return telling
}
