package templates

import (
	"embed"
	"strings"
	"text/template"
	"text/template/parse"

	"planbot/planner/portfolio"
)

//go:embed *.tmpl
var files embed.FS

var wording = load()

// Voice is what wording depends on besides its data.
type Voice struct {
	// Slash is the name that the command is installed under; "/plan" if empty.
	Slash string
	// Today decides which dates need their year; if zero, all do.
	Today portfolio.Date
}

// Render fills the named template, whose markup is described in markup.go. The
// templates are part of the program, so a wrong name or wrong data panics.
func (v Voice) Render(name string, data any) Message {
	var text strings.Builder
	if err := template.Must(wording.Clone()).Funcs(v.functions()).ExecuteTemplate(&text, name, data); err != nil {
		panic(err)
	}
	return parseMarkup(text.String())
}

// Text fills the named template and returns its lines without any style.
func (v Voice) Text(name string, data any) string {
	var lines []string
	for _, block := range v.Render(name, data).Body {
		for _, line := range block.Lines {
			lines = append(lines, line.plain())
		}
	}
	return strings.Join(lines, "\n")
}

// load parses the templates, and makes every value that they print pass through
// escape, so that no template can forget to.
func load() *template.Template {
	all := template.Must(template.New("").Funcs(Voice{}.functions()).ParseFS(files, "*.tmpl"))
	for _, one := range all.Templates() {
		if one.Tree != nil {
			escapeActions(one.Root)
		}
	}
	return all
}

func escapeActions(list *parse.ListNode) {
	if list == nil {
		return
	}
	for _, node := range list.Nodes {
		var branch parse.BranchNode
		switch node := node.(type) {
		case *parse.ActionNode:
			if len(node.Pipe.Decl) == 0 {
				node.Pipe.Cmds = append(node.Pipe.Cmds,
					&parse.CommandNode{NodeType: parse.NodeCommand, Args: []parse.Node{parse.NewIdentifier("escape")}})
			}
		case *parse.IfNode:
			branch = node.BranchNode
		case *parse.RangeNode:
			branch = node.BranchNode
		case *parse.WithNode:
			branch = node.BranchNode
		}
		escapeActions(branch.List)
		escapeActions(branch.ElseList)
	}
}
