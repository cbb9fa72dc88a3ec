package store

import (
	"bytes"
	"fmt"

	bolt "go.etcd.io/bbolt"
)

// MoveChannel files every record of one channel under another id. Where the new
// id already has a record with the same key, the moved one replaces it.
func (tx *Tx) MoveChannel(from, to string) error {
	if from == "" || to == "" {
		return fmt.Errorf("cannot move channel %q to %q", from, to)
	}
	if from == to {
		return nil
	}
	err := tx.eachTable(func(_ []byte, table *bolt.Bucket) error {
		source := table.Bucket([]byte(from))
		if source == nil {
			return nil
		}
		target, err := table.CreateBucketIfNotExists([]byte(to))
		if err != nil {
			return err
		}
		err = source.ForEach(func(key, sealed []byte) error { return target.Put(key, bytes.Clone(sealed)) })
		if err != nil {
			return err
		}
		return table.DeleteBucket([]byte(from))
	})
	if err != nil {
		return err
	}
	return tx.movePostsOfBoard(from, to)
}
