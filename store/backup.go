package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Backup copies the database at path to a new file, checked and without free
// pages. If a bot has the database open, its Upkeep makes the copy.
func Backup(ctx context.Context, path, destination string) error {
	if _, err := os.Lstat(destination); err == nil {
		return fmt.Errorf("%s exists already, and a backup replaces nothing", destination)
	}
	path = resolve(path)
	if isLocked(path) {
		if err := requestBackup(ctx, path, destination); !errors.Is(err, errReleased) {
			return err
		}
	}
	db, err := openReadOnly(path)
	if err != nil {
		return refusal(path, err)
	}
	if _, err := verify(db); err != nil && !errors.Is(err, errLastCommitLost) {
		return errors.Join(refusal(path, err), db.Close())
	}
	return errors.Join(cannotWrite(destination, snapshot(db, destination)), db.Close())
}

func cannotWrite(path string, cause error) error {
	if cause == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, cause)
}

// Restore checks a backup and puts a copy of it at path, which no bot may have
// open. It returns the new name of the file that was there, or "" if none was.
func Restore(backup, path string) (kept string, err error) {
	path = resolve(path)
	if resolve(backup) == path {
		return "", fmt.Errorf("%s is the database itself, not a backup of it", backup)
	}
	if _, err := verifyFile(backup); err != nil {
		return "", fmt.Errorf("nothing was restored: %s %w", backup, err)
	}
	if err := os.MkdirAll(filepath.Dir(path), ownerOnlyFolder); err != nil {
		return "", cannotWrite(path, err)
	}
	replacement, err := checkedCopy(backup, path)
	if err != nil {
		return "", cannotWrite(path, err)
	}
	defer replacement.discard()
	if isLocked(path) {
		return "", refusal(path, fmt.Errorf("%w; stop planbot first", ErrLocked))
	}
	if kept, err = keepAside(path); err != nil {
		return "", fmt.Errorf("nothing was restored, as %s cannot be kept aside: %w", path, err)
	}
	return kept, cannotWrite(path, replacement.publish(path))
}

// checkedCopy returns a sound copy of a database, as a draft for destination.
func checkedCopy(source, destination string) (draft, error) {
	copied, err := newDraft(destination)
	if err != nil {
		return "", err
	}
	if err = copied.copyFrom(source); err == nil {
		err = copied.verify()
	}
	if err != nil {
		copied.discard()
		return "", err
	}
	return copied, nil
}

// keepAside copies a file to the first free name of path.before-restore-N. The
// file stays, so that no crash leaves the place empty for a new database.
func keepAside(path string) (string, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	copied, err := newDraft(path)
	if err != nil {
		return "", err
	}
	defer copied.discard()
	if err := copied.copyFrom(path); err != nil {
		return "", err
	}
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s.before-restore-%d", path, n)
		if err := copied.publishNew(name); !errors.Is(err, fs.ErrExist) {
			return name, err
		}
	}
}
