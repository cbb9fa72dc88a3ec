package chat

import (
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"planbot/bot/internal/edit"
	"planbot/bot/internal/fault"
	"planbot/store"
)

// entryView is a history entry with its edits read, and its time in the board's zone.
type entryView struct {
	store.Entry
	Edits []edit.Edit
	At    time.Time
	// UndoneBy is who took it back, if anyone did.
	UndoneBy string
}

// entries returns the history after an entry, the newest first.
func (c *call) entries(after uint64) (views []entryView, err error) {
	var entries []store.Entry
	err = c.config.Store.View(func(tx *store.Tx) error {
		entries, err = tx.History(c.board.ID, after)
		return err
	})
	undoneBy := map[uint64]string{}
	for _, entry := range entries {
		if entry.ID > c.board.Revision {
			continue
		}
		view := entryView{Entry: entry, At: entry.At.In(c.zone), UndoneBy: undoneBy[entry.ID]}
		if err := json.Unmarshal(entry.Edits, &view.Edits); err != nil {
			return nil, err
		}
		views, undoneBy[entry.Undoes] = append(views, view), entry.User
	}
	return views, err
}

// changesSince lists what a published plan does not know of, the newest first.
// A change that was made and taken back since is no news.
func (c *call) changesSince(published *store.Published) ([]entryView, error) {
	if published == nil {
		return nil, nil
	}
	entries, err := c.entries(published.Revision)
	return slices.DeleteFunc(entries, func(e entryView) bool {
		renames := slices.ContainsFunc(e.Edits, func(e edit.Edit) bool { return e.Rename != nil })
		return e.UndoneBy != "" || e.Undoes > published.Revision || !movesPlan(e.Edits) && !renames
	}), err
}

func (c *call) history(arguments string) (Reply, error) {
	const shown = 10
	if err := c.read(arguments).End(); err != nil {
		return Reply{}, err
	}
	entries, err := c.entries(0)
	var view struct {
		Recent, Older []entryView
		Undoable      uint64
	}
	view.Recent, view.Older = split(entries, shown)
	if i := slices.IndexFunc(entries, undoable); i >= 0 && c.may(mayEdit) {
		view.Undoable = entries[i].ID
	}
	return c.reply("history", view), err
}

func undoable(e entryView) bool { return e.Undoes == 0 && e.UndoneBy == "" }

// undo takes back the last change. A button names its entry, so that it never
// takes back another.
func (c *call) undo(arguments string) (Reply, error) {
	line := c.read(arguments)
	wanted := readID(line)
	if err := line.End(); err != nil {
		return Reply{}, err
	}
	return c.exclusively(func() (Reply, error) {
		entries, err := c.entries(0)
		if err != nil {
			return Reply{}, err
		}
		if i := slices.IndexFunc(entries, func(e entryView) bool { return e.ID == wanted }); i >= 0 && entries[i].UndoneBy != "" {
			return c.reply("already undone", entries[i]), nil
		}
		var id uint64
		var way store.Undo
		if err := c.config.Store.View(func(tx *store.Tx) (err error) {
			id, way, err = tx.LastUndo(c.board.ID)
			return err
		}); err != nil {
			return Reply{}, err
		}
		switch i := slices.IndexFunc(entries, undoable); {
		case i < 0:
			return Reply{}, fault.New(fault.NothingToUndo, "")
		case wanted != 0 && wanted != entries[i].ID:
			return Reply{}, fault.New(fault.LaterChanges, strconv.FormatUint(wanted, 10))
		case id != entries[i].ID:
			return Reply{}, fault.New(fault.TooOldToUndo, "")
		default:
			return Reply{}, c.takeBack(entries[i], way)
		}
	})
}

func (c *call) takeBack(entry entryView, way store.Undo) error {
	d := c.draft()
	ch := change{draft: d, edits: entry.Edits, entry: store.Entry{Undoes: entry.ID, Author: entry.User},
		pending: c.board.Pending, channels: []string{c.Channel}}
	planned := c.published != nil && c.published.Revision >= entry.ID
	// The plan that a what-if published goes with it, unless another has followed.
	withdrawn := way.Replaced != nil && planned && c.published.Revision == entry.ID && c.published.At.Equal(way.Replaced.At)
	if err := d.Undo(way, planned && !withdrawn); err != nil {
		return err
	}
	switch {
	case withdrawn:
		d.Published, ch.pending, ch.channels = way.Replaced.Published, way.Replaced.Pending, everyChannel(c.board)
	case !movesPlan(entry.Edits):
	case planned:
		ch.pending++
	default:
		ch.pending = max(0, ch.pending-1)
	}
	checkShare, err := c.undoShare(d, entry.Edits)
	if err != nil {
		return err
	}
	ch.also = func(tx *store.Tx) error {
		if err := checkShare(tx); err != nil {
			return err
		}
		return tx.DropUndo(c.board.ID, entry.ID)
	}
	ch.post = c.reply("undone", struct {
		entryView
		By                string
		Withdrawn, Replan bool
		PlanSerial        uint64
	}{entry, c.User, withdrawn, planned && !withdrawn && movesPlan(entry.Edits) && d.Portfolio.TaskCount() > 0, c.board.PlanSerial}).Message
	return c.commit(ch)
}
