package store

import (
	"strconv"
	"time"
)

const (
	scratchLife       = 30 * 24 * time.Hour
	maxScratchRecords = 200
	maxScratchBytes   = 32 << 20
)

// scratch is keyed by an id and then the time of keeping, so that expiry reads no content.
const scratch table[[]byte] = "scratch"

// Keep stores content that a button may ask for later. A channel keeps its
// newest 200 pieces, up to 32 MB, for 30 days.
func (tx *Tx) Keep(channel string, content []byte, now time.Time) (id string, err error) {
	number, err := scratch.nextID(tx)
	if err != nil {
		return "", err
	}
	if err := scratch.putBytes(tx, channel, idKey(number)+idKey(uint64(now.Unix())), content); err != nil {
		return "", err
	}
	if err := tx.expireScratch(channel, now); err != nil {
		return "", err
	}
	return strconv.FormatUint(number, 10), scratch.trim(tx, channel, maxScratchRecords, maxScratchBytes)
}

// Kept returns what Keep stored for that same channel, if it is still there.
func (tx *Tx) Kept(channel, id string) ([]byte, bool, error) {
	for _, key := range scratch.keys(tx, channel) {
		if strconv.FormatUint(keyID(key), 10) == id {
			return scratch.getBytes(tx, channel, key)
		}
	}
	return nil, false, nil
}

func (tx *Tx) expireScratch(channel string, now time.Time) error {
	for _, key := range scratch.keys(tx, channel) {
		kept := time.Unix(int64(keyID(key[len(key)/2:])), 0)
		if now.Sub(kept) < scratchLife {
			continue
		}
		if err := scratch.delete(tx, channel, key); err != nil {
			return err
		}
	}
	return nil
}
