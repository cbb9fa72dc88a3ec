package slackapp

import (
	"sync"
	"time"

	"planbot/bot/internal/clock"
)

// longestTurn is how long a request holds back its asker's next, so that a question need not wait for a long solve.
const longestTurn = 2 * time.Second

// turns keeps one person's requests in order, as a task may need the team of the command before it.
type turns struct {
	mu   sync.Mutex
	last map[string]chan struct{}
}

// join takes the last place in a line. wait returns when that place's turn has come; leave ends it.
func (t *turns) join(line string, c clock.Clock) (wait, leave func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.last == nil {
		t.last = map[string]chan struct{}{}
	}
	before, mine := t.last[line], make(chan struct{})
	t.last[line] = mine
	pass, cancelAlarm := sync.OnceFunc(func() { close(mine) }), func() {}
	wait = func() {
		if before != nil {
			<-before
		}
		cancelAlarm = c.At(c.Now().Add(longestTurn), pass)
	}
	return wait, func() {
		cancelAlarm()
		pass()
		t.mu.Lock()
		defer t.mu.Unlock()
		if t.last[line] == mine {
			delete(t.last, line)
		}
	}
}
