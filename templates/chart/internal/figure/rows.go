package figure

import "planbot/templates/chart/internal/canvas"

// A figure of at most this many rows gives each the page's whole width.
const (
	maxRoomyBarRows    = 12
	maxRoomyColumnRows = 8
)

const textGap = 18

func (p *page) rows() {
	labels := make([]string, len(p.Rows))
	for i, row := range p.Rows {
		labels[i] = p.fonts.Drawable(row.Label)
	}
	const barHeight, columnHeight, denseBarHeight, denseColumnHeight = 56, 150, 44, 66
	switch columns := p.Shows(Limit); {
	case columns && len(p.Rows) <= maxRoomyColumnRows:
		p.roomyRows(labels, columnHeight)
	case columns:
		p.denseRows(labels, denseColumnHeight)
	case len(p.Rows) <= maxRoomyBarRows:
		p.roomyRows(labels, barHeight)
	default:
		p.denseRows(labels, denseBarHeight)
	}
}

// roomyRows puts each row's texts above its marks.
func (p *page) roomyRows(labels []string, height float64) {
	a := newAxis(p.From, p.To, margin, pageRight)
	telling := tellingLetters(labels)
	p.scale(a, p.Flags)
	p.rect(box(a.left, p.bottom, a.right, p.bottom+2), 0, gridGrey)
	p.grid(a, p.bottom-8, p.bottom)
	p.bottom += 8
	for i, row := range p.Rows {
		p.bottom += 12
		p.heading(row, labels[i], telling[i])
		p.bottom += 5
		track := box(a.left, p.bottom, a.right, p.bottom+height)
		p.rect(track, 10, trackGrey)
		p.marks(row, a, track, height)
		p.bottom += height + 6
	}
	if len(p.Rows) > 3 {
		p.scale(a, nil)
	}
}

// heading takes a second line for a long label, and shows the detail if room is left.
func (p *page) heading(row Row, label string, telling int) {
	const size, wordGap, leastDetail = 29, 9, 150
	labelPen := pen{p.fonts, canvas.Style{Size: 32, Bold: true, Ink: ink}}
	detailPen := pen{p.fonts, canvas.Style{Size: size, Ink: mutedInk}}
	valuePen, verdictPen := pen{p.fonts, canvas.Style{Size: size, Ink: ink}}, pen{p.fonts, row.Tone.style(size)}
	valueRight := pageRight - spaced(verdictPen.width(row.Verdict), textGap)
	leadRight := valueRight - spaced(valuePen.width(row.Value), wordGap)
	room := leadRight - detailPen.width(row.Lead) - textGap - margin

	if labelPen.width(label) > room {
		var first string
		first, label = labelPen.twoLines(label, telling, pageRight-margin, room)
		p.text(first, labelPen.style, margin, p.take(lineHeight(labelPen.style)), canvas.Left)
	}
	y := p.take(lineHeight(labelPen.style))
	p.text(label, labelPen.style, margin, y, canvas.Left)
	used, detail := spaced(labelPen.width(label), textGap), p.fonts.Drawable(row.Detail)
	if room-used >= min(leastDetail, detailPen.width(detail)) {
		p.text(detailPen.cut(detail, room-used), detailPen.style, margin+used, y+1, canvas.Left)
	}
	p.text(row.Lead, detailPen.style, leadRight, y+1, canvas.Right)
	p.text(row.Value, valuePen.style, valueRight, y+1, canvas.Right)
	p.text(row.Verdict, verdictPen.style, pageRight, y+1, canvas.Right)
}

// spaced returns the room that a text takes with a gap beside it: none if it is empty.
func spaced(width, gap float64) float64 {
	if width == 0 {
		return 0
	}
	return width + gap
}

// denseRows is a table: label, marks, value and verdict.
func (p *page) denseRows(labels []string, marksHeight float64) {
	const size, widestLabel, overhang, twoLineHeight, halfLine = 26, 320, 14, 66, 14
	labelPen := pen{p.fonts, canvas.Style{Size: size, Ink: ink}}
	var labelWidth, valueWidth, verdictWidth float64
	for i, row := range p.Rows {
		labelWidth = max(labelWidth, min(labelPen.width(labels[i]), widestLabel))
		valueWidth = max(valueWidth, labelPen.width(row.Value))
		verdictWidth = max(verdictWidth, p.fonts.Width(row.Verdict, row.Tone.style(size)))
	}
	valueRight := pageRight - spaced(verdictWidth, textGap)
	a := newAxis(p.From, p.To, margin+labelWidth+textGap, valueRight-spaced(valueWidth, textGap))
	telling := tellingLetters(labels)
	p.scale(a, p.Flags)
	for i, row := range p.Rows {
		first, second := labelPen.twoLines(labels[i], telling[i], labelWidth, labelWidth)
		height, rise := marksHeight, 0.0
		if second != "" {
			height, rise = twoLineHeight, halfLine
		}
		track := box(a.left, p.bottom, a.right, p.bottom+height)
		if i%2 == 0 {
			p.rect(box(margin-overhang, track.Top, pageRight+overhang, track.Bottom), 0, trackGrey)
		}
		p.marks(row, a, track, marksHeight)
		y := p.take(height)
		p.text(first, labelPen.style, margin, y-rise, canvas.Left)
		p.text(second, labelPen.style, margin, y+rise, canvas.Left)
		p.text(row.Value, labelPen.style, valueRight, y, canvas.Right)
		p.text(row.Verdict, row.Tone.style(size), pageRight, y, canvas.Right)
	}
	p.bottom += 4
	p.scale(a, nil)
}

// marks draws a row's marks, of the given height, in the middle of its track.
func (p *page) marks(row Row, a axis, track canvas.Box, height float64) {
	p.grid(a, track.Top, track.Bottom)
	inset := (track.Height() - height) / 2
	lane := box(track.Left, track.Top+inset, track.Right, track.Bottom-inset)
	if row.shows(Limit) {
		p.columns(row.Marks, a, lane)
	} else {
		p.bars(row, a, lane)
	}
	p.flagLines(a, track.Top, track.Bottom)
}
