package blockkit

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/slack-go/slack"

	"planbot/templates"
)

// The action ids of buttons. They live on in old posts, so they never change.
const (
	// RunAction starts the id of a button whose value is a command.
	RunAction  = "run:"
	MoreAction = "more"
)

// Payload is the content of one Slack message.
type Payload struct {
	// Text is escaped. With blocks it is the notification, without them the message.
	Text   string
	Blocks []slack.Block
}

// Rich renders the page as blocks.
func (p Page) Rich(names Names) Payload {
	payload := Payload{Text: p.notification(names)}
	var row *slack.ActionBlock
	for _, block := range p.Blocks {
		switch {
		case len(block.Buttons) > 0:
			row = slack.NewActionBlock("")
			for _, b := range block.Buttons {
				// Numbered through the page, so that two buttons are never taken for one.
				id := RunAction + strconv.Itoa(len(payload.Blocks)) + "." + strconv.Itoa(len(row.Elements.ElementSet))
				row.Elements.ElementSet = append(row.Elements.ElementSet, button(id, b))
			}
			payload.Blocks = append(payload.Blocks, row)
		case block.Kind == templates.Aside && !slices.ContainsFunc(slices.Concat(block.Lines...), isLink):
			payload.Blocks, row = append(payload.Blocks, smallPrint(block, names)), nil
		default:
			payload.Blocks, row = append(payload.Blocks, richText(block, names)), nil
		}
	}
	if p.More != nil {
		if row == nil {
			row = slack.NewActionBlock("")
			payload.Blocks = append(payload.Blocks, row)
		}
		row.Elements.ElementSet = append(row.Elements.ElementSet, button(MoreAction, *p.More))
	}
	return payload
}

// Plain renders the page for when Slack refuses its blocks. Buttons become commands to type after slash.
func (p Page) Plain(names Names, slash string) Payload {
	var lines []string
	for _, block := range p.Blocks {
		for _, line := range block.Lines {
			lines = append(lines, markupLine(line, names))
		}
		for _, b := range block.Buttons {
			lines = append(lines, Escape(Clip(b.Label, maxButtonLabel)+" → "+slash+" "+b.Command))
		}
	}
	if p.More != nil || len(lines) == 0 {
		lines = append(lines, "…")
	}
	return Payload{Text: strings.Join(lines, "\n")}
}

func (p Page) notification(names Names) string {
	for _, block := range p.Blocks {
		if i := slices.IndexFunc(block.Lines, hasText); i >= 0 {
			return cmp.Or(markupLine(block.Lines[i], names), "…")
		}
	}
	return "…"
}

func button(id string, b templates.Button) slack.BlockElement {
	element := slack.NewButtonBlockElement(id, b.Command, plainText(b.Label, maxButtonLabel))
	if b.Primary {
		element.Style = slack.StylePrimary
	}
	return element
}

func smallPrint(block templates.Block, names Names) slack.Block {
	var text strings.Builder
	for _, line := range block.Lines {
		for _, span := range line {
			text.WriteString(shown(span, names))
		}
		text.WriteByte('\n')
	}
	return slack.NewContextBlock("", plainText(strings.TrimSpace(text.String()), blockCharacters))
}

func richText(block templates.Block, names Names) slack.Block {
	var elements []slack.RichTextSectionElement
	var run *slack.RichTextSectionTextElement // the last element, while it is unstyled text
	add := func(text string, style *slack.RichTextSectionTextStyle) {
		switch {
		case text == "":
		case style != nil:
			elements, run = append(elements, slack.NewRichTextSectionTextElement(text, style)), nil
		case run != nil:
			run.Text += text
		default:
			run = slack.NewRichTextSectionTextElement(text, nil)
			elements = append(elements, run)
		}
	}
	for i, line := range block.Lines {
		if i > 0 {
			add("\n", nil)
		}
		for _, span := range line {
			switch {
			case !isLink(span):
				add(shown(span, names), textStyles[span.Style])
			case span.Style == templates.Channel:
				elements, run = append(elements, slack.NewRichTextSectionChannelElement(span.Text, nil)), nil
			default:
				elements, run = append(elements, slack.NewRichTextSectionUserElement(span.Text, nil)), nil
			}
		}
	}
	if block.Kind == columns {
		return slack.NewRichTextBlock("", &slack.RichTextPreformatted{Type: slack.RTEPreformatted, Elements: elements})
	}
	return slack.NewRichTextBlock("", slack.NewRichTextSection(elements...))
}

var textStyles = map[templates.Style]*slack.RichTextSectionTextStyle{
	templates.Bold: {Bold: true},
	templates.Code: {Code: true},
}
