package canvas

import "math"

// Rect fills a box, with corners of the given radius. Its edges fall on whole
// pixels, to stay sharp.
func (c *Canvas) Rect(box Box, radius float64, ink Color) {
	if c.outline(box, radius) {
		c.fill(ink, nil)
	}
}

// Stripes draws rising diagonal lines within what Rect would fill.
func (c *Canvas) Stripes(box Box, radius float64, ink Color) {
	stripe := [...]float64{0.5, 1, 1, 1, 0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0}
	if c.outline(box, radius) {
		c.fill(ink, func(x, y int) float64 { return stripe[(x+y)%len(stripe)] })
	}
}

// Dot fills a circle.
func (c *Canvas) Dot(centre Point, radius float64, ink Color) {
	x, y := math.Round(centre.X), math.Round(centre.Y)
	c.Rect(Box{x - radius, y - radius, x + radius, y + radius}, radius, ink)
}

// Polygon fills the shape with these corners.
func (c *Canvas) Polygon(ink Color, first Point, others ...Point) {
	bounds := Box{first.X, first.Y, first.X, first.Y}
	for _, p := range others {
		bounds = Box{min(bounds.Left, p.X), min(bounds.Top, p.Y), max(bounds.Right, p.X), max(bounds.Bottom, p.Y)}
	}
	if !c.begin(bounds) {
		return
	}
	c.moveTo(first)
	for _, p := range others {
		c.lineTo(p)
	}
	c.fill(ink, nil)
}

func (c *Canvas) outline(box Box, radius float64) bool {
	// A quarter circle as a cubic curve has its handles this far from the corner.
	const handle = 0.4477
	left, top, right, bottom := math.Round(box.Left), math.Round(box.Top), math.Round(box.Right), math.Round(box.Bottom)
	if !c.begin(Box{left, top, right, bottom}) {
		return false
	}
	r := min(radius, (right-left)/2, (bottom-top)/2)
	h := r * handle
	c.moveTo(Point{left + r, top})
	c.lineTo(Point{right - r, top})
	c.curveTo(Point{right - h, top}, Point{right, top + h}, Point{right, top + r})
	c.lineTo(Point{right, bottom - r})
	c.curveTo(Point{right, bottom - h}, Point{right - h, bottom}, Point{right - r, bottom})
	c.lineTo(Point{left + r, bottom})
	c.curveTo(Point{left + h, bottom}, Point{left, bottom - h}, Point{left, bottom - r})
	c.lineTo(Point{left, top + r})
	c.curveTo(Point{left, top + h}, Point{left + h, top}, Point{left + r, top})
	return true
}
