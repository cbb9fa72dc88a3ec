package chat

import (
	_ "embed"

	"planbot/bot/internal/edit"
	"planbot/bot/internal/fault"
)

// sample is the commands that make the sample board. Its dates count working
// days from today, so it tells the same story on any day.
//
//go:embed sample.txt
var sample string

// demo fills an empty board with the sample, as one change that undo takes back.
func (c *call) demo(arguments string) (Reply, error) {
	if err := c.read(arguments).End(); err != nil {
		return Reply{}, err
	}
	return c.exclusively(func() (Reply, error) {
		if len(c.portfolio.Projects)+len(c.portfolio.Resources) > 0 {
			return Reply{}, fault.New(fault.NotEmpty, "")
		}
		before, d := c.asItIs(), c.draft()

		today := c.today
		c.today = c.asItIs().Current().Workdays().Date(0)
		edits, err := c.parseEdits(sample, true)
		if c.today = today; err == nil {
			_, err = d.Apply(edits...)
		}
		if err != nil {
			return Reply{}, err
		}
		summary := edit.Edit{Import: &edit.Import{Sample: true, Projects: len(d.Portfolio.Projects), Tasks: d.Portfolio.TaskCount()}}
		view := editView{Entry: c.board.Revision + 1, Edits: []edit.Edit{summary}, Replan: true, PlanSerial: c.board.PlanSerial}
		return c.reply("edited", view), c.commit(change{draft: d, edits: view.Edits,
			undo: new(d.WayBack(before)), pending: c.board.Pending + 1})
	})
}
