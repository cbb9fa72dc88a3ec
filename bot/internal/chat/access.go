package chat

import (
	"slices"

	"planbot/bot/internal/fault"
	"planbot/store"
)

// access is what a command asks of its caller; each level includes those before.
type access int

const (
	mayRead access = iota
	// mayTry covers what-ifs and exports, and is as far as guests go.
	mayTry
	// mayPost shows a what-if to the channel.
	mayPost
	mayEdit
)

func (c *call) access(settings store.Settings) access {
	switch {
	case c.Role == Outsider:
		return mayRead
	case c.Role == Guest:
		return mayTry
	case c.Role == Admin, len(settings.Editors) == 0, slices.Contains(settings.Editors, c.User):
		return mayEdit
	}
	return mayPost
}

func (c *call) may(needs access) bool { return c.access(c.board.Settings) >= needs }

func (c *call) authorize(settings store.Settings) error {
	switch has := c.access(settings); {
	case has >= c.needs:
		return nil
	case has == mayRead:
		return fault.New(fault.Outsider, "")
	case has == mayTry:
		return fault.New(fault.Guest, "")
	}
	return fault.New(fault.NotEditor, "", settings.Editors...)
}

// require raises what the command needs, once its arguments have shown that.
func (c *call) require(needs access) error {
	c.needs = needs
	return c.authorize(c.board.Settings)
}

func (c *call) isMember(channel string) (bool, error) {
	if c.config.Directory == nil {
		return true, nil
	}
	return c.config.Directory.IsMember(c.ctx, channel, c.User)
}
