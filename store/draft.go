package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	bolt "go.etcd.io/bbolt"
)

const draftSuffix = ".draft"

// draft is the path of an owner-only file that gets its real name only once it
// is whole and on disk.
type draft string

func newDraft(destination string) (draft, error) {
	file, err := os.CreateTemp(filepath.Dir(destination), filepath.Base(destination)+".*"+draftSuffix)
	if err != nil {
		var system *fs.PathError
		if errors.As(err, &system) {
			system.Path = filepath.Dir(destination) // the random name would only puzzle
		}
		return "", err
	}
	return draft(file.Name()), file.Close()
}

// fill opens the draft as a new database for write.
func (d draft) fill(write func(*bolt.DB) error) error {
	db, err := bolt.Open(string(d), ownerOnly, &bolt.Options{NoSync: true, NoGrowSync: true})
	if err != nil {
		return err
	}
	if err = write(db); err == nil {
		err = db.Sync()
	}
	return errors.Join(err, db.Close())
}

// copyFrom makes the draft a copy of a file.
func (d draft) copyFrom(path string) error {
	from, err := os.Open(path)
	if err != nil {
		return err
	}
	to, err := os.OpenFile(string(d), os.O_WRONLY, ownerOnly)
	if err != nil {
		return errors.Join(err, from.Close())
	}
	if _, err = io.Copy(to, from); err == nil {
		err = to.Sync()
	}
	return errors.Join(err, to.Close(), from.Close())
}

func (d draft) verify() error {
	if _, err := verifyFile(string(d)); err != nil {
		return fmt.Errorf("the copy %w", err)
	}
	return nil
}

// publish puts the draft in place of whatever is at path.
func (d draft) publish(path string) error {
	if err := os.Rename(string(d), path); err != nil {
		return err
	}
	syncFolder(path)
	return nil
}

// publishNew fails with fs.ErrExist rather than replace a file.
func (d draft) publishNew(path string) error {
	if err := os.Link(string(d), path); err == nil {
		syncFolder(path)
		return nil
	}
	if _, err := os.Lstat(path); err == nil {
		return fs.ErrExist
	}
	return d.publish(path) // this file system has no hard links
}

func (d draft) discard() { _ = os.Remove(string(d)) }

// syncFolder makes a new name outlast a power cut, on the systems that can.
func syncFolder(path string) {
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// snapshot writes db as it is at one moment to path, without its free pages.
func snapshot(db *bolt.DB, path string) error {
	const bytesPerCommit = 8 << 20
	draft, err := newDraft(path)
	if err != nil {
		return err
	}
	defer draft.discard()
	if err := draft.fill(func(to *bolt.DB) error { return bolt.Compact(to, db, bytesPerCommit) }); err != nil {
		return err
	}
	if err := draft.verify(); err != nil {
		return err
	}
	return draft.publish(path)
}
