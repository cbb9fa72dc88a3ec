package main

import (
	"context"

	"planbot/bot"
	"planbot/planner/portfolio"
)

type demoCommand struct {
	Today portfolio.Date `placeholder:"DATE" help:"Act as if it were this day, written as 2027-01-04."`
	Out   string         `placeholder:"DIR" default:"planbot-demo" help:"Save the pictures here (default: ${default})."`
}

func (c *demoCommand) Run(ctx context.Context, s streams) error {
	return reported(bot.Console{Today: c.Today, Directory: c.Out, Out: s.out, Err: s.err}.Demo(ctx))
}
