package bot

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"runtime"
	"sync"
	"time"

	"planbot/bot/internal/chat"
	"planbot/bot/internal/clock"
	"planbot/bot/internal/metrics"
	"planbot/bot/internal/outbox"
	"planbot/bot/internal/queue"
	"planbot/bot/internal/slackapi"
	"planbot/bot/internal/slackapp"
	"planbot/bot/internal/weekly"
	"planbot/store"
)

// A shutdown takes less than the ten seconds that container runtimes allow by default.
const (
	finishTime  = 5 * time.Second
	abandonTime = 2 * time.Second
	flushTime   = 2 * time.Second
	hangUpTime  = 500 * time.Millisecond
)

// world is what tests replace.
type world struct {
	clock       clock.Clock
	callTimeout time.Duration
	effort      float64
	runWeekly   func(*weekly.Clock, context.Context)
}

func realWorld() world {
	return world{clock: clock.System{}, callTimeout: 10 * time.Second, runWeekly: (*weekly.Clock).Run}
}

// server is the bot's parts, wired together.
type server struct {
	world
	config  Config
	log     *slog.Logger
	metrics *metrics.Metrics
	store   *store.Store
	slack   *slackapi.Client
	engine  *chat.Engine
	outbox  *outbox.Outbox
	app     *slackapp.App
	weekly  *weekly.Clock
	// listener is nil if the configuration asks for none.
	listener net.Listener
}

// Serve runs the Slack bot until ctx ends, and then finishes the work in flight.
func Serve(ctx context.Context, config Config, logs io.Writer) error {
	s, err := newServer(config, logs, realWorld())
	if err != nil {
		return err
	}
	if os.Getenv("GOMAXPROCS") == "" {
		// With no thread to spare, an acknowledgement waits out a time slice of every solve and picture. The
		// kernel wakes a spare one at once. The queue of solves has taken its size from the cores already.
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4*runtime.GOMAXPROCS(0) + 4))
	}
	return s.run(ctx)
}

func (c Config) client(w world, m *metrics.Metrics) *slackapi.Client {
	return slackapi.New(slackapi.Config{
		BotToken: c.Slack.BotToken, AppToken: c.Slack.AppToken, APIURL: c.Slack.APIURL, Timeout: w.callTimeout, Clock: w.clock, Metrics: m,
	})
}

func (c Config) transport() string {
	if c.Slack.AppToken != "" {
		return "Socket Mode"
	}
	return "signed HTTP"
}

func newServer(config Config, logs io.Writer, w world) (s *server, err error) {
	if err := errors.Join(config.validate(), config.checkSecrets()); err != nil {
		return nil, err
	}
	s = &server{world: w, config: config, metrics: metrics.New()}
	if s.log, err = config.logger(logs); err != nil {
		return nil, err
	}
	painter, err := config.painter()
	if err != nil {
		return nil, err
	}
	if s.store, err = store.Open(config.Database); err != nil {
		return nil, err
	}
	if config.Listen != "" {
		if s.listener, err = net.Listen("tcp", config.Listen); err != nil {
			return nil, errors.Join(fmt.Errorf(`%w; choose another address with the key "listen"`, err), s.store.Close())
		}
	}
	slash, solves := config.Slack.Command, queue.New()
	s.slack = config.client(w, s.metrics)
	s.outbox = outbox.New(outbox.Config{
		Store: s.store, Slack: s.slack, Paint: painter.PNG, Slash: slash, Clock: w.clock, Log: s.log, Metrics: s.metrics,
	})
	s.engine = chat.New(chat.Config{
		Store: s.store, Now: w.clock.Now, TimeZone: config.TimeZone, Weekly: config.Weekly, Slash: slash,
		Directory: s.slack, Queue: solves, Log: s.log, Effort: w.effort, Posted: s.outbox.Wake,
	})
	s.app = slackapp.New(slackapp.Config{
		Engine: s.engine, Store: s.store, Slack: s.slack, Outbox: s.outbox, Slash: slash, FormSecret: config.Slack.BotToken,
		Clock: w.clock, Log: s.log, Metrics: s.metrics,
	})
	s.weekly = weekly.NewClock(s.store, s.replanWeekly, s.log)
	s.metrics.Gauge("planbot_solves_waiting", "Solves that wait for their turn.", func() float64 { return float64(solves.Waiting()) })
	s.metrics.Gauge("planbot_slack_up", "1 while the bot is connected and its token is taken.", func() float64 {
		if s.slackFault() != nil {
			return 0
		}
		return 1
	})
	return s, nil
}

func (s *server) replanWeekly(ctx context.Context, board string, due time.Time) error {
	err, outcome := s.engine.RunWeekly(ctx, board, due), "ok"
	if err != nil {
		outcome = "failed"
	}
	s.metrics.WeeklyRuns.WithLabelValues(outcome).Inc()
	return err
}

// run serves until ctx ends or a part fails for good, and then releases everything.
func (s *server) run(ctx context.Context) error {
	// The transports and the outbox outlive serving, to say so to askers and to deliver the last posts.
	serving, stop := context.WithCancel(ctx)
	delivering, stopDelivering := context.WithCancel(context.WithoutCancel(ctx))
	failures := make(chan error, 3)
	var parts sync.WaitGroup
	vital := func(part func() error) {
		parts.Go(func() {
			if err := part(); err != nil {
				failures <- err
				stop()
			}
		})
	}
	address := ""
	if s.listener != nil {
		address = s.listener.Addr().String()
		vital(func() error { return s.serveHTTP(delivering) })
	}
	if s.config.Slack.AppToken != "" {
		vital(func() error { return explainAppToken(s.app.RunSocket(delivering)) })
	}
	vital(func() error { return s.greet(serving) })
	parts.Go(func() { s.outbox.Run(delivering) })
	parts.Go(func() { s.runWeekly(s.weekly, serving) })
	parts.Go(func() { s.store.Upkeep(serving, store.Backups(s.config.Backup), s.log) })
	s.log.Info("serving", "transport", s.config.transport(), "listen", address, "database", s.config.Database)

	<-serving.Done()
	s.drain()
	stopDelivering()
	parts.Wait()
	close(failures)
	s.log.Info("stopped")
	return errors.Join(<-failures, s.store.Close())
}

// greet fails on a wrong bot token, but not on a Slack that is out of reach for now.
func (s *server) greet(ctx context.Context) error {
	identity, err := s.slack.Identify(ctx)
	switch missing := missingScopes(identity.Scopes); {
	case slackapi.Classify(err) == slackapi.BadToken:
		return explainBotToken(err)
	case err != nil:
		s.log.Warn("cannot test the bot token now", "error", err)
	case identity.Scopes != nil && len(missing) > 0:
		s.log.Error("the app lacks scopes; add them and reinstall it", "missing", missing)
	}
	return nil
}

// drain finishes what was acknowledged. Posts that do not get out wait in the database for the next start.
func (s *server) drain() {
	s.app.Refuse()
	s.log.Info("stopping")
	idleWithin := func(limit time.Duration) bool {
		select {
		case <-s.app.Idle():
			return true
		case <-time.After(limit):
			return false
		}
	}
	finished := idleWithin(finishTime)
	s.app.Abandon()
	if !finished && !idleWithin(abandonTime) {
		s.log.Warn("some requests were left unanswered")
	}
	ctx, cancel := context.WithTimeout(context.Background(), flushTime)
	defer cancel()
	s.outbox.Flush(ctx)
}
