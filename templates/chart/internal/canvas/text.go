package canvas

import (
	"math"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
)

// Align says which part of a text stands at the given point.
type Align float64

// The alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

// Text draws one line with the middle of its capitals at the height of at, and
// returns its width.
func (c *Canvas) Text(fonts *Fonts, text string, style Style, at Point, align Align) float64 {
	const capitalHeight = 0.73
	runs := fonts.shape(text, style)
	width, size := widthOf(runs), float64(style.Size)
	pen := Point{at.X - width*float64(align), math.Round(at.Y + size*capitalHeight/2)}
	if len(runs) == 0 || !c.begin(Box{pen.X - size/2, pen.Y - size*1.2, pen.X + width + size/2, pen.Y + size/2}) {
		return width
	}
	for _, run := range runs {
		scale := size / float64(run.Face.Upem())
		for _, glyph := range run.Glyphs {
			if outline, found := run.Face.GlyphDataOutline(glyph.GlyphID); found {
				c.trace(outline, Point{pen.X + pixels(glyph.XOffset), pen.Y - pixels(glyph.YOffset)}, scale)
			}
			pen.X += pixels(glyph.Advance)
		}
	}
	c.fill(style.Ink, nil)
	return width
}

func (c *Canvas) trace(outline font.GlyphOutline, origin Point, scale float64) {
	for _, segment := range outline.Segments {
		var points [3]Point
		for i, p := range segment.Args {
			points[i] = Point{origin.X + float64(p.X)*scale, origin.Y - float64(p.Y)*scale}
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			c.moveTo(points[0])
		case opentype.SegmentOpLineTo:
			c.lineTo(points[0])
		case opentype.SegmentOpQuadTo:
			x1, y1 := c.local(points[0])
			x2, y2 := c.local(points[1])
			c.raster.QuadTo(x1, y1, x2, y2)
		case opentype.SegmentOpCubeTo:
			c.curveTo(points[0], points[1], points[2])
		}
	}
}
