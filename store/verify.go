package store

import (
	"errors"
	"fmt"
	"os"
	"slices"

	bolt "go.etcd.io/bbolt"

	"planbot/store/internal/pages"
)

// Verify reads the whole database at path without changing it, and returns what
// Open would refuse it for. While a bot has it open, that is ErrLocked.
func Verify(path string) error {
	if _, err := verifyFile(path); err != nil {
		return refusal(path, err)
	}
	return nil
}

func verifyFile(path string) (format int, err error) {
	db, err := openReadOnly(path)
	if err != nil {
		return 0, err
	}
	format, err = verify(db)
	return format, errors.Join(err, db.Close())
}

func openReadOnly(path string) (*bolt.DB, error) {
	// bbolt would take an empty file for a new database, and makes one of 4 pages.
	const smallest = 4 * 4096
	file, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, openFailure(err)
	case !file.Mode().IsRegular():
		return nil, errors.New("is not a file")
	case file.Size() == 0:
		return nil, &fault{"is an empty file", restoreAdvice + ", or delete it to start afresh"}
	case file.Size() < smallest:
		return nil, &fault{fmt.Sprintf("is cut off at %d bytes, or %v", file.Size(), errForeign), restoreAdvice}
	}
	db, err := bolt.Open(path, ownerOnly, &bolt.Options{ReadOnly: true, Timeout: lockWait})
	if err != nil {
		return nil, openFailure(err)
	}
	return db, nil
}

func verify(db *bolt.DB) (format int, err error) {
	structure := pages.Check(db.Path(), db.Info().PageSize)
	switch {
	case errors.Is(structure, pages.ErrCutOff):
		return 0, &fault{"is " + structure.Error(), restoreAdvice}
	case structure != nil && !errors.Is(structure, pages.ErrOneMeta):
		return 0, damaged(structure.Error())
	}
	err = db.View(func(raw *bolt.Tx) error {
		tx := &Tx{bolt: raw}
		if format, err = tx.format(); err != nil {
			return err
		}
		if structure == nil { // bbolt's check gives up at a damaged meta page
			if err := tx.verifyTree(); err != nil {
				return err
			}
		}
		return tx.verifyRecords()
	})
	if err == nil && structure != nil {
		err = errLastCommitLost
	}
	return format, err
}

// verifyTree checks the order of keys, and that every page is either free or in use.
func (tx *Tx) verifyTree() error {
	var first error
	for fault := range tx.bolt.Check() {
		if first == nil {
			first = damaged(fmt.Sprintf("%.100s", fault))
		}
	}
	return first
}

func (tx *Tx) verifyRecords() error {
	for _, t := range tx.tables() {
		if tx.bolt.Bucket([]byte(t)) == nil {
			return damaged(fmt.Sprintf("the table %.40q is unreadable", string(t)))
		}
		for _, channel := range t.channels(tx) {
			bucket := t.bucket(tx, channel)
			fails := func(key string) bool { return !address{string(t), channel, key}.intact(bucket.Get([]byte(key))) }
			if keys := keysOf(bucket); len(keys) == 0 || slices.ContainsFunc(keys, fails) {
				return damaged(fmt.Sprintf("a record in %.40q of channel %.40q fails its checksum", string(t), channel))
			}
		}
	}
	return nil
}
