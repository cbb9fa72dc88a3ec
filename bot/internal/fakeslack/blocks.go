package fakeslack

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf16"
)

// Content is what a reader makes of some blocks.
type Content struct {
	Text    string
	Buttons []Button
	Inputs  []Input
	// Notifies lists whom the content pings: user ids, or "!channel" and the like.
	Notifies []string
	// Blocks is the JSON as it was sent.
	Blocks json.RawMessage
}

type surface struct {
	blocks, characters int
	inputs             bool
}

var (
	inMessage = surface{blocks: 50, characters: 10000}
	inView    = surface{blocks: 100, characters: 100000, inputs: true}

	unescape     = strings.NewReplacer("&lt;", "<", "&gt;", ">", "&amp;", "&")
	markup       = regexp.MustCompile(`<@?([^>|]*)`)
	bareMention  = regexp.MustCompile(`@(here|channel|everyone)\b`)
	userIDFormat = regexp.MustCompile(`^[UW][A-Z0-9]+$`)
	channelID    = regexp.MustCompile(`^[CGD][A-Z0-9]+$`)
)

// length counts as strictly as Slack might: in UTF-16 units.
func length(text string) int { return len(utf16.Encode([]rune(text))) }

// liveMarkup lists the mentions and links that Slack would act on in mrkdwn text.
func liveMarkup(text string, verbatim bool) (live []string) {
	for _, match := range markup.FindAllStringSubmatch(text, -1) {
		if !strings.HasPrefix(match[1], "#") {
			live = append(live, match[1])
		}
	}
	if !verbatim {
		for _, match := range bareMention.FindAllStringSubmatch(text, -1) {
			live = append(live, "!"+match[1])
		}
	}
	return live
}

// reader checks blocks against Block Kit's limits while it gathers their content.
type reader struct {
	Content
	text       strings.Builder
	characters int
	faults     []error
}

// ReadBlocks checks the JSON of a message's blocks as posting them would.
func ReadBlocks(encoded []byte) (Content, error) {
	return readBlocks(object{"blocks": string(encoded)}.list("blocks"), inMessage)
}

func readBlocks(blocks []object, on surface) (Content, error) {
	var r reader
	r.within("blocks", len(blocks), 0, on.blocks)
	ids := map[string]bool{}
	for _, block := range blocks {
		if id := block.str("block_id"); id != "" {
			r.unique("block_id", id, ids)
		}
		r.block(block, on)
	}
	r.within("characters in all blocks", r.characters, 0, on.characters)
	r.Text = strings.TrimSpace(r.text.String())
	encoded, err := json.Marshal(blocks)
	r.Blocks = encoded
	return r.Content, errors.Join(append(r.faults, err)...)
}

func (r *reader) require(holds bool, format string, args ...any) {
	if !holds {
		r.faults = append(r.faults, fmt.Errorf(format, args...))
	}
}

func (r *reader) within(what string, n, least, most int) {
	r.require(least <= n && n <= most, "%s: %d is outside %d to %d", what, n, least, most)
}

func (r *reader) unique(what, id string, seen map[string]bool) {
	r.within(what, length(id), 1, 255)
	r.require(!seen[id], "%s %q is repeated", what, id)
	seen[id] = true
}

func (r *reader) plain(what string, text object, most int) string {
	r.require(text.str("type") == "plain_text", "%s must be plain_text", what)
	r.within(what, length(text.str("text")), 1, most)
	r.characters += length(text.str("text"))
	return text.str("text")
}

func (r *reader) block(block object, on surface) {
	elements := block.list("elements")
	switch kind := block.str("type"); kind {
	case "section":
		r.textObject(block.child("text"))
	case "divider":
	case "context":
		r.within("context elements", len(elements), 1, 10)
		for _, element := range elements {
			r.textObject(element)
		}
	case "rich_text":
		r.require(len(elements) > 0, "empty rich_text")
		for _, element := range elements {
			r.richText(element)
		}
	case "actions":
		r.within("actions", len(elements), 1, 25)
		ids := map[string]bool{}
		for _, element := range elements {
			r.unique("action_id", element.str("action_id"), ids)
			r.button(element)
		}
	case "input":
		r.require(on.inputs, "an input outside a view")
		r.input(block)
	default:
		r.require(false, "block type %q", kind)
	}
}

func (r *reader) textObject(text object) {
	if text.str("type") != "mrkdwn" {
		fmt.Fprintln(&r.text, r.plain("text", text, 3000))
		return
	}
	r.within("text", length(text.str("text")), 1, 3000)
	r.characters += length(text.str("text"))
	r.Notifies = append(r.Notifies, liveMarkup(text.str("text"), text.is("verbatim", true))...)
	fmt.Fprintln(&r.text, unescape.Replace(text.str("text")))
}

func (r *reader) richText(section object) {
	kind := section.str("type")
	if kind == "rich_text_list" {
		r.require(section.str("style") == "bullet" && len(section.list("elements")) > 0, "list %v", section)
		for _, item := range section.list("elements") {
			r.text.WriteString("• ")
			r.richText(item)
		}
		return
	}
	r.require(kind == "rich_text_section" || kind == "rich_text_preformatted", "rich text type %q", kind)
	r.require(len(section.list("elements")) > 0, "empty %s", kind)
	for _, element := range section.list("elements") {
		shown := element.str("text")
		switch element.str("type") {
		case "text":
			r.require(shown != "", "empty text element")
		case "user":
			r.require(userIDFormat.MatchString(element.str("user_id")), "user id in %v", element)
			r.Notifies = append(r.Notifies, element.str("user_id"))
			shown = "@" + element.str("user_id")
		case "channel":
			r.require(channelID.MatchString(element.str("channel_id")), "channel id in %v", element)
			shown = "#" + element.str("channel_id")
		default:
			r.require(false, "rich text element %v", element)
		}
		r.characters += length(shown)
		r.text.WriteString(shown)
	}
	r.text.WriteByte('\n')
}
