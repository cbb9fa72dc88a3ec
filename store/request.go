package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// Only the process that holds the database can read it, so another asks for a
// copy through an owner-only folder beside it. It makes the empty file ID.request;
// the bot deletes that, and answers with ID.copy or ID.failed. The bot takes no
// path from the asker, and whoever can ask could read the database anyway.
const (
	requestSuffix = ".request"
	copySuffix    = ".copy"
	failedSuffix  = ".failed"

	answerEvery = 250 * time.Millisecond
	lookEvery   = 50 * time.Millisecond
	// pickUpWithin is generous, as the bot may be making another's copy.
	pickUpWithin = 30 * time.Second
)

func requestFolder(database string) string { return database + ".requests" }

// errReleased means that the bot stopped before it answered.
var errReleased = errors.New("the database is no longer in use")

var errUnanswered = fmt.Errorf("%w that does not answer requests for a backup; only planbot serve does", ErrLocked)

func requestBackup(ctx context.Context, path, destination string) error {
	id := filepath.Join(requestFolder(path), rand.Text())
	defer func() {
		for _, suffix := range []string{requestSuffix, copySuffix, failedSuffix} {
			_ = os.Remove(id + suffix)
		}
	}()
	if err := os.WriteFile(id+requestSuffix, nil, ownerOnly); errors.Is(err, os.ErrNotExist) {
		return refusal(path, errUnanswered)
	} else if err != nil {
		return fmt.Errorf("cannot ask the running bot for a backup: %w", err)
	}
	if err := awaitAnswer(ctx, path, id); err != nil {
		return err
	}
	copied, err := checkedCopy(id+copySuffix, destination)
	if err != nil {
		return cannotWrite(destination, err)
	}
	defer copied.discard()
	return cannotWrite(destination, copied.publishNew(destination))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func awaitAnswer(ctx context.Context, path, id string) error {
	asked := time.Now()
	for !exists(id + copySuffix) {
		if cause, _ := os.ReadFile(id + failedSuffix); exists(id + failedSuffix) {
			return fmt.Errorf("the running bot could not make a copy: %s", cmp.Or(string(cause), "its log says why"))
		}
		if !isLocked(path) {
			return errReleased
		}
		if time.Since(asked) > pickUpWithin && exists(id+requestSuffix) {
			return refusal(path, errUnanswered)
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("no backup was made: %w", ctx.Err())
		case <-time.After(lookEvery):
		}
	}
	return nil
}

func (s *Store) answerRequests(log *slog.Logger) {
	folder := requestFolder(s.path)
	entries, err := os.ReadDir(folder)
	if errors.Is(err, os.ErrNotExist) {
		_ = os.Mkdir(folder, ownerOnlyFolder) // tidy reports it if this keeps failing
	}
	for _, entry := range entries {
		id, isRequest := strings.CutSuffix(filepath.Join(folder, entry.Name()), requestSuffix)
		if !isRequest || os.Remove(id+requestSuffix) != nil {
			continue
		}
		if err := snapshot(s.db, id+copySuffix); err != nil {
			log.Error("a requested backup failed", "error", err)
			_ = os.WriteFile(id+failedSuffix, []byte(err.Error()), ownerOnly) // on a full disk it stays empty
			continue
		}
		log.Info("made a requested backup")
	}
}
