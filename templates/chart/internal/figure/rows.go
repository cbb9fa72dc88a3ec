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
	const barHeight, ghostRoom, columnHeight = 52, 12, 150
	const denseBarHeight, denseColumnHeight = 44, 64
	switch columns := p.Shows(Limit); {
	case columns && len(p.Rows) <= maxRoomyColumnRows:
		p.roomyRows(labels, columnHeight)
	case columns:
		p.denseRows(labels, denseColumnHeight)
	case len(p.Rows) > maxRoomyBarRows:
		p.denseRows(labels, denseBarHeight)
	case p.Shows(Ghost):
		p.roomyRows(labels, barHeight+ghostRoom)
	default:
		p.roomyRows(labels, barHeight)
	}
}

// roomyRows puts each row's texts above its marks.
func (p *page) roomyRows(labels []string, height float64) {
	a := newAxis(p.From, p.To, margin, pageRight)
	telling := tellingLetters(labels)
	p.todayFlag(a)
	p.tickLabels(a)
	for i, row := range p.Rows {
		p.bottom += 10
		p.heading(row, labels[i], telling[i])
		p.bottom += 4
		track := box(a.left, p.bottom, a.right, p.bottom+height)
		p.rect(track, 10, trackGrey)
		p.grid(a, track.Top, track.Bottom)
		p.marks(row, a, track)
		p.bottom += height + 8
	}
	if len(p.Rows) > 3 {
		p.tickLabels(a)
	}
}

// heading takes a second line for a long label.
func (p *page) heading(row Row, label string, telling int) {
	const size, widestDetail, wrapLoss = 29, 330, 140
	labelPen := pen{p.fonts, canvas.Style{Size: 32, Bold: true, Ink: ink}}
	detailPen := pen{p.fonts, canvas.Style{Size: size, Ink: mutedInk}}
	texts := []struct {
		text  string
		style canvas.Style
	}{
		{row.Verdict, row.Tone.style(size)},
		{row.Value, canvas.Style{Size: size, Ink: ink}},
		{detailPen.cut(p.fonts.Drawable(row.Detail), widestDetail), detailPen.style},
	}
	room := float64(pageRight - margin)
	for _, t := range texts {
		if t.text != "" {
			room -= p.fonts.Width(t.text, t.style) + textGap
		}
	}
	if labelPen.width(label) > room {
		var first string
		first, label = labelPen.wrap(labelPen.shorten(label, telling, pageRight-margin+room-wrapLoss), pageRight-margin)
		p.text(first, labelPen.style, margin, p.take(lineHeight(labelPen.style)), canvas.Left)
	}
	x, y := float64(pageRight), p.take(lineHeight(labelPen.style))
	p.text(labelPen.cut(label, room), labelPen.style, margin, y, canvas.Left)
	for _, t := range texts {
		if t.text != "" {
			p.text(t.text, t.style, x, y, canvas.Right)
			x -= p.fonts.Width(t.text, t.style) + textGap
		}
	}
}

// denseRows is a table: label, marks, value and verdict.
func (p *page) denseRows(labels []string, height float64) {
	const size, widestLabel, overhang = 26, 340, 14
	labelPen := pen{p.fonts, canvas.Style{Size: size, Ink: ink}}
	var labelWidth, valueWidth, verdictWidth float64
	for i, row := range p.Rows {
		labelWidth = max(labelWidth, min(labelPen.width(labels[i]), widestLabel))
		valueWidth = max(valueWidth, labelPen.width(row.Value))
		verdictWidth = max(verdictWidth, p.fonts.Width(row.Verdict, row.Tone.style(size)))
	}
	valueRight := pageRight - verdictWidth - min(verdictWidth, textGap)
	a := newAxis(p.From, p.To, margin+labelWidth+textGap, valueRight-valueWidth-min(valueWidth, textGap))
	telling := tellingLetters(labels)
	p.todayFlag(a)
	p.tickLabels(a)
	for i, row := range p.Rows {
		track := box(a.left, p.bottom, a.right, p.bottom+height)
		if i%2 == 0 {
			p.rect(box(margin-overhang, track.Top, pageRight+overhang, track.Bottom), 0, trackGrey)
		}
		p.grid(a, track.Top, track.Bottom)
		p.marks(row, a, track)
		y := p.take(height)
		p.text(labelPen.shorten(labels[i], telling[i], labelWidth), labelPen.style, margin, y, canvas.Left)
		p.text(row.Value, labelPen.style, valueRight, y, canvas.Right)
		p.text(row.Verdict, row.Tone.style(size), pageRight, y, canvas.Right)
	}
	p.tickLabels(a)
}

func (p *page) marks(row Row, a axis, track canvas.Box) {
	p.todayLine(a, track.Top, track.Bottom)
	if len(row.Marks) > 0 && row.Marks[0].Kind.isColumn() {
		p.columns(row.Marks, a, track)
		return
	}
	p.bars(row.Marks, a, track)
}
