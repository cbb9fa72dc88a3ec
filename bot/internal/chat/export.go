package chat

import (
	"encoding/json"

	"planbot/bot/internal/fault"
	"planbot/planner"
	"planbot/planner/exchange"
	"planbot/planner/portfolio"
)

func (c *call) export(arguments string) (Reply, error) {
	line := c.read(arguments)
	line.Take("as", "to")
	format := exchange.XLSX
	if !line.Take("excel") {
		format = exchange.Format(line.Choice("json", "csv", "xlsx", "xml", "ics"))
	}
	if err := line.End(); err != nil {
		return Reply{}, err
	}
	if len(c.portfolio.Projects)+len(c.portfolio.Resources) == 0 {
		return Reply{}, fault.New(fault.EmptyBoard, "")
	}
	var view struct {
		Format     exchange.Format
		Files      []string
		NotCarried []string
		Planned    bool
		Waiting    int
	}
	view.Format, view.Planned, view.Waiting = format, c.published != nil, c.board.Pending
	var plan *planner.Solved
	if c.published != nil {
		plan = &c.published.Solved
	}
	options := exchange.WriteOptions{Board: c.board.ID, Now: c.now}
	content, notCarried, err := exchange.Write(format, c.asItIs().Current(), plan, options)
	if err != nil {
		return Reply{}, err
	}
	files := []File{{Name: "board." + string(format), Content: content}}
	if format == exchange.JSON && plan != nil {
		more, err := planFiles(plan.Portfolio, plan.Plan)
		if err != nil {
			return Reply{}, err
		}
		files = append(files, more...)
	}
	for _, file := range files {
		view.Files = append(view.Files, file.Name)
	}
	view.NotCarried = notCarried
	reply := c.reply("exported", view)
	reply.Files = files
	return reply, nil
}

// planFiles are the published plan and exactly what was solved for it.
func planFiles(p *portfolio.Portfolio, plan *planner.Plan) ([]File, error) {
	solved, _, err := exchange.Write(exchange.JSON, p, nil, exchange.WriteOptions{})
	if err != nil {
		return nil, err
	}
	planned, err := json.MarshalIndent(plan, "", "  ")
	return []File{{Name: "plan.json", Content: append(planned, '\n')}, {Name: "portfolio.json", Content: solved}}, err
}
