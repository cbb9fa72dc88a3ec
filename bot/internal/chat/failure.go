package chat

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"planbot/bot/internal/fault"
	"planbot/bot/internal/queue"
	"planbot/planner/portfolio"
	"planbot/store"
	"planbot/templates"
)

// answer runs a handler and turns whatever goes wrong, a panic too, into a reply.
func (c *call) answer(handler func() (Reply, error)) Reply {
	var reply Reply
	err := recovered(func() (err error) {
		reply, err = handler()
		return err
	})
	switch {
	case err == nil:
		return reply
	case errors.Is(err, errRepeated) || c.wasAnswered():
		return Reply{}
	}
	message := c.explain(err)
	c.offerCorrection(&message, err)
	return Reply{Message: &message, Failed: true}
}

func recovered(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}

// explain words an error. One that is not the user's doing is logged instead.
func (c *call) explain(err error) templates.Message {
	if stuck, ok := errors.AsType[*unsolvable](err); ok {
		return c.voice().Render("unsolvable", stuck)
	}
	if problem, ok := errors.AsType[*portfolio.Problem](err); ok {
		return c.voice().Render("problem", problem)
	}
	known, ok := errors.AsType[*fault.Error](err)
	switch {
	case ok:
	case errors.Is(err, queue.ErrBusy), errors.Is(err, errStale):
		known = fault.New(fault.Busy, "")
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		known = fault.New(fault.Interrupted, "")
	default:
		c.config.Log.Error("request failed", "channel", c.Channel, "user", c.User, "error", err)
		if known = fault.New(fault.Internal, ""); errors.Is(err, store.ErrNotSaved) {
			known.Kind = fault.NotSaved
		}
	}
	return c.voice().Render("fault "+string(known.Kind), known)
}

// offerCorrection adds a correct command: the one meant if that is clear, else an example.
func (c *call) offerCorrection(message *templates.Message, err error) {
	var view struct {
		Example, Name, Meant string
		Edit                 bool
	}
	known, isFault := errors.AsType[*fault.Error](err)
	_, isProblem := errors.AsType[*portfolio.Problem](err)
	_, offersWayOut := errors.AsType[*unsolvable](err)
	mistyped := isProblem && !offersWayOut && len(c.parts) > 0
	if c.command != nil && !c.command.hidden && (mistyped || isFault && known.Kind.NeedsExample()) {
		view.Name, view.Example = c.command.name, c.example()
	}
	if isFault && known.Meant != "" {
		view.Meant = corrected(c.Text, known.Typed, known.Meant)
	}
	view.Edit = c.needs == mayEdit
	more := c.voice().Render("correction", view)
	message.Body, message.Buttons = append(message.Body, more.Body...), append(message.Buttons, more.Buttons...)
}

// example is the first command in the help of the one at fault, or the first
// that begins with the same two words.
func (c *call) example() string {
	var examples []string
	for _, block := range c.voice().Render("examples "+c.command.name, nil).Body {
		for _, line := range block.Lines {
			if line[0].Style == templates.Code {
				examples = append(examples, line[0].Text)
			}
		}
	}
	_, rest := c.splitCommand(c.Text)
	second, _ := c.splitCommand(rest)
	return examples[max(0, slices.IndexFunc(examples, func(example string) bool {
		return second != "" && strings.Contains(example, " "+c.command.name+" "+second+" ")
	}))]
}

// corrected returns text with the slip mended, or "" unless that is certain.
func corrected(text, typed, meant string) string {
	const longest = 500
	if strings.Count(text, typed) != 1 || len(text) > longest || strings.ContainsAny(text, "\n\"“”'‘") {
		return ""
	}
	if project, task, isPath := strings.Cut(meant, "/"); isPath {
		return strings.Replace(text, typed, templates.Quote(project)+"/"+templates.Quote(task), 1)
	}
	return strings.Replace(text, typed, templates.Quote(meant), 1)
}

// unsolvable is a board that cannot be planned, with the ways out.
type unsolvable struct {
	*portfolio.Problem
	// Empty are the teams and facilities that are down to 0 for good.
	Empty []portfolio.Resource
	// NeedsEnd is set if the criterion needs an end of the period, and none lies ahead.
	NeedsEnd bool
}

func (c *call) unsolvable(p *portfolio.Portfolio, err error) error {
	problem, ok := errors.AsType[*portfolio.Problem](err)
	if !ok {
		return err
	}
	stuck := &unsolvable{Problem: problem}
	for _, r := range p.Resources {
		last := r.Capacity
		for _, change := range r.Changes {
			if change.To.IsZero() && change.Capacity != nil {
				last = *change.Capacity
			}
		}
		if last == 0 && r.Kind != portfolio.Stock && strings.Contains(problem.Error(), r.Name) {
			stuck.Empty = append(stuck.Empty, r)
		}
	}
	criterion, _ := portfolio.ParseCriterion(p.Criterion)
	stuck.NeedsEnd = stuck.Empty == nil && slices.ContainsFunc(criterion, func(t portfolio.Term) bool { return t.Measure.OnResources() })
	return stuck
}
