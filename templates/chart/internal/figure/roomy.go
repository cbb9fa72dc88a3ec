package figure

import "planbot/templates/chart/internal/canvas"

// roomyRows puts each row's texts above its marks.
func (p *page) roomyRows(labels []string, height float64) {
	const overloadRoom = 80
	a := newAxis(p.From, p.To, margin, pageRight)
	telling := tellingLetters(labels)
	rule := p.bottom + scaleHeight + flagTip
	p.rect(box(a.left, rule, a.right, rule+2), 0, gridGrey)
	p.grid(a, rule-flagTip, rule)
	p.scale(a, p.Flags)
	for i, row := range p.Rows {
		p.bottom += 18
		p.heading(row, labels[i], telling[i])
		p.bottom += 6
		track := box(a.left, p.bottom, a.right, p.bottom+height)
		if row.shows(Over) {
			track.Bottom += overloadRoom
		}
		p.rect(track, 10, trackGrey)
		p.marks(row, a, track, track.Height())
		p.bottom = track.Bottom + 4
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
