package figure

import (
	"fmt"

	"planbot/templates/chart/internal/canvas"
)

// page is a figure on its way to a picture. Laying out finds the height, and
// collects the strokes for a canvas of that height.
type page struct {
	*Figure
	fonts *canvas.Fonts
	// bottom is how far down the page is filled.
	bottom  float64
	strokes []func(*canvas.Canvas)
}

// PNG draws the figure under a title.
func (f *Figure) PNG(fonts *canvas.Fonts, title string) ([]byte, error) {
	if len(f.Rows) > MaxRows {
		return nil, fmt.Errorf("a picture holds %d rows, not %d", MaxRows, len(f.Rows))
	}
	p := &page{Figure: f, fonts: fonts, bottom: margin - 4}
	p.paragraph(title, titleStyle, 2)
	p.bottom += 2
	p.paragraph(f.Subtitle, subtitleStyle, 2)
	if len(f.Rows) > 0 && f.From < f.To {
		p.bottom += 24
		p.rows()
		p.legend()
	}
	for _, footnote := range f.Footnotes {
		p.bottom += 12
		p.paragraph(footnote, smallStyle, 3)
	}
	picture := canvas.New(pageWidth, int(p.bottom)+margin-8, inks)
	for _, stroke := range p.strokes {
		stroke(picture)
	}
	return picture.PNG()
}

func (p *page) draw(stroke func(*canvas.Canvas)) { p.strokes = append(p.strokes, stroke) }

func (p *page) text(text string, style canvas.Style, x, y float64, align canvas.Align) {
	p.draw(func(c *canvas.Canvas) { c.Text(p.fonts, text, style, canvas.Point{X: x, Y: y}, align) })
}

func (p *page) rect(area canvas.Box, radius float64, fill canvas.Color) {
	p.draw(func(c *canvas.Canvas) { c.Rect(area, radius, fill) })
}

// take reserves the next strip of the page and returns its middle.
func (p *page) take(height float64) float64 {
	p.bottom += height
	return p.bottom - height/2
}

func (p *page) paragraph(text string, style canvas.Style, maxLines int) {
	pen := pen{p.fonts, style}
	for rest := p.fonts.Drawable(text); rest != "" && maxLines > 0; maxLines-- {
		var line string
		if maxLines == 1 {
			line = pen.cut(rest, pageRight-margin)
		} else {
			line, rest = pen.wrap(rest, pageRight-margin)
		}
		p.text(line, style, margin, p.take(lineHeight(style)), canvas.Left)
	}
}

func (p *page) legend() {
	const sampleGap, keyGap, height = 10, 30, 44
	p.bottom += 14
	x, y := float64(pageWidth), 0.0
	for _, key := range p.Legend {
		width := sampleWidth(key.Kind) + sampleGap + p.fonts.Width(key.Label, smallStyle)
		if x+width > pageRight {
			x, y = margin, p.take(height)
		}
		sample := box(x, y-11, x+sampleWidth(key.Kind), y+11)
		p.draw(func(c *canvas.Canvas) { drawSample(c, key.Kind, sample) })
		p.text(key.Label, smallStyle, sample.Right+sampleGap, y, canvas.Left)
		x += width + keyGap
	}
}

func box(left, top, right, bottom float64) canvas.Box {
	return canvas.Box{Left: left, Top: top, Right: right, Bottom: bottom}
}

func point(x, y float64) canvas.Point { return canvas.Point{X: x, Y: y} }
