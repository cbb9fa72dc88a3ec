package chat

import (
	"slices"
	"time"

	"planbot/planner/portfolio"
	"planbot/store"
)

func (c *call) settings() (Reply, error) {
	return c.reply("settings", struct {
		*portfolio.Portfolio
		store.Board
		NextRun  time.Time
		Borrowed bool
	}{c.portfolio, c.board, c.nextRun(c.board.Settings), c.Channel != c.board.ID}), nil
}

func (c *call) criteria() (Reply, error) { return c.reply("criteria", c.portfolio.Criterion), nil }

func (c *call) resources() (Reply, error) {
	type row struct {
		portfolio.Resource
		InHand float64
	}
	var rows []row
	current := c.asItIs().Current()
	for i, r := range c.portfolio.Resources {
		r.Changes = slices.DeleteFunc(slices.Clone(r.Changes), func(change portfolio.Change) bool {
			return !change.To.IsZero() && change.To < c.today
		})
		rows = append(rows, row{r, current.Resources[i].Capacity})
	}
	return c.reply("resources", rows), nil
}
