package chat

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"planbot/bot/internal/edit"
	"planbot/bot/internal/fault"
	"planbot/bot/internal/words"
	"planbot/planner/exchange"
	"planbot/planner/portfolio"
	"planbot/store"
)

// uploadMark begins an upload in the store's scratch space, which also holds other things.
const uploadMark = "upload "

// upload is a file between its preview and its import, with the lead's corrections.
type upload struct {
	User     string                    `json:"user"`
	Name     string                    `json:"name,omitempty"`
	Project  string                    `json:"project,omitempty"`
	Sheet    string                    `json:"sheet,omitempty"`
	Columns  map[string]exchange.Field `json:"columns,omitempty"`
	Dates    exchange.DateOrder        `json:"dates,omitempty"`
	Encoding string                    `json:"encoding,omitempty"`
	content  []byte
}

// importFile previews an attachment or a pasted table, corrects a preview, or confirms one.
func (c *call) importFile(arguments string) (Reply, error) {
	file := upload{User: c.User}
	options, table, pasted := strings.Cut(strings.ReplaceAll(arguments, "```", "\n"), "\n")
	line := c.read(options)
	switch id := readID(line); {
	case c.Attachment != nil:
		file.Name, file.content, line = c.Attachment.Name, c.Attachment.Content, c.read(arguments)
	case pasted:
		if !strings.HasPrefix(options, "as ") && !strings.Contains(options, "=") && !strings.HasPrefix(options, "dates ") {
			line, table = c.read(""), options+"\n"+table
		}
		file.content = []byte(table)
	case id == 0:
		return Reply{}, fault.New(fault.NoFile, arguments)
	default:
		var err error
		if file, err = c.upload(strconv.FormatUint(id, 10)); err != nil {
			return Reply{}, err
		}
		if line.Take("confirm") {
			return c.confirmImport(file, line)
		}
	}
	if file.correct(line); line.End() != nil {
		return Reply{}, line.End()
	}
	return c.previewImport(file)
}

// correct reads [COLUMN=FIELD] [as NAME] [dates dmy] [encoding NAME].
func (u *upload) correct(l *words.Line) {
	var fields []string
	for _, field := range exchange.Fields() {
		fields = append(fields, string(field))
	}
	for l.Left() > 0 {
		switch {
		case l.Peek(1) == "=":
			if u.Columns == nil {
				u.Columns = map[string]exchange.Field{}
			}
			column := l.Name("column")
			l.Take("=")
			u.Columns[column] = exchange.Field(l.Choice(fields...))
		case l.Take("as"):
			u.Project = l.Name("project")
		case l.Take("sheet"):
			u.Sheet = l.Name("name")
		case l.Take("dates"):
			u.Dates = exchange.DateOrder(l.Choice("dmy", "mdy"))
		case l.Take("encoding"):
			u.Encoding = l.Name("name")
		case !l.Take(","):
			l.Fail(l.End("confirm", "as", "dates", "sheet", "encoding"))
		}
	}
}

func (c *call) readUpload(file upload) (*exchange.Import, error) {
	// A project is named after its file, less the extension; so a dot in a typed name stays.
	name := cmp.Or(when(file.Project != "", file.Project+".txt"), file.Name)
	return exchange.Read(file.content, exchange.Options{Name: name, Sheet: file.Sheet, Today: c.today, Columns: file.Columns, Encoding: file.Encoding,
		Dates: cmp.Or(file.Dates, exchange.DateOrder(c.board.Settings.DateOrder))})
}

func (c *call) keep(file upload) (id string, err error) {
	header, err := json.Marshal(file)
	if err != nil {
		return "", err
	}
	err = c.update(func(tx *store.Tx) error {
		id, err = tx.Keep(c.Channel, slices.Concat([]byte(uploadMark), header, []byte("\n"), file.content), c.now)
		return err
	})
	return id, err
}

func (c *call) upload(id string) (file upload, err error) {
	var kept []byte
	err = c.config.Store.View(func(tx *store.Tx) error {
		kept, _, err = tx.Kept(c.Channel, id)
		return err
	})
	kept, marked := bytes.CutPrefix(kept, []byte(uploadMark))
	header, content, _ := bytes.Cut(kept, []byte("\n"))
	if err == nil && (!marked || json.Unmarshal(header, &file) != nil || file.User != c.User) {
		err = fault.New(fault.OldImport, "")
	}
	file.content = content
	return file, err
}

func (c *call) previewImport(file upload) (Reply, error) {
	view := struct {
		*exchange.Import
		ID, Name string
		Used     []exchange.Column
		Projects []string
		Changes  []exchange.Note
		Problem  *portfolio.Problem
	}{Name: file.Name}
	var err error
	if view.Import, err = c.readUpload(file); err != nil {
		if view.Problem, _ = errors.AsType[*portfolio.Problem](err); view.Problem == nil {
			return Reply{}, err
		}
		// What may be a table is kept, so that a correction can follow without another upload.
		if err = nil; len(file.content) <= exchange.MaxFileSize && bytes.IndexAny(bytes.TrimSpace(file.content), "{[<") != 0 {
			view.ID, err = c.keep(file)
		}
		reply := c.reply("import failed", view)
		reply.Failed = true
		return reply, err
	}
	applied, err := c.draft().Apply(edit.Edit{Import: &edit.Import{Read: view.Import}})
	if err != nil {
		return Reply{}, err
	}
	view.Changes = applied[0].Import.Notes
	for _, column := range view.Columns {
		if column.Field != exchange.Ignore {
			view.Used = append(view.Used, column)
		}
	}
	for _, project := range view.Portfolio.Projects {
		view.Projects = append(view.Projects, project.Name)
	}
	view.ID, err = c.keep(file)
	return c.reply("import preview", view), err
}

func (c *call) confirmImport(file upload, rest *words.Line) (Reply, error) {
	read, err := c.readUpload(file)
	if err := cmp.Or(rest.End(), err); err != nil {
		return Reply{}, err
	}
	return c.exclusively(func() (Reply, error) {
		return c.applyEdits([]edit.Edit{{Import: &edit.Import{File: file.Name, Read: read}}}, nil)
	})
}
