package main

import (
	"context"

	"planbot/bot"
)

type checkCommand struct {
	configFlag `embed:""`
}

func (c checkCommand) Run(ctx context.Context, s streams) error {
	config, err := bot.LoadConfig(c.Config)
	if err != nil {
		return err
	}
	if !bot.Check(ctx, config, s.out) {
		return errReported
	}
	return nil
}
