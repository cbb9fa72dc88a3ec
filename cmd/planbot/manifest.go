package main

import (
	"cmp"

	"planbot/bot"
)

type manifestCommand struct {
	configFlag `embed:""`
	URL        string `placeholder:"https://HOST" help:"Where Slack reaches the bot over HTTP; without it the app uses Socket Mode."`
	Command    string `placeholder:"/NAME" help:"The command's name; by default that of the configuration, /plan."`
}

func (c manifestCommand) Run(s streams) error {
	config, err := bot.LoadConfig(c.Config)
	if err != nil {
		return err
	}
	manifest, err := bot.Manifest(cmp.Or(c.Command, config.Slack.Command), c.URL)
	if err != nil {
		return err
	}
	_, err = s.out.Write(manifest)
	return err
}
