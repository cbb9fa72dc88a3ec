package store

import (
	"errors"
	"fmt"
	"io/fs"

	bolterrors "go.etcd.io/bbolt/errors"
)

// What is wrong with a file is worded to follow its name.

// ErrLocked means that another process has the database open.
var ErrLocked = errors.New("is in use by another process")

var errForeign = errors.New("is not a planbot database")

// errLastCommitLost is damage that bbolt would pass over in silence.
var errLastCommitLost = &fault{
	"is damaged: its last change may be lost, but the rest is sound",
	"to go on without that change, copy it with planbot backup and put the copy in its place with planbot restore",
}

const restoreAdvice = "put a backup in its place with planbot restore"

// fault has advice that applies only if the file is the database, not a copy of it.
type fault struct{ cause, advice string }

func (f *fault) Error() string { return f.cause }

func damaged(how string) error { return &fault{"is damaged: " + how, restoreAdvice} }

func refusal(path string, err error) error {
	if known, ok := errors.AsType[*fault](err); ok {
		return fmt.Errorf("the database %s %w; %s", path, err, known.advice)
	}
	return fmt.Errorf("the database %s %w", path, err)
}

func openFailure(err error) error {
	var system *fs.PathError
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return fmt.Errorf("%w; is planbot already running?", ErrLocked)
	case errors.Is(err, fs.ErrNotExist):
		return errors.New("does not exist")
	case errors.As(err, &system):
		return fmt.Errorf("cannot be opened: %w", system.Err)
	case errors.Is(err, bolterrors.ErrInvalid):
		return &fault{errForeign.Error() + ", or its first pages are damaged", restoreAdvice}
	case errors.Is(err, bolterrors.ErrChecksum), errors.Is(err, bolterrors.ErrVersionMismatch):
		return damaged("its first pages are unreadable")
	}
	return fmt.Errorf("cannot be opened: %w", err)
}
