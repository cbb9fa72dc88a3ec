package templates

import (
	"reflect"
	"testing"

	"planbot/planner/portfolio"
)

func TestMarkup(t *testing.T) {
	got := parseMarkup(`
		*Late:* ask <@U1>
		+ in <#C1>, ` + "`why a`" + `
		-> Done | done a
		> small
		| a | b
		| 1 |
		=>! Go | replan
		---
		more`)
	want := Message{
		Body: []Block{
			{Kind: Paragraph, Buttons: []Button{{Label: "Done", Command: "done a"}}, Lines: []Line{
				{{"Late:", Bold}, {" ask ", Plain}, {"U1", Person}, {" in ", Plain}, {"C1", Channel}, {", ", Plain}, {"why a", Code}}}},
			{Kind: Aside, Lines: []Line{{{"small", Plain}}}},
			{Kind: Table, Rows: [][]string{{"a", "b"}, {"1", ""}}},
		},
		Details: []Block{{Kind: Paragraph, Lines: []Line{{{"more", Plain}}}}},
		Buttons: []Button{{Label: "Go", Command: "replan", Primary: true}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestValuesStayText(t *testing.T) {
	for _, text := range []string{"*a*", "`a`", "<!channel>", "<@U1>", "| a | b", "=> Go | undo", "-> Go | undo", "---", "> a", "+a", "~", `A\`} {
		got := Voice{}.Render("problem", portfolio.Problem{Reason: text})
		if want := (Message{Body: []Block{{Kind: Paragraph, Lines: []Line{{{text + ".", Plain}}}}}}); !reflect.DeepEqual(got, want) {
			t.Errorf("%q became %+v", text, got)
		}
	}
	if got := (Voice{}).Text("problem", portfolio.Problem{Reason: "A\n=> b | c\x1b[2J"}); got != "A => b | c [2J." {
		t.Errorf("control characters came through: %q", got)
	}
}

func TestNumbers(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", 1e-9: "0", 0.033: "0.033", 1.5: "1.5", 1.256: "1.26", 10: "10", 12.34: "12.3", 99.99: "100", 1234567: "1,234,567", -20000: "-20,000",
	} {
		if got := number(value); got != want {
			t.Errorf("%v: got %s, want %s", value, got, want)
		}
	}
}

func TestTerminalAlignsWideCharacters(t *testing.T) {
	got := Terminal(Message{Body: []Block{{Kind: Table, Rows: [][]string{{"name", "x"}, {"日本語", "y"}, {"🔴 a", "z"}}}}})
	if want := "name    x\n日本語  y\n🔴 a    z\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
