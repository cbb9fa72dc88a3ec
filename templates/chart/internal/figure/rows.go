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
	const barHeight, columnHeight, denseBarHeight, denseColumnHeight = 56, 100, 44, 66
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

// spaced returns the room that a text takes with a gap beside it: none if it is empty.
func spaced(width, gap float64) float64 {
	if width == 0 {
		return 0
	}
	return width + gap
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
