package chat

import (
	"maps"
	"slices"
	"strings"

	"planbot/bot/internal/fault"
	"planbot/planner/exchange"
	"planbot/templates"
)

// columnsShown is how many of a table's columns the form to correct them offers.
const columnsShown = 60

func forms() map[string]form {
	return map[string]form{
		"add": {needs: mayEdit, main: "tasks", compose: composeAdd, fields: fixed(
			field("name", templates.TextField), optional("priority", templates.TextField), optional("due", templates.DateField),
			optional("hard", templates.CheckField), optional("from", templates.DateField), optional("owner", templates.PersonField),
			optional("tasks", templates.LinesField))},
		"deadline": {needs: mayEdit, main: "date", fields: deadlineFields, compose: func(v values, _ string) string {
			if v["firmness"] == "none" {
				return "deadline " + v["project"] + " none"
			}
			return "deadline " + v["project"] + " " + v["date"] + " " + v["firmness"]
		}},
		"priority": {needs: mayEdit, main: "priority", fields: priorityFields, compose: func(v values, _ string) string {
			return "priority " + v["project"] + " " + quoted(v["priority"])
		}},
		"progress": {needs: mayEdit, main: "left", fields: progressFields, compose: composeProgress},
		"whatif":   {needs: mayTry, main: "edits", fields: whatIfFields, compose: composeWhatIf},
		"fit": {needs: mayTry, main: "wishes", compose: func(v values, _ string) string { return "fit " + v["wishes"] },
			fields: func(_ *call, wishes string) ([]templates.Field, error) {
				return []templates.Field{{Name: "wishes", Kind: templates.LinesField, Optional: true, Initial: wishes}}, nil
			}},
		"import": {needs: mayEdit, main: "table",
			compose: func(v values, _ string) string { return "import" + when(v["name"] != "", " as "+quoted(v["name"])) },
			fields:  fixed(optional("file", templates.FileField), optional("table", templates.LinesField), optional("name", templates.TextField))},
		"columns": {needs: mayEdit, fields: columnFields, compose: composeColumns},
	}
}

func field(name string, kind templates.FieldKind) templates.Field {
	return templates.Field{Name: name, Kind: kind}
}

func optional(name string, kind templates.FieldKind) templates.Field {
	return templates.Field{Name: name, Kind: kind, Optional: true}
}

func choice(name string, isOptional bool, options ...string) templates.Field {
	f := templates.Field{Name: name, Kind: templates.ChoiceField, Optional: isOptional}
	for _, option := range options {
		f.Choices = append(f.Choices, templates.Choice{Label: option, Value: option})
	}
	return f
}

func fixed(fields ...templates.Field) func(*call, string) ([]templates.Field, error) {
	return func(*call, string) ([]templates.Field, error) { return fields, nil }
}

// quoted keeps what was typed in one box from reading as several parts of a command.
func quoted(value string) string { return when(value != "", templates.Quote(value)) }

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func composeAdd(v values, _ string) string {
	return "add " + quoted(v["name"]) + when(v["priority"] != "", " priority "+quoted(v["priority"])) + v.part(" due ", "due", "") +
		when(v["hard"] != "", " hard") + v.part(" from ", "from", "") + v.part(" owner <@", "owner", ">") + v.part("\n", "tasks", "")
}

func deadlineFields(c *call, project string) ([]templates.Field, error) {
	projects, err := c.menuField("deadline", "project", project)
	return []templates.Field{projects, optional("date", templates.DateField), choice("firmness", true, "soft", "hard", "none")}, err
}

func priorityFields(c *call, project string) ([]templates.Field, error) {
	projects, err := c.menuField("priority", "project", project)
	return []templates.Field{projects, field("priority", templates.TextField)}, err
}

func progressFields(c *call, task string) ([]templates.Field, error) {
	tasks, err := c.menuField("progress", "task", task)
	state := choice("state", false, "started", "done", "paused", "not started")
	state.Initial = "started"
	return []templates.Field{tasks, state, optional("left", templates.TextField), optional("on", templates.DateField)}, err
}

func composeProgress(v values, _ string) string {
	left := strings.TrimSuffix(strings.ReplaceAll(v["left"], ";", ""), "left")
	switch {
	case left == "" || strings.HasSuffix(left, "%"):
	case strings.Trim(left, "0123456789.,") == "":
		left += "d left"
	default:
		left += " left"
	}
	return "progress " + v["task"] + " " + v["state"] + " " + left + v.part(" on ", "on", "")
}

func whatIfFields(c *call, project string) (fields []templates.Field, _ error) {
	if projects, err := c.menuField("whatif", "project", project); err == nil {
		projects.Optional = true
		fields = append(fields, projects, optional("deadline", templates.DateField), optional("priority", templates.TextField))
	}
	if teams, err := c.menuField("whatif", "team", ""); err == nil {
		teams.Optional = true
		fields = append(fields, teams, optional("size", templates.TextField))
	}
	return append(fields, optional("edits", templates.LinesField)), nil
}

func composeWhatIf(v values, _ string) string {
	project, team := v["project"], v["team"]
	if project == "" {
		project = `""`
	}
	if team == "" {
		team = `""`
	}
	size := v["size"]
	if strings.Trim(size, "+0123456789.,") != "" {
		size = quoted(size)
	}
	return "whatif " + v.part("deadline "+project+" ", "deadline", ";") + when(v["priority"] != "", "priority "+project+" "+quoted(v["priority"])+";") +
		when(size != "", "team "+team+" "+size+";") + v["edits"] + ";"
}

func columnFields(c *call, id string) (fields []templates.Field, _ error) {
	file, err := c.upload(id)
	if err != nil {
		return nil, err
	}
	read, err := c.readUpload(file)
	if err != nil {
		return nil, err
	}
	if len(read.Columns) == 0 {
		return nil, fault.New(fault.OldImport, "")
	}
	var options []string
	for _, option := range exchange.Fields() {
		options = append(options, string(option))
	}
	// A wide export keeps the columns that were read, and as many others as fit.
	room := columnsShown - len(slices.DeleteFunc(slices.Clone(read.Columns), func(c exchange.Column) bool { return c.Field == exchange.Ignore }))
	for _, column := range read.Columns {
		if column.Field == exchange.Ignore {
			if room--; room < 0 {
				continue
			}
		}
		f := choice(column.Letter, true, options...)
		f.Initial, f.Label, f.Hint = string(column.Field), c.voice().Text("column label", column), c.voice().Text("column hint", column)
		fields = append(fields, f)
	}
	fields, _ = split(fields, columnsShown)
	return append(fields, choice("dates", true, "dmy", "mdy")), nil
}

func composeColumns(v values, id string) string {
	command := "import " + id + v.part(" dates ", "dates", "")
	for _, letter := range slices.Sorted(maps.Keys(v)) {
		if letter != "dates" {
			command += when(v[letter] != "", " "+letter+"="+quoted(v[letter]))
		}
	}
	return command
}
