package main

import (
	"context"

	"planbot/bot"
)

// configFlag is the flag of every command that reads the configuration.
type configFlag struct {
	Config string `placeholder:"FILE" help:"The configuration; by default config.json, if there is one."`
}

type serveCommand struct {
	configFlag `embed:""`
}

func (c serveCommand) Run(ctx context.Context, s streams) error {
	config, err := bot.LoadConfig(c.Config)
	if err != nil {
		return err
	}
	return bot.Serve(ctx, config, s.err)
}
