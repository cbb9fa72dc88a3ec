// Package store keeps boards, plans, schedules and the outbox in one bbolt file.
// A change is on disk when Update returns, and not before.
package store

import (
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	bolt "go.etcd.io/bbolt"
)

// ErrNotSaved means that the disk did not take a change, most often because it
// is full. The database is as it was, and stays usable.
var ErrNotSaved = errors.New("the change could not be written to the database")

// Store is an open database. It is safe for concurrent use.
type Store struct {
	db   *bolt.DB
	path string
	// file is what path named at opening.
	file os.FileInfo
	// lastWriteFailed makes Ping try a write.
	lastWriteFailed atomic.Bool
}

// Tx is a transaction. It is valid only inside the function that received it,
// which should neither solve, nor use the network, nor start another transaction.
type Tx struct {
	bolt *bolt.Tx
}

// Close waits for running transactions and releases the file.
func (s *Store) Close() error { return s.db.Close() }

// View runs read on a snapshot of the database.
func (s *Store) View(read func(*Tx) error) error {
	return s.db.View(func(tx *bolt.Tx) error { return read(&Tx{bolt: tx}) })
}

// Update runs change and commits all that it did. If change fails, nothing is
// kept and its error is returned as it is.
func (s *Store) Update(change func(*Tx) error) error {
	committing := false
	err := s.db.Update(func(tx *bolt.Tx) error {
		err := change(&Tx{bolt: tx})
		committing = err == nil
		return err
	})
	if !committing {
		return err
	}
	s.lastWriteFailed.Store(err != nil)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNotSaved, err)
	}
	return nil
}

// Ping reports whether the database is still in its place and usable. After a
// failed write it fails until the disk takes one again.
func (s *Store) Ping() error {
	now, err := os.Stat(s.path)
	if err != nil {
		return fmt.Errorf("the database is gone from its place: %w", err)
	}
	if !os.SameFile(s.file, now) {
		return fmt.Errorf("the database %s was replaced while in use", s.path)
	}
	readFormat := func(tx *Tx) error {
		_, err := tx.format()
		return err
	}
	if s.lastWriteFailed.Load() {
		return s.Update(readFormat)
	}
	return s.View(readFormat)
}
