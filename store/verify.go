package store

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	bolt "go.etcd.io/bbolt"
)

const restoreAdvice = "put a backup in its place with planbot restore"

func damaged(how string) error { return fmt.Errorf("is damaged: %s; %s", how, restoreAdvice) }

// Verify reads the whole database at path without changing it, and returns what
// Open would refuse it for. While a bot has it open, that is ErrLocked.
func Verify(path string) error {
	if _, err := verifyFile(path); err != nil {
		return refusal(path, err)
	}
	return nil
}

func verifyFile(path string) (format int, err error) {
	db, format, err := openVerified(path)
	if err != nil {
		return 0, err
	}
	return format, db.Close()
}

// openVerified opens a sound database for reading only.
func openVerified(path string) (*bolt.DB, int, error) {
	// bbolt would take an empty file for a new database, and makes one of 4 pages.
	const smallest = 4 * 4096
	file, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, openFailure(err)
	case !file.Mode().IsRegular():
		return nil, 0, errors.New("is not a file")
	case file.Size() == 0:
		return nil, 0, fmt.Errorf("is an empty file; %s, or delete it to start afresh", restoreAdvice)
	case file.Size() < smallest:
		return nil, 0, fmt.Errorf("is cut off at %d bytes, or %w; %s", file.Size(), errForeign, restoreAdvice)
	}
	db, err := bolt.Open(path, ownerOnly, &bolt.Options{ReadOnly: true, Timeout: lockWait})
	if err != nil {
		return nil, 0, openFailure(err)
	}
	format, err := verify(db)
	if err != nil {
		return nil, 0, errors.Join(err, db.Close())
	}
	return db, format, nil
}

func verify(db *bolt.DB) (format int, err error) {
	// bbolt trusts its pages: on a damaged one it panics, or reads outside the map.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil {
			err = damaged("a page is unreadable")
		}
	}()
	file, err := os.Stat(db.Path()) // again, now that no writer can grow it
	if err != nil {
		return 0, openFailure(err)
	}
	err = db.View(func(raw *bolt.Tx) error {
		if raw.Size() > file.Size() {
			return fmt.Errorf("is cut off at %d of %d bytes; %s", file.Size(), raw.Size(), restoreAdvice)
		}
		tx := &Tx{bolt: raw}
		if format, err = tx.format(); err != nil {
			return err
		}
		if err := tx.verifyRecords(); err != nil {
			return err
		}
		return tx.verifyPages()
	})
	return format, err
}

func (tx *Tx) verifyRecords() error {
	return tx.eachTable(func(name []byte, table *bolt.Bucket) error {
		return table.ForEach(func(channel, _ []byte) error {
			return table.Bucket(channel).ForEach(func(key, sealed []byte) error {
				if !intact(key, sealed) {
					return damaged(fmt.Sprintf("a record in %.40q of channel %.40q fails its checksum", name, channel))
				}
				return nil
			})
		})
	})
}

// verifyPages checks the order of keys, and that no page is both free and in use.
func (tx *Tx) verifyPages() error {
	var first error
	for fault := range tx.bolt.Check() {
		if first == nil {
			first = damaged(fmt.Sprintf("%.100s", fault))
		}
	}
	return first
}
