// Package templates holds every sentence and picture that users see. It turns
// typed data into a Message, which Slack and the terminal each lay out.
package templates

import "planbot/templates/chart"

// Message is one reply or post. Its text carries no markup, so what users typed
// stays text wherever it is shown. Posts wait in the outbox in this JSON form.
type Message struct {
	// Body leads with the conclusion; its first line is also the notification.
	Body []Block `json:"body"`
	// Details go into a post's thread, or behind "Show more" in a private reply.
	Details []Block  `json:"details,omitempty"`
	Buttons []Button `json:"buttons,omitempty"`
	// Charts follow the message, which is complete without them.
	Charts []chart.Chart `json:"charts,omitempty"`
}

// BlockKind says how a block is laid out.
type BlockKind string

// The kinds of block.
const (
	Paragraph BlockKind = "paragraph"
	// Aside is small print.
	Aside BlockKind = "aside"
	Table BlockKind = "table"
)

// Block is some lines of text, or a table.
type Block struct {
	Kind  BlockKind `json:"kind"`
	Lines []Line    `json:"lines,omitempty"`
	// Rows are a table's cells, the header first.
	Rows [][]string `json:"rows,omitempty"`
	// Buttons stand right under the block.
	Buttons []Button `json:"buttons,omitempty"`
}

// Line is one line of text.
type Line []Span

// Style says how a span is shown.
type Style string

// The styles. The text of a Person, Mention or Channel span is an id.
const (
	Plain Style = ""
	Bold  Style = "bold"
	Code  Style = "code"
	// Person names someone without notifying them.
	Person Style = "person"
	// Mention names someone and notifies them.
	Mention Style = "mention"
	Channel Style = "channel"
)

// Span is text in one style.
type Span struct {
	Text  string `json:"text"`
	Style Style  `json:"style,omitempty"`
}

// Button runs Command as if whoever pressed it had typed it in that channel,
// so a button can do nothing that its presser may not.
type Button struct {
	Label   string `json:"label"`
	Command string `json:"command"`
	Primary bool   `json:"primary,omitempty"`
}
