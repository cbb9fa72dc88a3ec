package fakeslack

import (
	"context"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"strconv"
	"time"
)

// The names of the calls that are not Web API methods.
const (
	ResponseURL = "response_url"
	Upload      = "upload"
	Download    = "download"
)

// Call is what a fault may depend on.
type Call struct {
	Method, Channel string
	HasBlocks       bool
}

// Fault is one way for a call to fail; the zero Fault lets it through.
type Fault struct {
	// Status is an HTTP status other than 200.
	Status int
	// RetryAfter answers 429, and fails the test if a post to that channel comes sooner.
	RetryAfter time.Duration
	// Code is an error inside a 200.
	Code string
	// Hang gives no answer until the caller gives up.
	Hang bool
	// Acts carries out the call before it fails, so that the outcome is unknown to the caller.
	Acts bool
}

// Impatient returns a context whose calls time out as soon as they hang, so that a test need not wait for it.
func Impatient(ctx context.Context) context.Context {
	return httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		Got1xxResponse: func(int, textproto.MIMEHeader) error { return context.DeadlineExceeded },
	})
}

// Inject has decide consulted on every call; it may block. nil ends the faults.
func (s *Slack) Inject(decide func(Call) Fault) { s.update(func() { s.faults = decide }) }

// attempt runs act under the lock unless a fault prevents it. It returns false if it has answered with a fault.
func (s *Slack) attempt(w http.ResponseWriter, r *http.Request, call Call, act func()) bool {
	var decide func(Call) Fault
	limited := Call{Method: call.Method, Channel: call.Channel}
	s.update(func() {
		s.calls[call.Method]++
		decide = s.faults
		if until := s.coolOff[limited]; s.now().Before(until) {
			s.broken("ratelimited", "%v came %v before its Retry-After", call, until.Sub(s.now()))
		}
	})
	var fault Fault
	if decide != nil {
		fault = decide(call)
	}
	if fault == (Fault{}) || fault.Acts {
		s.update(act)
	}
	switch {
	case fault.RetryAfter > 0:
		if call.Method == "chat.postMessage" {
			s.update(func() { s.coolOff[limited] = s.now().Add(fault.RetryAfter) })
		}
		w.Header().Set("Retry-After", strconv.Itoa(int(fault.RetryAfter.Seconds())))
		w.WriteHeader(http.StatusTooManyRequests)
	case fault.Status != 0:
		w.WriteHeader(fault.Status)
	case fault.Code != "":
		answer(w, nil, fault.Code)
	case fault.Hang:
		w.WriteHeader(http.StatusProcessing)
		select {
		case <-r.Context().Done():
		case <-s.closed:
		}
		panic(http.ErrAbortHandler)
	default:
		return true
	}
	return false
}
