package store

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

var monday = time.Date(2027, 3, 1, 9, 0, 0, 0, time.UTC)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openAt(t testing.TB, path string) *Store {
	t.Helper()
	s, err := Open(path)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

// newStore returns an empty store whose file must be sound when the test ends.
func newStore(t testing.TB) *Store {
	t.Helper()
	path := filepath.Join(t.TempDir(), "planbot.db")
	t.Cleanup(func() { must(t, Verify(path)) })
	return openAt(t, path)
}

// inTx runs steps in one committed transaction.
func inTx(t testing.TB, s *Store, steps func(*Tx)) {
	t.Helper()
	must(t, s.Update(func(tx *Tx) error {
		steps(tx)
		return nil
	}))
}

func setZone(t testing.TB, s *Store, zone string) {
	t.Helper()
	must(t, s.Update(func(tx *Tx) error { return tx.PutSchedule(Schedule{Board: "C1", Zone: zone}) }))
}

func zoneOf(t testing.TB, s *Store) string {
	t.Helper()
	var schedule Schedule
	must(t, s.View(func(tx *Tx) (err error) {
		schedule, _, err = tx.Schedule("C1")
		return err
	}))
	return schedule.Zone
}

func wantOwnerOnly(t *testing.T, path string) {
	t.Helper()
	file, err := os.Stat(path)
	must(t, err)
	if runtime.GOOS != "windows" && file.Mode().Perm()&0o077 != 0 {
		t.Errorf("%s has mode %v", path, file.Mode())
	}
}

func TestACommitOutlastsARestartAndAFailedChangeLeavesNothing(t *testing.T) {
	s := newStore(t)
	setZone(t, s, "UTC")
	refused := errors.New("refused")
	err := s.Update(func(tx *Tx) error {
		must(t, tx.PutSchedule(Schedule{Board: "C1", Zone: "Asia/Tokyo"}))
		return refused
	})
	if !errors.Is(err, refused) || errors.Is(err, ErrNotSaved) {
		t.Fatalf("got %v", err)
	}
	must(t, s.Close())
	if zone := zoneOf(t, openAt(t, s.path)); zone != "UTC" {
		t.Errorf("zone is %q", zone)
	}
}

func TestTheFileIsForItsOwnerOnly(t *testing.T) {
	s := newStore(t)
	wantOwnerOnly(t, s.path)
	must(t, s.Close())
	must(t, os.Chmod(s.path, 0o644))
	openAt(t, s.path)
	wantOwnerOnly(t, s.path)
}
