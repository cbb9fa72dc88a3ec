package chat

import (
	"slices"
	"strconv"
	"strings"

	"planbot/bot/internal/edit"
	"planbot/bot/internal/fault"
	"planbot/bot/internal/words"
	"planbot/store"
)

// readID reads the number that a button carries, and returns 0 if none comes next.
func readID(line *words.Line) uint64 {
	id, err := strconv.ParseUint(line.Peek(0), 10, 64)
	if err != nil || id == 0 {
		return 0
	}
	line.Name("number")
	return id
}

// share gives the board to a channel or, with a number or "whatif", a what-if to this one.
func (c *call) share(arguments string) (Reply, error) {
	line := c.read(arguments)
	named := line.Take("whatif", "what-if")
	if id := readID(line); named || id != 0 {
		if err := line.End(); err != nil {
			return Reply{}, err
		}
		return c.shareProposal(id)
	}
	if err := c.require(mayEdit); err != nil {
		return Reply{}, err
	}
	e := edit.ParseShare(line)
	if err := line.End("off"); err != nil {
		return Reply{}, err
	}
	return c.changeShare(*e.Share)
}

// unshare without a channel is how a channel gives up a board that it borrows.
func (c *call) unshare(arguments string) (Reply, error) {
	if strings.TrimSpace(arguments) == "" && c.Channel != c.board.ID {
		return c.changeShare(edit.Share{Channel: c.Channel, Off: true})
	}
	return c.share("off " + arguments)
}

func (c *call) changeShare(share edit.Share) (Reply, error) {
	check, err := c.mayShare(share)
	if err != nil {
		return Reply{}, err
	}
	return c.exclusively(func() (Reply, error) {
		before, d := c.asItIs(), c.draft()
		applied, err := d.Apply(edit.Edit{Share: &share})
		if err != nil {
			return Reply{}, err
		}
		view := editView{User: c.User, Entry: c.board.Revision + 1, Edits: applied}
		if !d.Differs(before) {
			return c.reply("no change", view), nil
		}
		notice := c.reply("shared here", struct {
			edit.Share
			User, Board string
		}{share, c.User, c.board.ID}).Message
		return Reply{}, c.commit(change{draft: d, edits: applied, undo: new(d.WayBack(before)), pending: c.board.Pending,
			post: c.reply("edited", view).Message, channels: []string{c.board.ID},
			also: func(tx *store.Tx) error {
				if err := check(tx); err != nil {
					return err
				}
				return c.enqueue(tx, notice, share.Channel)
			}})
	})
}

// mayShare checks the caller, and returns the check that belongs in the transaction.
func (c *call) mayShare(share edit.Share) (func(*store.Tx) error, error) {
	switch {
	case share.Off && (c.Channel == c.board.ID || c.Channel == share.Channel):
		return func(*store.Tx) error { return nil }, nil
	case c.Channel != c.board.ID:
		return nil, fault.New(fault.NotHomeChannel, c.board.ID)
	case share.Channel == c.board.ID:
		return nil, fault.New(fault.ShareWithSelf, "")
	}
	for _, channel := range []string{c.board.ID, share.Channel} {
		if member, err := c.isMember(channel); err != nil {
			return nil, err
		} else if !member {
			return nil, fault.New(fault.NotInBoth, channel)
		}
	}
	return func(tx *store.Tx) error {
		other, _, err := tx.Board(share.Channel)
		if err != nil {
			return err
		}
		p, err := tx.Portfolio(other.ID)
		if other.ID != share.Channel || len(other.Shared)+len(other.Settings.Editors) > 0 || len(p.Projects)+len(p.Resources) > 0 {
			return fault.New(fault.ChannelTaken, share.Channel)
		}
		return err
	}, nil
}

// undoShare reverses a share among the edits, by the rules for sharing itself:
// an undo must not open a board to a channel that its caller could not.
func (c *call) undoShare(d *edit.Draft, edits []edit.Edit) (func(*store.Tx) error, error) {
	if len(edits) != 1 || edits[0].Share == nil || slices.Contains(d.Shared, edits[0].Share.Channel) == edits[0].Share.Off {
		return func(*store.Tx) error { return nil }, nil
	}
	reverse := edit.Share{Channel: edits[0].Share.Channel, Off: !edits[0].Share.Off}
	check, err := c.mayShare(reverse)
	if err == nil {
		_, err = d.Apply(edit.Edit{Share: &reverse})
	}
	return check, err
}
