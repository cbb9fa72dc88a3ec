// Package bot connects the conversation to its transports: Slack and a terminal.
package bot
