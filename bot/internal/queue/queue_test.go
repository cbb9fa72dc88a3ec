package queue

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
)

const small, huge = 100, 50_000

// crowd starts solves that last until the test ends, and waits until they run or wait.
func crowd(t *testing.T, q *Queue, solves, tasks int, background bool) {
	for range solves {
		go func() { _ = q.Do(t.Context(), tasks, background, func() { <-t.Context().Done() }) }()
	}
	synctest.Wait()
}

func TestNoSolveWaitsBehindAnotherKind(t *testing.T) {
	type kind struct {
		tasks      int
		background bool
	}
	kinds := []kind{{small, false}, {huge, false}, {small, true}, {huge, true}}
	for _, mine := range kinds {
		synctest.Test(t, func(t *testing.T) {
			q := New()
			for _, other := range kinds {
				if other != mine {
					crowd(t, q, 500, other.tasks, other.background)
				}
			}
			ran := false
			if err := q.Do(t.Context(), mine.tasks, mine.background, func() { ran = true }); err != nil || !ran {
				t.Errorf("%+v: ran %v, %v", mine, ran, err)
			}
		})
	}
}

func TestAFullLaneRefusesAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q := New()
		crowd(t, q, 1+maxWaitingLarge, huge, false)
		err := q.Do(t.Context(), huge, false, func() { t.Error("it ran") })
		if !errors.Is(err, ErrBusy) || q.Waiting() != maxWaitingLarge {
			t.Errorf("got %v with %d waiting", err, q.Waiting())
		}
	})
}

func TestSolvesRunInOrderAndACancelledOneLeaves(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q, gate := New(), make(chan struct{})
		cancelled, cancel := context.WithCancel(t.Context())
		var order []int
		for i, ctx := range []context.Context{t.Context(), t.Context(), cancelled, t.Context()} {
			go func() {
				err := q.Do(ctx, huge, false, func() {
					<-gate
					order = append(order, i)
				})
				if !errors.Is(err, ctx.Err()) {
					t.Errorf("solve %d: %v", i, err)
				}
			}()
			synctest.Wait()
		}
		cancel()
		synctest.Wait()
		close(gate)
		synctest.Wait()
		if !slices.Equal(order, []int{0, 1, 3}) || q.Waiting() != 0 {
			t.Errorf("ran %v, %d waiting", order, q.Waiting())
		}
	})
}

func TestAPanicFreesItsPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q := New()
		func() {
			defer func() { _ = recover() }()
			_ = q.Do(t.Context(), huge, false, func() { panic("a fault") })
		}()
		ran := false
		if err := q.Do(t.Context(), huge, false, func() { ran = true }); err != nil || !ran {
			t.Errorf("ran %v, %v", ran, err)
		}
	})
}
