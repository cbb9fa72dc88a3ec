// Command planbot plans a portfolio of projects, in Slack or in a terminal.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	_ "time/tzdata" // boards name time zones that a bare host may lack

	"github.com/alecthomas/kong"
)

type commands struct {
	Demo     demoCommand     `cmd:"" help:"Plan a sample board in the terminal; needs no account."`
	Console  consoleCommand  `cmd:"" help:"Take /plan commands from standard input."`
	Serve    serveCommand    `cmd:"" help:"Run the Slack bot."`
	Solve    solveCommand    `cmd:"" help:"Plan one file."`
	Convert  convertCommand  `cmd:"" help:"Print what an import would read from a file."`
	Manifest manifestCommand `cmd:"" help:"Print the Slack app manifest."`
	Check    checkCommand    `cmd:"" help:"Test the configuration, tokens, scopes and database."`
	Backup   backupCommand   `cmd:"" help:"Copy the database, also while the bot serves."`
	Restore  restoreCommand  `cmd:"" help:"Check a backup and put it in place of the database."`
	Version  versionCommand  `cmd:"" help:"Print the version."`
}

// streams are a command's standard input and outputs.
type streams struct {
	in       io.Reader
	out, err io.Writer
}

// errReported fails the program after the cause has been printed.
var errReported = errors.New("already reported")

func main() { os.Exit(run()) }

func run() int {
	if len(os.Args) == 1 {
		os.Args = append(os.Args, "--help")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	parsed := kong.Parse(&commands{},
		kong.Name("planbot"),
		kong.Description("Plans several projects that share the same people. Start with: planbot demo"),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(streams{in: os.Stdin, out: os.Stdout, err: os.Stderr}))
	err := parsed.Run()
	if err == nil {
		return 0
	}
	if !errors.Is(err, errReported) {
		fmt.Fprintln(os.Stderr, "planbot:", err)
	}
	return 1
}
