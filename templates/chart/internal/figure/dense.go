package figure

import "planbot/templates/chart/internal/canvas"

// denseRows is a table: label, marks, value and verdict.
func (p *page) denseRows(labels []string, marksHeight float64) {
	const size, widestLabel, overhang, twoLineHeight, halfLine = 26, 320, 14, 66, 14
	labelPen := pen{p.fonts, canvas.Style{Size: size, Ink: ink}}
	var labelWidth, valueWidth, verdictWidth float64
	wrapped := 0
	for i, row := range p.Rows {
		if labelPen.width(labels[i]) > widestLabel {
			wrapped++
		}
		labelWidth = max(labelWidth, min(labelPen.width(labels[i]), widestLabel))
		valueWidth = max(valueWidth, labelPen.width(row.Value))
		verdictWidth = max(verdictWidth, p.fonts.Width(row.Verdict, row.Tone.style(size)))
	}
	valueRight := pageRight - spaced(verdictWidth, textGap)
	marksRight, valueRise := valueRight-spaced(valueWidth, textGap), 0.0
	if wrapped > len(labels)/2 && valueWidth > 0 && verdictWidth > 0 {
		// The rows are tall anyway, so value and verdict can share a column.
		valueRight, marksRight, valueRise = pageRight, pageRight-max(valueWidth, verdictWidth)-textGap, halfLine
	}
	a := newAxis(p.From, p.To, margin+labelWidth+textGap, marksRight)
	telling := tellingLetters(labels)
	p.scale(a, p.Flags)
	for i, row := range p.Rows {
		first, second := labelPen.twoLines(labels[i], telling[i], labelWidth, labelWidth)
		height, rise := marksHeight, 0.0
		if second != "" {
			rise = halfLine
		}
		if rise+valueRise > 0 {
			height = twoLineHeight
		}
		track := box(a.left, p.bottom, a.right, p.bottom+height)
		if i%2 == 0 {
			p.rect(box(margin-overhang, track.Top, pageRight+overhang, track.Bottom), 0, trackGrey)
		}
		p.marks(row, a, track, marksHeight)
		y := p.take(height)
		p.text(first, labelPen.style, margin, y-rise, canvas.Left)
		p.text(second, labelPen.style, margin, y+rise, canvas.Left)
		p.text(row.Value, labelPen.style, valueRight, y-valueRise, canvas.Right)
		p.text(row.Verdict, row.Tone.style(size), pageRight, y+valueRise, canvas.Right)
	}
	p.bottom += 6
	p.scale(a, nil)
}
