package chat

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"planbot/bot/internal/queue"
	"planbot/planner/portfolio"
	"planbot/store"
	"planbot/templates"
)

// Config is what an Engine needs. Only Store is required.
type Config struct {
	Store *store.Store
	Now   func() time.Time
	// Today, if set, is the date in every time zone, whatever Now says.
	Today portfolio.Date
	// TimeZone and Weekly are what a new board starts with.
	TimeZone, Weekly string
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
type Engine struct{ config Config }

// New returns an engine.
func New(config Config) *Engine { return &Engine{config} }

// Handle is not written yet.
func (e *Engine) Handle(context.Context, Request) Reply { return Reply{Failed: true} }

// OpensForm is not written yet.
func (e *Engine) OpensForm(string) bool { return false }

// CheckForm is not written yet.
func (e *Engine) CheckForm(context.Context, Request, Submission) map[string]string { return nil }

// Submit is not written yet.
func (e *Engine) Submit(context.Context, Request, Submission) Reply { return Reply{Failed: true} }

// Lookup is not written yet.
func (e *Engine) Lookup(_ context.Context, _ Request, _, _, _ string) []templates.Choice { return nil }

// Home is not written yet.
func (e *Engine) Home(context.Context, Request) templates.Message { return templates.Message{} }

// RunWeekly is not written yet.
func (e *Engine) RunWeekly(context.Context, string, time.Time) error { return errors.ErrUnsupported }

// MoveChannel is not written yet.
func (e *Engine) MoveChannel(_, _ string) error { return errors.ErrUnsupported }
