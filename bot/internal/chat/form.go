package chat

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"planbot/bot/internal/edit"
	"planbot/bot/internal/fault"
	"planbot/bot/internal/words"
	"planbot/templates"
)

// form gathers the parts of a command. A submission is turned into that command
// and run as if typed, so a form can neither do more nor behave otherwise.
type form struct {
	needs access
	// fields lists the inputs; argument is what the opening button knew already.
	fields  func(c *call, argument string) ([]templates.Field, error)
	compose func(v values, argument string) string
	// main takes the error when something is missing.
	main string
}

// values are a submission's, by field.
type values map[string]string

// part returns the field's value between two pieces of a command, or "" if it is empty.
func (v values) part(before, field, after string) string {
	if v[field] == "" {
		return ""
	}
	return before + v[field] + after
}

// OpensForm reports, without reading the board, whether Handle will answer with a form.
func (e *Engine) OpensForm(text string) bool {
	verb, rest := e.splitCommand(text)
	command := e.find(verb)
	return command != nil && (command.form && rest == "" || command.name == "form")
}

func (c *call) namedForm(arguments string) (Reply, error) {
	return c.openForm(words.Verb(arguments))
}

func (c *call) findForm(name string) (form, error) {
	f, found := forms()[name]
	if !found {
		return f, c.unknownCommand(name)
	}
	c.command = cmp.Or(c.find(name), c.find("import"))
	c.needs = f.needs
	return f, c.open()
}

// openForm takes its words from the template "form NAME": a title and a button,
// then a row for each field with its label, hint and placeholder, and for each choice.
func (c *call) openForm(name, argument string) (Reply, error) {
	f, err := c.findForm(name)
	if err != nil {
		return Reply{}, err
	}
	fields, err := f.fields(c, argument)
	if err != nil {
		return Reply{}, err
	}
	blocks := c.voice().Render("form "+name, nil).Body
	wording := map[string][]string{}
	for _, row := range blocks[0].Rows {
		wording[row[0]] = append(row[1:], "", "")
	}
	for i := range fields {
		field := &fields[i]
		if row := wording[field.Name]; row != nil {
			field.Label, field.Hint, field.Placeholder = row[0], row[1], row[2]
		}
		for j, choice := range field.Choices {
			if row := wording[field.Name+"="+choice.Value]; row != nil {
				field.Choices[j].Label = row[0]
			}
		}
	}
	if name == "columns" {
		name += " " + argument
	}
	return Reply{Form: &templates.Form{Name: name, Title: wording["form"][0], Submit: wording["form"][1], Intro: blocks[1:], Fields: fields}}, nil
}

// filled is a submission that has been read, with menu entries as quoted names.
type filled struct {
	form
	name, argument string
	values         values
	order          []string
}

func (c *call) fill(submission Submission) (f filled, field string, err error) {
	f.name, f.argument = words.Verb(submission.Form)
	if f.form, err = c.findForm(f.name); err != nil {
		return f, f.main, err
	}
	fields, err := f.fields(c, f.argument)
	if err != nil {
		return f, f.main, err
	}
	f.values = values{}
	for _, field := range fields {
		value := strings.TrimSpace(submission.Values[field.Name])
		if menu := c.menu(f.name, field.Name); menu != nil && value != "" {
			if value, err = menu.chosen(value); err != nil {
				return f, field.Name, err
			}
		}
		// A column that was left as it stood is no correction.
		if field.Kind == templates.CheckField && value != "true" || f.name == "columns" && value == field.Initial {
			value = ""
		}
		f.values[field.Name], f.order = value, append(f.order, field.Name)
	}
	return f, "", nil
}

// CheckForm returns a submission's errors by field. It neither solves nor saves.
func (e *Engine) CheckForm(ctx context.Context, request Request, submission Submission) map[string]string {
	c := e.newCall(ctx, request)
	errs := map[string]error{}
	if err := recovered(func() error {
		f, field, err := c.fill(submission)
		if err != nil {
			errs[field] = err
		} else {
			errs = c.blame(f)
		}
		return nil
	}); err != nil {
		errs[""] = err
	}
	var worded map[string]string
	for field, err := range errs {
		// An error that belongs to no field is left for Submit to tell.
		if field != "" {
			if worded == nil {
				worded = map[string]string{}
			}
			message := c.explain(err)
			worded[field] = strings.ReplaceAll(strings.TrimSpace(templates.Terminal(templates.Message{Body: message.Body[:1]})), "\n", " ")
		}
	}
	return worded
}

// blame finds the fields at fault by trying the command with one more at a time.
func (c *call) blame(f filled) map[string]error {
	whole := c.dryRun(f, f.values)
	if whole == nil {
		return nil
	}
	errs, accepted, suspect := map[string]error{}, values{}, ""
	for i, field := range f.order {
		if f.values[field] == "" {
			continue
		}
		accepted[field] = f.values[field]
		err := c.dryRun(f, accepted)
		known, _ := errors.AsType[*fault.Error](err)
		switch {
		case err == nil:
			suspect = ""
		case known != nil && (known.Kind == fault.Missing || known.Kind == fault.BadProgress && known.Typed == ""):
			if i > 0 { // a later field may bring what is missing
				suspect = cmp.Or(suspect, field)
			}
		case i == 0:
			return map[string]error{field: err}
		default:
			errs[field] = err
			delete(accepted, field)
		}
	}
	if len(errs) == 0 {
		errs[cmp.Or(suspect, f.main)] = whole
	}
	return errs
}

func (c *call) dryRun(f filled, v values) (err error) {
	verb, rest := c.splitCommand(f.compose(v, f.argument))
	var edits []edit.Edit
	switch line := c.read(rest); verb {
	case "import":
		if f.name == "import" && v["file"] == "" && v["table"] == "" {
			return fault.New(fault.Missing, "file")
		}
		return nil
	case "whatif":
		edits, err = c.parseEdits(rest, true)
	case "fit":
		edits, err = []edit.Edit{edit.ParseWishes(line)}, line.End()
	default:
		edits, err = c.parseEdits(verb+" "+rest, false)
	}
	if err == nil {
		_, err = c.draft().Apply(edits...)
	}
	return err
}

// Submit runs the command that a form stands for.
func (e *Engine) Submit(ctx context.Context, request Request, submission Submission) Reply {
	c := e.newCall(ctx, request)
	return c.answer(func() (Reply, error) {
		f, _, err := c.fill(submission)
		if err == nil {
			err = c.dryRun(f, f.values)
		}
		if err != nil {
			return Reply{}, err
		}
		if table := submission.Values["table"]; c.Attachment == nil && table != "" {
			c.Attachment = &File{Content: []byte(table)}
		}
		c.parts = nil
		return c.dispatch(f.compose(f.values, f.argument))
	})
}
