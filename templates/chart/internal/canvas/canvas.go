// Package canvas draws smooth shapes and text into a PNG of at most 256 colours,
// which takes a quarter of the memory of a full-colour one and encodes far faster.
package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"

	"golang.org/x/image/vector"
)

// Color is 0xRRGGBB.
type Color uint32

func (c Color) rgba() color.RGBA {
	return color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xff}
}

// Point is a place in pixels, from the top left.
type Point struct{ X, Y float64 }

// Box is an upright rectangle.
type Box struct{ Left, Top, Right, Bottom float64 }

// Width returns the box's width.
func (b Box) Width() float64 { return b.Right - b.Left }

// Height returns the box's height.
func (b Box) Height() float64 { return b.Bottom - b.Top }

// Middle returns the box's centre.
func (b Box) Middle() Point { return Point{(b.Left + b.Right) / 2, (b.Top + b.Bottom) / 2} }

// shades is the number of steps in which an edge goes from one colour to another.
const shades = 10

const paletteSize = 256

// Canvas is a picture being drawn.
type Canvas struct {
	image   *image.Paletted
	indexes map[color.RGBA]uint8
	// blends holds, for an ink over a palette entry at a shade, the resulting entry plus 1.
	blends map[Color]*[paletteSize][shades + 1]uint16

	raster vector.Rasterizer
	area   image.Rectangle
	mask   []uint8
}

// New returns a canvas filled with the first of the inks, which all stay exact
// however many blends of them crowd the palette.
func New(width, height int, inks []Color) *Canvas {
	c := &Canvas{
		image:   image.NewPaletted(image.Rect(0, 0, width, height), nil),
		indexes: map[color.RGBA]uint8{},
		blends:  map[Color]*[paletteSize][shades + 1]uint16{},
	}
	for _, ink := range inks {
		c.index(ink.rgba())
	}
	return c
}

// PNG encodes the picture.
func (c *Canvas) PNG() ([]byte, error) {
	var file bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, c.image)
	return file.Bytes(), err
}

func (c *Canvas) index(exact color.RGBA) uint8 {
	index, known := c.indexes[exact]
	if known {
		return index
	}
	if len(c.image.Palette) < paletteSize {
		c.image.Palette = append(c.image.Palette, exact)
	}
	index = uint8(c.image.Palette.Index(exact))
	c.indexes[exact] = index
	return index
}

func (c *Canvas) blend(under uint8, ink Color, shade int) uint8 {
	below, above := c.image.Palette[under].(color.RGBA), ink.rgba()
	mix := func(a, b uint8) uint8 { return uint8((int(a)*(shades-shade) + int(b)*shade) / shades) }
	return c.index(color.RGBA{R: mix(below.R, above.R), G: mix(below.G, above.G), B: mix(below.B, above.B), A: 0xff})
}

// begin starts a path that shows only within bounds, and reports whether any of it can.
func (c *Canvas) begin(bounds Box) bool {
	c.area = image.Rectangle{
		Min: image.Pt(int(math.Floor(bounds.Left)), int(math.Floor(bounds.Top))),
		Max: image.Pt(int(math.Ceil(bounds.Right)), int(math.Ceil(bounds.Bottom))),
	}.Intersect(c.image.Rect)
	c.raster.Reset(c.area.Dx(), c.area.Dy())
	c.raster.DrawOp = draw.Src
	return !c.area.Empty()
}

func (c *Canvas) local(p Point) (x, y float32) {
	return float32(p.X - float64(c.area.Min.X)), float32(p.Y - float64(c.area.Min.Y))
}

func (c *Canvas) moveTo(p Point) {
	c.raster.ClosePath()
	c.raster.MoveTo(c.local(p))
}

func (c *Canvas) lineTo(p Point) { c.raster.LineTo(c.local(p)) }

func (c *Canvas) curveTo(first, second, end Point) {
	x1, y1 := c.local(first)
	x2, y2 := c.local(second)
	x3, y3 := c.local(end)
	c.raster.CubeTo(x1, y1, x2, y2, x3, y3)
}

// fill paints the path. A pattern, if given, scales its cover at each pixel.
func (c *Canvas) fill(ink Color, pattern func(x, y int) float64) {
	c.raster.ClosePath()
	width, height := c.area.Dx(), c.area.Dy()
	if cap(c.mask) < width*height {
		c.mask = make([]uint8, width*height)
	}
	mask := &image.Alpha{Pix: c.mask[:width*height], Stride: width, Rect: image.Rect(0, 0, width, height)}
	c.raster.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	blends := c.blends[ink]
	if blends == nil {
		blends = new([paletteSize][shades + 1]uint16)
		c.blends[ink] = blends
	}
	for y := range height {
		pixels := c.image.Pix[c.image.PixOffset(c.area.Min.X, c.area.Min.Y+y):]
		for x, cover := range mask.Pix[y*width : (y+1)*width] {
			if pattern != nil {
				cover = uint8(float64(cover) * pattern(c.area.Min.X+x, c.area.Min.Y+y))
			}
			shade := (int(cover)*shades + 0x7f) / 0xff
			if shade == 0 {
				continue
			}
			known := &blends[pixels[x]][shade]
			if *known == 0 {
				*known = uint16(c.blend(pixels[x], ink, shade)) + 1
			}
			pixels[x] = uint8(*known - 1)
		}
	}
}
