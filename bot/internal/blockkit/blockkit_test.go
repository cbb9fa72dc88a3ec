package blockkit

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"planbot/bot/internal/fakeslack"
	"planbot/templates"
)

func names(id string) string { return "name of " + id }

func paragraph(spans ...templates.Span) templates.Block {
	return templates.Block{Kind: templates.Paragraph, Lines: []templates.Line{spans}}
}

func read(t *testing.T, page Page) fakeslack.Content {
	t.Helper()
	encoded, err := json.Marshal(page.Rich(names).Blocks)
	if err != nil {
		t.Fatal(err)
	}
	content, err := fakeslack.ReadBlocks(encoded)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestUsersTextStaysText(t *testing.T) {
	const hostile = "<!channel> @here <@U9> <https://x.example|click> *b* `c` &amp;"
	line := []templates.Line{{{Text: hostile}}}
	page := Paginate(templates.Message{
		Body: []templates.Block{
			{Kind: templates.Paragraph, Lines: line}, {Kind: templates.Aside, Lines: line},
			{Kind: templates.Table, Rows: [][]string{{"project"}, {hostile}}},
			paragraph(templates.Span{Text: "!channel", Style: templates.Mention}),
		},
		Buttons: []templates.Button{{Label: hostile, Command: "why " + hostile}},
	})[0]
	if content := read(t, page); len(content.Notifies) > 0 || strings.Count(content.Text, hostile) != 3 {
		t.Errorf("notifies %v in:\n%s", content.Notifies, content.Text)
	}
	for _, text := range []string{page.Rich(names).Text, page.Plain(names, "/plan").Text} {
		if strings.ContainsAny(text, "<>") || strings.Contains(text, "@here") || !strings.Contains(text, "&amp;amp;") {
			t.Errorf("top-level text is live: %s", text)
		}
	}
}

func TestOnlyAMentionNotifies(t *testing.T) {
	for _, kind := range []templates.BlockKind{templates.Paragraph, templates.Aside} {
		block := paragraph(templates.Span{Text: "U1", Style: templates.Person}, templates.Span{Text: " told "},
			templates.Span{Text: "U2", Style: templates.Mention}, templates.Span{Text: " in "}, templates.Span{Text: "C1", Style: templates.Channel})
		block.Kind = kind
		page := Paginate(templates.Message{Body: []templates.Block{block}})[0]
		if content := read(t, page); content.Text != "name of U1 told @U2 in #C1" || !slices.Equal(content.Notifies, []string{"U2"}) {
			t.Errorf("%s: %q notifies %v", kind, content.Text, content.Notifies)
		}
		if plain := page.Plain(names, "/plan").Text; plain != "name of U1 told <@U2> in <#C1>" {
			t.Errorf("%s as plain text: %q", kind, plain)
		}
	}
}

func TestTablesFitAPhone(t *testing.T) {
	for want, rows := range map[string][][]string{
		"week    load\n4 Jan   3.5\n11 Jan  4": {{"week", "load"}, {"4 Jan", "3.5"}, {"11 Jan", "4"}},
		"• 🔴 zeus  ends Thu 18 Feb · deadline 12 Feb, 4 d late": {
			{"project", "ends", "moved", "deadline"}, {"🔴 zeus", "Thu 18 Feb", "–", "12 Feb, 4 d late"},
		},
		"• 計画  ends 4 Jan": {{"project", "ends"}, {"計画", "4 Jan"}},
	} {
		if got := read(t, Paginate(templates.Message{Body: []templates.Block{{Kind: templates.Table, Rows: rows}}})[0]).Text; got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

// randomBlocks counts in marks the § that it scatters.
func randomBlocks(r *rand.Rand, marks, buttons *int) (blocks []templates.Block) {
	text := func() string {
		var text strings.Builder
		for range r.IntN([]int{2, 10, 60, 60, 4000}[r.IntN(5)]) {
			text.WriteString([]string{"§", "word ", "😀", "&", "<!here>", " ", "• "}[r.IntN(7)])
		}
		*marks += strings.Count(text.String(), "§")
		return text.String()
	}
	styles := []templates.Style{templates.Plain, templates.Bold, templates.Code, templates.Mention}
	for range r.IntN([]int{3, 3, 70}[r.IntN(3)]) {
		block := templates.Block{Kind: []templates.BlockKind{templates.Paragraph, templates.Aside, templates.Table}[r.IntN(3)]}
		block.Rows = [][]string{{"a", "b"}}
		for range r.IntN(3) {
			if block.Kind == templates.Table {
				block.Rows = append(block.Rows, []string{text(), text(), text()})
			} else {
				block.Lines = append(block.Lines, templates.Line{{Text: text(), Style: styles[r.IntN(4)]}, {Text: "U1", Style: templates.Person}, {Text: text()}})
			}
		}
		for range r.IntN([]int{1, 3, 40}[r.IntN(3)]) {
			*buttons++
			block.Buttons = append(block.Buttons, templates.Button{Label: strings.Repeat("😀", 1+r.IntN(90)), Command: strings.Repeat("c", r.IntN(300))})
		}
		blocks = append(blocks, block)
	}
	return blocks
}

func TestAnyMessageFitsAndLosesNothing(t *testing.T) {
	for seed := range uint64(60) {
		r, marks, buttons := rand.New(rand.NewPCG(seed, 0)), 0, 1
		message := templates.Message{
			Body: randomBlocks(r, &marks, &buttons), Details: randomBlocks(r, &marks, &buttons),
			Buttons: []templates.Button{{Label: "Replan", Command: "replan"}},
		}
		for i, page := range Paginate(message) {
			page = page.With([]templates.Block{paragraph(templates.Span{Text: strings.Repeat("note ", 100)})})
			page.More = &templates.Button{Label: "Show more", Command: "1 id"}
			content := read(t, page)
			marks, buttons = marks-strings.Count(content.Text, "§"), buttons-(len(content.Buttons)-1)
			if i == 0 && !slices.ContainsFunc(content.Buttons, func(b fakeslack.Button) bool { return b.Value == "replan" }) {
				t.Errorf("seed %d: the message's button is not on its first page", seed)
			}
			if plain := page.Plain(names, "/plan").Text; length(plain) > 40000 {
				t.Errorf("seed %d: plain text of %d characters", seed, length(plain))
			}
		}
		if marks != 0 || buttons != 0 {
			t.Errorf("seed %d: %d marks and %d buttons lost", seed, marks, buttons)
		}
	}
}

func TestClipKeepsBothEnds(t *testing.T) {
	if got := Clip(strings.Repeat("😀", 50)+"42", 75); length(got) > 75 || !strings.HasPrefix(got, "😀") || !strings.HasSuffix(got, "42") {
		t.Errorf("%q has %d units", got, length(got))
	}
}

func TestSuggestionsFitAnAcknowledgement(t *testing.T) {
	for label, least := range map[string]int{"short": 100, strings.Repeat("<", 100): 30} {
		var choices []templates.Choice
		for i := range 500 {
			choices = append(choices, templates.Choice{Label: label, Value: fmt.Sprint(i)})
		}
		options := Suggestions(choices)
		encoded, err := json.Marshal(options)
		if err != nil || len(encoded) > 20000 || len(options) < least || len(options) > 100 {
			t.Errorf("%d options in %d bytes, error %v", len(options), len(encoded), err)
		}
	}
}
