package chat

import (
	"cmp"
	"context"
	"log/slog"
	"sync"
	"time"

	"planbot/bot/internal/fault"
	"planbot/bot/internal/queue"
	"planbot/bot/internal/words"
	"planbot/planner/portfolio"
	"planbot/store"
)

// The most that one command holds: bytes, and edits.
const (
	maxText  = 256 << 10
	maxEdits = 100
)

// Config is what an Engine needs. Only Store is required.
type Config struct {
	Store *store.Store
	Now   func() time.Time
	// Today, if set, is the date in every time zone, whatever Now says.
	Today portfolio.Date
	// TimeZone and Weekly are what a new board starts with.
	TimeZone, Weekly string
	// Slash is the command's name in scheduled posts, which no request brings; "/plan" if empty.
	Slash string
	// Directory is nil outside Slack, where @dana and #ops stand for themselves.
	Directory Directory
	Queue     *queue.Queue
	Log       *slog.Logger
	// Effort scales the planner's work; 0 is its default.
	Effort float64
	// Posted is called after a commit that put a post in the outbox.
	Posted func()
}

// Engine answers requests. It is safe for concurrent use.
type Engine struct {
	config   Config
	commands []command
	// writers holds a *sync.Mutex for each board, so that edits queue instead of colliding.
	writers sync.Map
}

// New returns an engine.
func New(config Config) *Engine {
	if config.Now == nil {
		config.Now = time.Now
	}
	if config.Posted == nil {
		config.Posted = func() {}
	}
	config.TimeZone = cmp.Or(config.TimeZone, "UTC")
	config.Queue = cmp.Or(config.Queue, queue.New())
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	return &Engine{config: config, commands: commandTable()}
}

// Handle runs a command, which may take seconds. What the channel is to see
// goes to the outbox in the transaction of the change.
func (e *Engine) Handle(ctx context.Context, request Request) Reply {
	c := e.newCall(ctx, request)
	return c.answer(func() (Reply, error) { return c.dispatch(request.Text) })
}

func (c *call) dispatch(text string) (Reply, error) {
	if len(text) > maxText {
		return Reply{}, fault.New(fault.TooLong, "")
	}
	verb, rest := c.splitCommand(text)
	if c.command = c.find(verb); c.command == nil {
		return Reply{}, c.unknownCommand(verb)
	}
	bare := rest == "" && c.Attachment == nil
	if c.needs = c.command.needs; bare && c.command.alone != nil {
		c.needs = mayRead
	}
	if err := c.open(); err != nil {
		return Reply{}, err
	}
	switch {
	case rest == "help" && c.command.name != "help" && c.command.parse != nil, rest == "--help", rest == "?":
		return c.helpOn(c.command), nil
	case bare && c.command.alone != nil:
		return c.command.alone(c)
	case bare && c.command.form:
		return c.openForm(c.command.name, "")
	case c.command.run != nil:
		return c.command.run(c, rest)
	}
	edits, err := c.parseEdits(verb+" "+rest, false)
	if err != nil {
		return Reply{}, err
	}
	return c.edit(edits)
}

// splitCommand is words.Verb that also takes a repeated slash command and "what if".
func (e *Engine) splitCommand(text string) (verb, rest string) {
	verb, rest = words.Verb(text)
	if len(verb) > 1 && verb[0] == '/' {
		verb, rest = words.Verb(rest)
	}
	if second, others := words.Verb(rest); verb == "what" && second == "if" {
		return "whatif", others
	}
	return withoutFiller(verb, rest)
}

// MoveChannel makes a board, and a channel's use of one, follow the channel to its new id.
func (e *Engine) MoveChannel(from, to string) error {
	return e.config.Store.Update(func(tx *store.Tx) error {
		board, found, err := tx.Board(from)
		if err != nil {
			return err
		}
		if err := tx.MoveChannel(from, to); err != nil || !found {
			return err
		}
		if board.ID == from {
			board.ID = to
		}
		for i, channel := range board.Shared {
			if channel == from {
				board.Shared[i] = to
			}
		}
		return tx.PutBoard(board)
	})
}
