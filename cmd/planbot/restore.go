package main

import (
	"fmt"

	"planbot/store"
)

type restoreCommand struct {
	File          string `arg:"" help:"The backup."`
	databaseFlags `embed:""`
}

func (c restoreCommand) Run(s streams) error {
	database, err := c.path()
	if err != nil {
		return err
	}
	kept, err := store.Restore(c.File, database)
	if err != nil {
		return err
	}
	fmt.Fprintf(s.out, "Checked %s and restored it as %s.\n", c.File, database)
	if kept != "" {
		fmt.Fprintf(s.out, "The file that was there is kept as %s.\n", kept)
	}
	return nil
}
