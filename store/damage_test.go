package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"
)

// filledFile returns a closed database with branch, overflow, inline and free pages.
func filledFile(t *testing.T) (path string, content []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "planbot.db")
	s := openAt(t, path)
	for round := range 3 {
		inTx(t, s, func(tx *Tx) {
			for i := range 25 {
				must(t, tx.Enqueue(Post{Channel: "C1", Message: []byte(`"a post"`)}))
				must(t, tx.PutSchedule(Schedule{Board: fmt.Sprint("C", i), Zone: "Europe/Berlin"}))
			}
			_, err := tx.Keep("C1", noise(uint64(round), 9000), monday)
			must(t, err)
		})
	}
	var used int64
	must(t, s.View(func(tx *Tx) error {
		used = tx.bolt.Size()
		return nil
	}))
	must(t, s.Close())
	must(t, os.Truncate(path, used))
	return path, readFile(t, path)
}

func noise(seed uint64, size int) []byte {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(seed)}).Read(content)
	return content
}

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

// digest stands for every record in a database.
func digest(t *testing.T, path string) string {
	t.Helper()
	db, err := openReadOnly(path)
	must(t, err)
	sum := sha256.New()
	must(t, (&Store{db: db}).View(func(tx *Tx) error {
		for _, table := range tx.tables() {
			for _, channel := range table.channels(tx) {
				for _, key := range table.keys(tx, channel) {
					content, _, err := table.getBytes(tx, channel, key)
					must(t, err)
					fmt.Fprintln(sum, table, channel, key, string(content))
				}
			}
		}
		return nil
	}))
	must(t, db.Close())
	return fmt.Sprintf("%x", sum.Sum(nil))
}

func editRaw(t *testing.T, path string, edit func(*bolt.Tx) error) {
	t.Helper()
	db, err := bolt.Open(path, ownerOnly, nil)
	must(t, err)
	must(t, errors.Join(db.Update(edit), db.Close()))
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Fatalf("got %v, want an error with %q", err, part)
	}
}

func TestABadFileIsRefusedAndLeftAsItIs(t *testing.T) {
	path, sound := filledFile(t)
	page := os.Getpagesize()
	zeroed := func(from, to int) []byte {
		content := bytes.Clone(sound)
		clear(content[from:to])
		return content
	}
	edited := func(edit func(*bolt.Tx) error) []byte {
		must(t, os.WriteFile(path, sound, ownerOnly))
		editRaw(t, path, edit)
		return readFile(t, path)
	}
	for name, c := range map[string]struct {
		content []byte
		want    string
	}{
		"empty":           {nil, "is an empty file; put a backup in its place"},
		"cut in a page":   {sound[:100], "is cut off at 100 bytes"},
		"cut in half":     {sound[:len(sound)/2], "is cut off at"},
		"one byte short":  {sound[:len(sound)-1], fmt.Sprintf("is cut off at %d of %d bytes", len(sound)-1, len(sound))},
		"other file":      {noise(1, 1<<16), "is not a planbot database"},
		"no meta pages":   {zeroed(0, 2*page), "first pages are damaged"},
		"no first meta":   {zeroed(0, page), "its last change may be lost"},
		"no second meta":  {zeroed(page, 2*page), "its last change may be lost"},
		"zeroed pages":    {zeroed(2*page, len(sound)), "is damaged: page"},
		"altered value":   {bytes.ReplaceAll(sound, []byte("Berlin"), []byte("Dublin")), "fails its checksum"},
		"altered channel": {bytes.ReplaceAll(sound, []byte("C24"), []byte("C25")), `channel "C25" fails its checksum`},
		"another program's": {edited(func(tx *bolt.Tx) error {
			return tx.DeleteBucket([]byte(formatBucket))
		}), "is not a planbot database"},
		"newer format": {edited(func(tx *bolt.Tx) error {
			return tx.Bucket([]byte(formatBucket)).Put([]byte(formatKey), []byte("99"))
		}), "has format 99, from a newer planbot"},
	} {
		t.Run(name, func(t *testing.T) {
			bad := filepath.Join(t.TempDir(), "bad.db")
			must(t, os.WriteFile(bad, c.content, ownerOnly))
			_, err := Open(bad)
			wantError(t, err, c.want)
			wantError(t, err, bad)
			wantError(t, Verify(bad), c.want)
			if !bytes.Equal(readFile(t, bad), c.content) {
				t.Error("the file was changed")
			}
			if files, _ := os.ReadDir(filepath.Dir(bad)); len(files) != 1 {
				t.Errorf("files were left beside it: %v", files)
			}
		})
	}
}

func TestALockedFileIsRefused(t *testing.T) {
	s := newStore(t)
	if _, err := Open(s.path); !errors.Is(err, ErrLocked) {
		t.Errorf("got %v", err)
	}
	setZone(t, s, "UTC")
}

func TestWhatIsNoFileIsRefused(t *testing.T) {
	folder := t.TempDir()
	_, err := Open(folder)
	wantError(t, err, "is not a file")
	missing := filepath.Join(folder, "missing.db")
	wantError(t, Verify(missing), "does not exist")
	if exists(missing) {
		t.Error("Verify created a database")
	}
}

// Most of a page is padding or stale, so damage is either refused or harmless.
func TestRandomDamageIsNeverMisread(t *testing.T) {
	path, sound := filledFile(t)
	want, page := digest(t, path), os.Getpagesize()
	random := rand.New(rand.NewPCG(1, 2))
	somePage := func() int { return random.IntN(len(sound)/page) * page }
	refused := 0
	for trial := range 1500 {
		content := bytes.Clone(sound)
		switch trial % 4 {
		case 0:
			content[random.IntN(len(content))] ^= 1 << random.IntN(8)
		case 1:
			copy(content[somePage():][:page], sound[somePage():])
		default: // where the offsets and page numbers are
			content[somePage()+random.IntN(80)] = byte(random.IntN(1 << (1 + random.IntN(8))))
		}
		must(t, os.WriteFile(path, content, ownerOnly))
		if Verify(path) != nil {
			refused++
		} else if digest(t, path) != want {
			t.Fatalf("trial %d passed with other records", trial)
		}
	}
	if refused < 300 {
		t.Errorf("only %d trials did any harm", refused)
	}
}

func TestAnOlderFormatIsBackedUpAndThenUpgradedWholeOrNotAtAll(t *testing.T) {
	path, _ := filledFile(t)
	before, format, released := digest(t, path), currentFormat(), migrations
	t.Cleanup(func() { migrations = released })
	rezone := func(tx *Tx) error { return tx.PutSchedule(Schedule{Board: "C1", Zone: "upgraded"}) }

	migrations = append(migrations, rezone, func(*Tx) error { return errors.New("no luck") })
	_, err := Open(path)
	wantError(t, err, fmt.Sprintf("could not be upgraded to format %d: no luck", format+2))
	if digest(t, path) != before {
		t.Fatal("a failed upgrade changed records")
	}

	migrations = migrations[:len(migrations)-1]
	s := openAt(t, path)
	if zone := zoneOf(t, s); zone != "upgraded" {
		t.Errorf("zone is %q", zone)
	}
	must(t, s.Close())
	migrations = released
	wantError(t, Verify(path), "from a newer planbot")
	if digest(t, fmt.Sprintf("%s.format-%d", path, format)) != before {
		t.Error("the backup is not the old database")
	}
}
