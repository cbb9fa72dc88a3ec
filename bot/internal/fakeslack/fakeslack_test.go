package fakeslack

import (
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
)

// The bot's tests prove something only if the fake can fail them.

func TestRefusesBlocksBeyondSlacksLimits(t *testing.T) {
	section := func(size int) string {
		return `{"type":"section","text":{"type":"plain_text","text":"` + strings.Repeat("x", size) + `"}}`
	}
	button := `{"type":"button","action_id":"a","text":{"type":"plain_text","text":"Go"}}`
	times := func(n int, block string) string { return strings.Join(slices.Repeat([]string{block}, n), ",") }
	if _, err := ReadBlocks([]byte("[" + times(49, section(10)) + "," + section(3000) + "]")); err != nil {
		t.Errorf("blocks at the limits: %v", err)
	}
	for name, blocks := range map[string]string{
		"51 blocks":          times(51, section(1)),
		"long section":       section(3001),
		"empty section":      section(0),
		"too much in all":    times(4, section(3000)),
		"repeated action id": `{"type":"actions","elements":[` + times(2, button) + `]}`,
		"empty rich text":    `{"type":"rich_text","elements":[{"type":"rich_text_section","elements":[{"type":"text","text":""}]}]}`,
		"unknown type":       `{"type":"marquee"}`,
	} {
		if _, err := ReadBlocks([]byte("[" + blocks + "]")); err == nil {
			t.Errorf("%s was taken", name)
		}
	}
}

func TestSeesWhoIsNotified(t *testing.T) {
	content, err := ReadBlocks([]byte(`[{"type":"section","text":{"type":"mrkdwn","text":"<!channel> <@U1> &lt;@U2&gt; @here"}}]`))
	if want := []string{"!channel", "U1", "!here"}; err != nil || !slices.Equal(content.Notifies, want) {
		t.Errorf("notifies %v, error %v; want %v", content.Notifies, err, want)
	}
}

type recorder struct {
	testing.TB
	errors chan string
}

func (r recorder) Errorf(format string, args ...any) { r.errors <- fmt.Sprintf(format, args...) }

func TestRefusesCallsAgainstTheRules(t *testing.T) {
	now, failures := time.Unix(0, 0), recorder{t, make(chan string, 10)}
	s := New(failures, func() time.Time { return now }, []string{"commands"})
	expect := func(address, body, code string, failsTest bool) {
		t.Helper()
		response, err := http.Post(address, "application/json", strings.NewReader(body))
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = response.Body.Close() }()
		answer, err := io.ReadAll(response.Body)
		if err != nil || !strings.Contains(string(answer), code) || (len(failures.errors) > 0) != failsTest {
			t.Fatalf("answer %s with %d failures, want %s", answer, len(failures.errors), code)
		}
		if failsTest {
			<-failures.errors
		}
	}
	expect(s.APIURL()+"auth.test", `{"token":"xoxb-wrong"}`, "invalid_auth", false)
	expect(s.APIURL()+"auth.test", `{"token":"`+AppToken+`"}`, "not_allowed_token_type", false)
	expect(s.APIURL()+"users.info", `{"token":"`+BotToken+`"}`, "missing_scope", true)

	command := s.Command("C1", "U1", "")
	for range 5 {
		expect(command.payload.str("response_url"), `{"text":"hi"}`, `"ok":true`, false)
	}
	expect(command.payload.str("response_url"), `{"text":"hi"}`, "used_url", true)
	s.update(func() { now = now.Add(4 * time.Second) })
	expect(s.APIURL()+"views.open", `{"token":"`+BotToken+`","trigger_id":"`+command.payload.str("trigger_id")+`"}`, "expired_trigger_id", false)

	s.acks["e"] = make(chan []byte, 1)
	s.receiveAck([]byte(`{"envelope_id":"e","payload":"` + strings.Repeat("x", maxAck) + `"}`))
	if len(failures.errors) != 1 {
		t.Error("an oversized acknowledgement was taken")
	}
}
