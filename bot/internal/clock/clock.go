// Package clock tells the time and sets alarms, so that tests can do both by hand.
package clock

import (
	"context"
	"time"
)

// Clock is the passing of time.
type Clock interface {
	Now() time.Time
	// At calls ring, which must not block, once the moment has come.
	At(moment time.Time, ring func()) (cancel func())
}

// System is the machine's clock.
type System struct{}

// Now returns the current time.
func (System) Now() time.Time { return time.Now() }

// At sets an alarm.
func (System) At(moment time.Time, ring func()) func() {
	timer := time.AfterFunc(time.Until(moment), ring)
	return func() { timer.Stop() }
}

// WaitUntil returns nil at the moment, or the context's error if that ends first.
func WaitUntil(ctx context.Context, c Clock, moment time.Time) error {
	rung := make(chan struct{})
	defer c.At(moment, func() { close(rung) })()
	select {
	case <-rung:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
