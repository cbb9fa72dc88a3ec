package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

const (
	ownerOnly       = 0o600
	ownerOnlyFolder = 0o700
	// lockWait outlasts a process that has been killed but is not yet gone.
	lockWait = 500 * time.Millisecond
	// growthStep is how much the file grows at a time.
	growthStep = 256 << 10
)

// Open opens the database at path, and creates it if there is none. It reads
// an existing file through first: one that is empty, cut off, damaged, in use
// or of a newer format is refused and left as it is.
func Open(path string) (*Store, error) {
	s, err := open(path)
	if err != nil {
		return nil, refusal(path, err)
	}
	return s, nil
}

func open(path string) (*Store, error) {
	if path == "" {
		return nil, errors.New("has no file name")
	}
	path = resolve(path)
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		if err := create(path); err != nil {
			return nil, fmt.Errorf("cannot be created: %w", err)
		}
	}
	format, err := verifyFile(path)
	if err != nil {
		return nil, err
	}
	db, err := bolt.Open(path, ownerOnly, &bolt.Options{Timeout: lockWait, InitialMmapSize: mapSize()})
	if err != nil {
		return nil, openFailure(err)
	}
	db.AllocSize = growthStep
	s := &Store{db: db, path: path}
	if err := s.adopt(format); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return s, nil
}

// resolve gives one name to a file however it is reached, so that all processes
// agree on what lies beside it.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// adopt makes a sound file private and brings it to the current format.
func (s *Store) adopt(format int) (err error) {
	if s.file, err = os.Stat(s.path); err != nil {
		return openFailure(err)
	}
	if s.file.Mode().Perm() != ownerOnly {
		if err := os.Chmod(s.path, ownerOnly); err != nil {
			return fmt.Errorf("cannot be made readable by its owner only: %w", err)
		}
	}
	return s.migrate(format)
}

// mapSize reserves address space, because a write that outgrows the map waits
// for every reader, a backup too. Windows would make the file that long.
func mapSize() int {
	if runtime.GOOS == "windows" || strconv.IntSize < 64 {
		return 0
	}
	return 1 << 30
}

// isLocked reports whether some process has the database open for writing.
func isLocked(path string) bool {
	db, err := bolt.Open(path, ownerOnly, &bolt.Options{ReadOnly: true, Timeout: time.Nanosecond})
	if err == nil {
		_ = db.Close()
	}
	return errors.Is(err, bolterrors.ErrTimeout)
}

// create builds the database aside, so that a crash never leaves a half-made
// one to be refused at the next start.
func create(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), ownerOnlyFolder); err != nil {
		return err
	}
	draft, err := newDraft(path)
	if err != nil {
		return err
	}
	defer draft.discard()
	err = draft.fill(func(db *bolt.DB) error {
		return db.Update(func(tx *bolt.Tx) error { return (&Tx{bolt: tx}).stampFormat() })
	})
	if err != nil {
		return err
	}
	if err := draft.publishNew(path); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil // another process was quicker
}
