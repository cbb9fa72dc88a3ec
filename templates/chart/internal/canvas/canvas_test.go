package canvas

import (
	"slices"
	"testing"
)

const white, black, red Color = 0xFFFFFF, 0x000000, 0xFF0000

func TestShapesHaveExactInsidesAndSmoothEdges(t *testing.T) {
	c := New(40, 40, []Color{white, black})
	c.Rect(Box{-10, 10, 30, 90}, 10, black) // partly off the canvas
	c.Rect(Box{50, 50, 60, 60}, 0, black)
	if c.image.At(15, 10) != black.rgba() || c.image.At(15, 9) != white.rgba() || c.image.At(29, 10) != white.rgba() {
		t.Error("the edge or the corner is in the wrong place")
	}
	if greys := len(c.image.Palette) - 2; greys < 3 {
		t.Errorf("the corner has %d shades", greys)
	}
}

func TestAnInkStaysExactWhenThePaletteIsFull(t *testing.T) {
	c := New(40, 40, []Color{white, red})
	for ink := range Color(400) {
		c.Dot(Point{20, 20}, 15, ink*41)
	}
	c.Rect(Box{0, 0, 40, 40}, 0, red)
	if _, err := c.PNG(); err != nil || len(c.image.Palette) != paletteSize || c.image.At(20, 20) != red.rgba() {
		t.Errorf("%d colours, %v in the middle, %v", len(c.image.Palette), c.image.At(20, 20), err)
	}
}

func TestRightToLeftWordsAndTheirNumbersAreReversed(t *testing.T) {
	fonts, err := NewFonts(nil)
	if err != nil {
		t.Fatal(err)
	}
	var order []int
	for _, run := range fonts.shape("a אב 12 גד b", Style{Size: 20}) {
		for _, glyph := range run.Glyphs {
			order = append(order, glyph.TextIndex())
		}
	}
	if want := []int{0, 1, 9, 8, 7, 5, 6, 4, 3, 2, 10, 11}; !slices.Equal(order, want) {
		t.Errorf("letters stand in the order %v", order)
	}
}

func TestTextIsDrawnAsTyped(t *testing.T) {
	fonts, err := NewFonts(nil)
	if err != nil {
		t.Fatal(err)
	}
	if glyphs := fonts.shape("->", Style{Size: 20})[0].Glyphs; len(glyphs) != 2 {
		t.Errorf("%d glyphs", len(glyphs))
	}
}
