package blockkit

import (
	"strings"
	"unicode"

	"planbot/templates"
)

// phoneColumns is how many characters of fixed width fit across a phone.
const phoneColumns = 38

// columns is a block of aligned lines, made here from a narrow table.
const columns templates.BlockKind = "columns"

// unfold turns a table into lines: aligned if they fit a phone, and else one
// sentence a row, which wraps where columns would fall apart.
func unfold(table templates.Block) templates.Block {
	block := templates.Block{Kind: templates.Paragraph, Buttons: table.Buttons}
	if len(table.Rows) < 2 {
		return block
	}
	if widths, fits := columnWidths(table.Rows); fits {
		block.Kind = columns
		for _, row := range table.Rows {
			block.Lines = append(block.Lines, alignedRow(row, widths))
		}
		return block
	}
	for _, row := range table.Rows[1:] {
		block.Lines = append(block.Lines, labelledRow(table.Rows[0], row))
	}
	return block
}

// columnWidths does not fit text whose width depends on the font, such as emoji or Chinese.
func columnWidths(rows [][]string) (widths []int, fits bool) {
	for _, row := range rows {
		for i, cell := range row {
			if strings.ContainsFunc(cell, func(r rune) bool { return !hasFixedWidth(r) }) {
				return nil, false
			}
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], length(cell))
		}
	}
	total := 2 * (len(widths) - 1)
	for _, width := range widths {
		total += width
	}
	return widths, total <= phoneColumns
}

func hasFixedWidth(r rune) bool {
	const endOfCyrillic = 0x52f
	return r <= endOfCyrillic && unicode.IsPrint(r) && !unicode.IsMark(r) || strings.ContainsRune("–—−…", r)
}

func alignedRow(row []string, widths []int) templates.Line {
	var text strings.Builder
	for i, cell := range row {
		text.WriteString(cell + strings.Repeat(" ", widths[i]-length(cell)+2))
	}
	return templates.Line{{Text: strings.TrimRight(text.String(), " ")}}
}

// labelledRow sets the first cell under a header in bold, after any marks before it.
func labelledRow(header, row []string) templates.Line {
	var line templates.Line
	var facts []string
	named := false
	for i, cell := range row {
		label := ""
		if i < len(header) {
			label = header[i]
		}
		switch {
		case cell == "":
		case named:
			facts = append(facts, strings.TrimSpace(label+" "+cell))
		case label == "" && !strings.ContainsFunc(cell, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }):
			line = append(line, templates.Span{Text: cell + " "})
		default:
			line, named = append(line, templates.Span{Text: cell, Style: templates.Bold}), true
		}
	}
	if len(facts) > 0 {
		line = append(line, templates.Span{Text: "  " + strings.Join(facts, " · ")})
	}
	return line
}
