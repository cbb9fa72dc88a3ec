package bot

import (
	"io"
	"log/slog"
	"regexp"
	"strings"
)

// secretLike matches tokens, and any address beyond its host: those for responses, uploads and sockets are secrets.
var secretLike = regexp.MustCompile(`\b(?:xox[a-z]|xapp)[-.][\w.-]+|((?:https?|wss?)://[^/\s"]+/)[^\s"]+`)

func (c Config) redactor() func(string) string {
	const shortestSecret = 8 // a shorter one would blot out ordinary words
	var pairs []string
	for _, secret := range []string{c.Slack.BotToken, c.Slack.AppToken, c.Slack.SigningSecret} {
		if len(secret) >= shortestSecret {
			pairs = append(pairs, secret, "[hidden]")
		}
	}
	known := strings.NewReplacer(pairs...)
	return func(text string) string { return secretLike.ReplaceAllString(known.Replace(text), "$1[hidden]") }
}

// logger writes one JSON object a line, so that no text of a user's can pose as an entry.
func (c Config) logger(out io.Writer) (*slog.Logger, error) {
	level, err := c.logLevel()
	redact := c.redactor()
	return slog.New(slog.NewJSONHandler(out, &slog.HandlerOptions{
		Level: level,
		ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
			if kind := attr.Value.Kind(); kind == slog.KindString || kind == slog.KindAny {
				attr.Value = slog.StringValue(redact(attr.Value.String()))
			}
			return attr
		},
	})), err
}
