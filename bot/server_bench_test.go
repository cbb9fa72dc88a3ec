package bot

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"planbot/bot/internal/chat"
	"planbot/bot/internal/fakeslack"
	"planbot/store"
)

// These time the built program from outside, over loopback.

var boardsFlag = flag.Int("boards", 1000, "how many boards BenchmarkWeeklyRush has")

const commandGap = time.Second / 20

func reportTimes(b *testing.B, name string, times []time.Duration) {
	slices.Sort(times)
	for label, rank := range map[string]int{"p50": len(times) / 2, "p99": len(times) * 99 / 100, "max": len(times) - 1} {
		b.ReportMetric(times[rank].Seconds()*1000, name+"-"+label+"-ms")
	}
	b.ReportMetric(0, "ns/op")
}

func onBothTransports(b *testing.B, measure func(*testing.B, *installation, transportKind)) {
	program := buildProgram(b)
	for _, transport := range transportKinds {
		b.Run(string(transport), func(b *testing.B) { measure(b, install(b, program), transport) })
	}
}

// BenchmarkSampleReplan is the time from typing replan on a fresh sample board to its post.
func BenchmarkSampleReplan(b *testing.B) {
	onBothTransports(b, func(b *testing.B, in *installation, transport transportKind) {
		in.serve(transport)
		var times []time.Duration
		for b.Loop() {
			channel, user := in.seat(len(times))
			in.ask(channel, user, "demo", "sample")
			began := time.Now()
			times = append(times, in.ask(channel, user, "replan", "Plan for the week").At.Sub(began))
			in.slack.Await("the pictures", func() bool { return len(shown(in.slack.Messages()).files()) >= 2*len(times) })
		}
		reportTimes(b, "post", times)
	})
}

// BenchmarkAckDuringSolve sends 20 commands a second while what-ifs on 2,000 tasks follow one another without a break.
func BenchmarkAckDuringSolve(b *testing.B) {
	onBothTransports(b, func(b *testing.B, in *installation, transport transportKind) {
		in.serve(transport)
		channel, user := in.seat(0)
		in.ask(channel, user, "team dev 12", "dev")
		for project := range 10 {
			command := fmt.Sprintf("add p%d due +%dw: t0 1d dev=1", project, 20+8*project)
			for task := 1; task < 200; task++ {
				command += fmt.Sprintf("; t%d %dd dev=%d after t%d", task, 1+task*7%5, 1+task%2, task/2)
			}
			in.ask(channel, user, command, "added the project")
		}
		var solving sync.WaitGroup
		enough := make(chan struct{})
		solving.Go(func() {
			for n := 0; ; n++ {
				select {
				case <-enough:
					return
				default:
					in.ask(channel, user, fmt.Sprintf("whatif priority p%d %d", n%10, 2+n), "If so")
				}
			}
		})
		pace := time.NewTicker(commandGap)
		defer pace.Stop()
		var times []time.Duration
		for b.Loop() {
			channel, user := in.seat(1 + len(times)%20)
			<-pace.C
			times = append(times, in.slack.Command(channel, user, "help").Send().Took)
		}
		close(enough)
		solving.Wait()
		reportTimes(b, "ack", times)
	})
}

// BenchmarkWeeklyRush has sample boards all due in one minute, and sends 20
// commands a second until the last post and picture are out. Run it with -benchtime 1x.
func BenchmarkWeeklyRush(b *testing.B) {
	onBothTransports(b, func(b *testing.B, in *installation, transport transportKind) {
		due := in.scheduleSampleBoards(*boardsFlag)
		p := in.serve(transport)
		if time.Now().After(due) {
			b.Fatal("setting up took until after the boards were due")
		}
		time.Sleep(time.Until(due))
		var mu sync.Mutex
		var acks []time.Duration
		var sending sync.WaitGroup
		pace := time.NewTicker(commandGap)
		defer pace.Stop()
		for n := 0; n%20 != 0 || !in.rushIsOver(due); n++ {
			<-pace.C
			channel, user := in.seat(n * 37 % *boardsFlag)
			command := []string{"status", "show checkout", "load", "progress search/indexer 5d left", "history", "help", "status", "task billing/invoices 9d", "show audit", "whatif team qa 3"}[n%10]
			sending.Go(func() {
				ack, err := in.slack.Command(channel, user, command).Try()
				if err != nil || ack.Text != "" {
					b.Errorf("%s: %v %s", command, err, ack.Text)
				}
				mu.Lock()
				defer mu.Unlock()
				acks = append(acks, ack.Took)
			})
		}
		sending.Wait()
		reportTimes(b, "ack", acks)
		b.ReportMetric(float64(len(acks)), "commands")
		b.ReportMetric(time.Since(due).Seconds(), "last-picture-s")
		posts, channels := weeklyPosts(in.slack.Messages()), map[string]bool{}
		for _, post := range posts {
			channels[post.Channel] = true
		}
		if len(posts) != *boardsFlag || len(channels) != *boardsFlag {
			b.Fatalf("%d posts in %d of %d channels", len(posts), len(channels), *boardsFlag)
		}
		b.ReportMetric(posts[len(posts)-1].At.Sub(due).Seconds(), "last-post-s")
		if status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.Process.Pid)); err == nil {
			kilobytes, err := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)
			in.must(err)
			b.ReportMetric(kilobytes/1024, "peak-MB")
		}
	})
}

func weeklyPosts(all shown) shown {
	return all.where(func(m fakeslack.Message) bool {
		return m.OnlyFor == "" && strings.HasPrefix(m.Text, "Plan for the week")
	})
}

func (in *installation) rushIsOver(due time.Time) bool {
	all := shown(in.slack.Messages())
	pictures := len(all.files())
	if time.Since(due) > 5*time.Minute+time.Duration(*boardsFlag)*time.Second {
		in.Fatalf("only %d posts and %d pictures arrived", len(weeklyPosts(all)), pictures)
	}
	return pictures >= 2**boardsFlag
}

// scheduleSampleBoards publishes the sample on each board as of a week ago, and returns the minute in which all are due.
func (in *installation) scheduleSampleBoards(boards int) time.Time {
	db, err := store.Open(in.database)
	in.must(err)
	defer func() { in.must(db.Close()) }()
	now := time.Now().AddDate(0, 0, -7)
	engine := chat.New(chat.Config{Store: db, Effort: 0.02, Now: func() time.Time { return now }})
	onEveryBoard := func(command string) {
		for n := range boards {
			channel, user := in.seat(n)
			if reply := engine.Handle(in.Context(), chat.Request{Channel: channel, User: user, Role: chat.Member, Text: command}); reply.Failed {
				in.Fatalf("%s: %+v", command, reply.Message)
			}
		}
	}
	onEveryBoard("demo")
	onEveryBoard("replan")
	now = time.Now().UTC()
	due := now.Add(20 * time.Second).Truncate(time.Minute).Add(time.Minute)
	onEveryBoard(due.Format("weekly Mon 15:04 UTC"))
	in.must(db.Update(discardPosts))
	return due
}

func discardPosts(tx *store.Tx) error {
	channels, err := tx.WaitingChannels()
	for len(channels) > 0 && err == nil {
		var post store.Post
		var waits bool
		if post, waits, err = tx.NextPost(channels[0]); waits {
			err = errors.Join(err, tx.DeletePost(post))
		} else {
			channels = channels[1:]
		}
	}
	return err
}
