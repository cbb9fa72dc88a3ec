package chat

import (
	"context"
	"slices"

	"planbot/planner/portfolio"
	"planbot/store"
	"planbot/templates"
)

// boardsShown is how many boards the home page lists.
const boardsShown = 20

type homeBoard struct {
	// Channel is one that the viewer is in, which need not be the board's own.
	Channel   string
	Planned   portfolio.Date
	Standings []templates.Standing
	Late      int
	AtRisk    list[templates.Standing]
	Pending   int
}

// Home lists the boards of the channels that the user is in.
func (e *Engine) Home(ctx context.Context, request Request) templates.Message {
	c := e.newCall(ctx, request)
	return *c.answer(c.home).Message
}

func (c *call) home() (Reply, error) {
	c.Key = ""
	var boards []store.Board
	if err := c.config.Store.View(func(tx *store.Tx) (err error) {
		boards, err = tx.Boards()
		return err
	}); err != nil {
		return Reply{}, err
	}
	var view struct {
		Boards   []homeBoard
		Unlisted int
	}
	for _, board := range boards {
		channel, err := c.wayInto(board)
		switch {
		case err != nil:
			return Reply{}, err
		case channel == "":
		case len(view.Boards) == boardsShown:
			view.Unlisted++
		default:
			row, inUse, err := c.homeBoard(board, channel)
			if err != nil {
				return Reply{}, err
			}
			if inUse {
				view.Boards = append(view.Boards, row)
			}
		}
	}
	slices.SortStableFunc(view.Boards, func(a, b homeBoard) int { return b.Late - a.Late })
	return c.reply("home", view), nil
}

// wayInto returns a channel of the board that the user is in, or "".
func (c *call) wayInto(board store.Board) (string, error) {
	for _, channel := range everyChannel(board) {
		if member, err := c.isMember(channel); err != nil || member {
			return channel, err
		}
	}
	return "", nil
}

func (c *call) homeBoard(board store.Board, channel string) (row homeBoard, inUse bool, err error) {
	var published *store.Published
	err = c.config.Store.View(func(tx *store.Tx) error {
		// An empty board is hidden while its channel borrows another.
		used, _, err := tx.Board(board.ID)
		if inUse = used.ID == board.ID; err == nil {
			published, err = tx.Published(board.ID)
		}
		return err
	})
	row = homeBoard{Channel: channel, Pending: board.Pending}
	if published != nil {
		plan := newPlanView(published)
		row.Planned, row.Standings, row.Late = published.Portfolio.Start, plan.Standings, plan.Late
		row.AtRisk = newList(slices.DeleteFunc(slices.Clone(plan.Standings), func(s templates.Standing) bool { return !atRisk(s) }), rowsShown)
	}
	return row, inUse, err
}
