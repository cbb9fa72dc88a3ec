package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"planbot/bot"
	"planbot/store"
)

// databaseFlags name a database, directly or through the configuration.
type databaseFlags struct {
	configFlag `embed:""`
	DB         string `name:"db" placeholder:"FILE" help:"The database; by default that of the configuration."`
}

func (f databaseFlags) path() (string, error) {
	if f.DB != "" {
		return f.DB, nil
	}
	config, err := bot.LoadConfig(f.Config)
	return config.Database, err
}

type backupCommand struct {
	File          string `arg:"" optional:"" help:"A new file, or a folder in which to make one named by the time; by default this folder."`
	databaseFlags `embed:""`
}

func (c backupCommand) Run(ctx context.Context, s streams) error {
	database, err := c.path()
	if err != nil {
		return err
	}
	destination := cmp.Or(c.File, ".")
	if folder, err := os.Stat(destination); err == nil && folder.IsDir() {
		name := strings.TrimSuffix(filepath.Base(database), ".db") + time.Now().UTC().Format("-2006-01-02-150405.db")
		destination = filepath.Join(destination, name)
	}
	if err := store.Backup(ctx, database, destination); err != nil {
		return err
	}
	fmt.Fprintf(s.out, "Copied %s to %s, and checked the copy.\n", database, destination)
	return nil
}
