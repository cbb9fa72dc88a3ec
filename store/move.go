package store

import "fmt"

// MoveChannel files every record of one channel under another id. Where the new
// id already has a record with the same key, the moved one replaces it.
func (tx *Tx) MoveChannel(from, to string) error {
	if from == "" || to == "" {
		return fmt.Errorf("cannot move channel %q to %q", from, to)
	}
	if from == to {
		return nil
	}
	for _, t := range tx.tables() {
		for _, key := range t.keys(tx, from) {
			content, _, err := t.getBytes(tx, from, key)
			if err != nil {
				return err
			}
			if err := t.putBytes(tx, to, key, content); err != nil {
				return err
			}
			if err := t.delete(tx, from, key); err != nil {
				return err
			}
		}
	}
	return tx.movePostsOfBoard(from, to)
}
