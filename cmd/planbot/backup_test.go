package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"planbot/store"
)

func TestBackupAndRestoreFindTheConfiguredDatabase(t *testing.T) {
	t.Chdir(t.TempDir())
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var said strings.Builder
	s := streams{out: &said}
	check(os.WriteFile("config.json", []byte(`{"database": "data/team.db"}`), 0o600))
	if err := (backupCommand{}).Run(t.Context(), s); err == nil || !strings.Contains(err.Error(), "team.db does not exist") {
		t.Fatalf("without a database: %v", err)
	}
	database, err := store.Open("data/team.db")
	check(err)
	check(database.Close())

	check(backupCommand{}.Run(t.Context(), s))
	backups, _ := filepath.Glob("team-*.db")
	if len(backups) != 1 {
		t.Fatalf("backups: %v", backups)
	}
	check(os.Truncate("data/team.db", 100))
	check(restoreCommand{File: backups[0]}.Run(s))
	check(store.Verify("data/team.db"))
	if !strings.Contains(said.String(), backups[0]) || !strings.Contains(said.String(), "team.db.before-restore-1") {
		t.Errorf("said %q", said.String())
	}
}
