// Package queue bounds how many solves run at once, and how many may wait.
package queue

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
)

// ErrBusy means that too many solves wait already.
var ErrBusy = errors.New("too many solves are waiting")

const (
	// smallTasks is the most tasks of a board that is solved within a few seconds.
	smallTasks      = 5000
	maxWaitingSmall = 64
	maxWaitingLarge = 8
)

// Queue has a lane each for small and large boards, once for people and once for
// scheduled runs, so that no solve waits behind one of another kind.
type Queue struct {
	people, scheduled lanes
}

type lanes struct{ small, large *lane }

// lane serves first come, first served.
type lane struct {
	running    chan struct{}
	waiting    atomic.Int32
	maxWaiting int32
}

func newLanes(smallAtOnce int) lanes {
	return lanes{
		small: &lane{running: make(chan struct{}, smallAtOnce), maxWaiting: maxWaitingSmall},
		// One at a time, because a large solve takes hundreds of megabytes.
		large: &lane{running: make(chan struct{}, 1), maxWaiting: maxWaitingLarge},
	}
}

// New returns a queue sized for this machine.
func New() *Queue {
	cores := runtime.GOMAXPROCS(0)
	return &Queue{people: newLanes(max(2, cores)), scheduled: newLanes(max(1, cores/2))}
}

// Do runs solve on the caller's goroutine when its turn comes. Without running
// it, Do returns ErrBusy at once, or ctx's error if that ends first. solve must
// not call Do.
func (q *Queue) Do(ctx context.Context, tasks int, background bool, solve func()) error {
	lane := q.laneFor(tasks, background)
	if err := lane.enter(ctx); err != nil {
		return err
	}
	defer func() { <-lane.running }()
	solve()
	return nil
}

// Waiting returns how many solves wait for their turn.
func (q *Queue) Waiting() int { return q.people.waiting() + q.scheduled.waiting() }

func (l lanes) waiting() int { return int(l.small.waiting.Load() + l.large.waiting.Load()) }

func (q *Queue) laneFor(tasks int, background bool) *lane {
	lanes := q.people
	if background {
		lanes = q.scheduled
	}
	if tasks > smallTasks {
		return lanes.large
	}
	return lanes.small
}

func (l *lane) enter(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case l.running <- struct{}{}:
		return nil
	default:
	}
	defer l.waiting.Add(-1)
	if l.waiting.Add(1) > l.maxWaiting {
		return ErrBusy
	}
	select {
	case l.running <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
