package store

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"
)

func drain(t *testing.T, tx *Tx, channel string) []Post {
	t.Helper()
	var posts []Post
	for {
		post, found, err := tx.NextPost(channel)
		must(t, err)
		if !found {
			return posts
		}
		posts = append(posts, post)
		must(t, tx.DeletePost(post))
	}
}

func TestPostsLeaveInTheOrderTheyCame(t *testing.T) {
	s := newStore(t)
	inTx(t, s, func(tx *Tx) {
		for i := range 600 {
			must(t, tx.Enqueue(Post{Channel: []string{"C1", "C10"}[i%2], Message: fmt.Append(nil, i)}))
		}
	})
	inTx(t, s, func(tx *Tx) {
		first, _, err := tx.NextPost("C1")
		must(t, err)
		first.Thread = "1.5"
		must(t, tx.UpdatePost(first))
		posts := drain(t, tx, "C1")
		if len(posts) != 300 || posts[0].Thread != "1.5" {
			t.Fatalf("%d posts, first %+v", len(posts), posts[0])
		}
		for i, post := range posts {
			if string(post.Message) != fmt.Sprint(2*i) {
				t.Fatalf("post %d is %s", i, post.Message)
			}
		}
		must(t, tx.UpdatePost(first))
		if waiting, _ := tx.WaitingChannels(); !slices.Equal(waiting, []string{"C10"}) {
			t.Errorf("waiting: %v", waiting)
		}
	})
}

func TestMoveChannelTakesEveryRecordAlong(t *testing.T) {
	s := newStore(t)
	var id string
	inTx(t, s, func(tx *Tx) {
		id, _ = tx.Keep("G1", noise(1, 9000), monday)
		must(t, tx.PutSchedule(Schedule{Board: "G1", Zone: "Asia/Tokyo"}))
		must(t, tx.Enqueue(Post{Channel: "G1", Board: "G1", Message: []byte("1")}))
		must(t, tx.Enqueue(Post{Channel: "C1", Message: []byte("2")}))
		must(t, tx.Enqueue(Post{Channel: "C2", Board: "G1", Message: []byte("3")}))
	})
	inTx(t, s, func(tx *Tx) { must(t, tx.MoveChannel("G1", "C1")) })
	inTx(t, s, func(tx *Tx) {
		must(t, tx.MoveChannel("G1", "C1")) // Slack may say so twice
		for _, table := range tx.tables() {
			if slices.Contains(table.channels(tx), "G1") {
				t.Errorf("%s still has the old id", table)
			}
		}
		if content, _, _ := tx.Kept("C1", id); !bytes.Equal(content, noise(1, 9000)) {
			t.Error("the kept content is lost")
		}
		own, shared := drain(t, tx, "C1"), drain(t, tx, "C2")
		if len(own) != 2 || string(own[0].Message) != "1" || own[0].Board != "C1" || shared[0].Board != "C1" {
			t.Errorf("posts: %+v and %+v", own, shared)
		}
	})
	if zone := zoneOf(t, s); zone != "Asia/Tokyo" {
		t.Errorf("zone is %q", zone)
	}
}

func TestOnceRemembersForTwoDaysAndBoundedly(t *testing.T) {
	inTx(t, newStore(t), func(tx *Tx) {
		want := func(key string, after time.Duration, want bool) {
			t.Helper()
			if first, err := tx.Once(key, monday.Add(after)); first != want || err != nil {
				t.Fatalf("%s after %v: %v, %v", key, after, first, err)
			}
		}
		want("a", 0, true)
		want("b", 47*time.Hour, true)
		want("a", 47*time.Hour, false)
		want("a", 48*time.Hour, true)
		want("b", 48*time.Hour, false)
		must(t, tx.bolt.Bucket([]byte(seenOrder)).SetSequence(maxOnceKeys+1))
		want("c", 48*time.Hour, true)
		want("a", 48*time.Hour, false)
		want("b", 48*time.Hour, true)
	})
}

func TestKeptContentIsBoundedAndStaysInItsChannel(t *testing.T) {
	s := newStore(t)
	var ids []string
	isKept := func(tx *Tx, channel, id string) bool {
		_, found, err := tx.Kept(channel, id)
		must(t, err)
		return found
	}
	inTx(t, s, func(tx *Tx) {
		for range maxScratchRecords + 1 {
			id, err := tx.Keep("C1", []byte("page"), monday)
			must(t, err)
			ids = append(ids, id)
		}
		if isKept(tx, "C1", ids[0]) || !isKept(tx, "C1", ids[1]) || isKept(tx, "C2", ids[1]) || isKept(tx, "C1", "nonsense") {
			t.Error("the wrong pieces are kept")
		}
		must(t, scratch.trim(tx, "C1", maxScratchRecords, 3*(headerSize+len("page"))))
		if left := len(scratch.keys(tx, "C1")); left != 3 {
			t.Errorf("%d fit the room of 3", left)
		}
	})
	must(t, s.tidy(monday.Add(scratchLife)))
	inTx(t, s, func(tx *Tx) {
		if isKept(tx, "C1", ids[len(ids)-1]) {
			t.Error("it outlived its 30 days")
		}
	})
}

func TestTheFileDoesNotGrowWithTime(t *testing.T) {
	s := newStore(t)
	s.db.NoSync = true
	sizeAfter := func(firstDay, lastDay int) int64 {
		for day := firstDay; day <= lastDay; day++ {
			now := monday.AddDate(0, 0, day)
			inTx(t, s, func(tx *Tx) {
				drain(t, tx, "C1")
				for i := range 5 {
					_, err := tx.Once(fmt.Sprint(day, i), now)
					must(t, err)
					must(t, tx.Enqueue(Post{Channel: "C1", Message: []byte("1")}))
				}
				_, err := tx.Keep("C1", noise(1, 1500), now)
				must(t, err)
			})
		}
		file, err := os.Stat(s.path)
		must(t, err)
		return file.Size()
	}
	if early, late := sizeAfter(0, 100), sizeAfter(101, 1500); late > early {
		t.Errorf("%d bytes after 100 days, %d after 1,500", early, late)
	}
}
