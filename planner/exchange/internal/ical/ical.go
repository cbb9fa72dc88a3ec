// Package ical writes end dates and deadlines as an iCalendar file (RFC 5545).
package ical

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"planbot/planner/exchange/internal/outgoing"
	"planbot/planner/portfolio"
)

type calendar struct {
	strings.Builder
	board  string
	now    time.Time
	events int
}

// Write returns an all-day event for each project's planned end and for its
// deadline, and their number. An event keeps its id when its date moves.
func Write(b *outgoing.Board, board string, now time.Time) (content []byte, events int) {
	c := &calendar{board: board, now: now.UTC()}
	if now.IsZero() {
		c.now = b.Start.Time()
	}
	c.lines("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//planbot//planbot//EN", "CALSCALE:GREGORIAN")
	for i := range b.Projects {
		project := &b.Projects[i]
		finish := b.Outcome(project).Finish
		var dates []string
		if finish != 0 {
			dates = append(dates, "Planned end: "+finish.String())
		}
		if project.Deadline != 0 {
			dates = append(dates, "Deadline: "+project.Deadline.String())
		}
		c.event("end", project.Name, project.Name+" ends", strings.Join(dates, "\n"), finish)
		c.event("deadline", project.Name, project.Name+" is due", strings.Join(dates, "\n"), project.Deadline)
	}
	c.lines("END:VCALENDAR")
	return []byte(c.String()), c.events
}

var escaper = strings.NewReplacer(`\`, `\\`, ";", `\;`, ",", `\,`, "\n", `\n`)

// sequenceEpoch keeps SEQUENCE, in minutes, far inside 32 bits.
var sequenceEpoch = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

func (c *calendar) event(kind, project, summary, description string, date portfolio.Date) {
	if date == 0 {
		return
	}
	const day = "20060102"
	c.events++
	id := sha256.Sum256([]byte(c.board + "\n" + portfolio.Key(project)))
	c.lines("BEGIN:VEVENT",
		fmt.Sprintf("UID:%x-%s@planbot", id[:12], kind),
		"DTSTAMP:"+c.now.Format(day+"T150405Z"),
		// Calendars take an event again only if this has grown.
		fmt.Sprint("SEQUENCE:", max(0, int(c.now.Sub(sequenceEpoch).Minutes()))),
		"DTSTART;VALUE=DATE:"+date.Time().Format(day),
		"DTEND;VALUE=DATE:"+(date+1).Time().Format(day),
		"SUMMARY:"+escaper.Replace(summary),
		"DESCRIPTION:"+escaper.Replace(description),
		"TRANSP:TRANSPARENT",
		"END:VEVENT")
}

// lines folds each line at 75 bytes, between characters.
func (c *calendar) lines(lines ...string) {
	const longest = 75
	for _, line := range lines {
		for len(line) > longest {
			cut := longest
			for !utf8.RuneStart(line[cut]) {
				cut--
			}
			c.WriteString(line[:cut] + "\r\n")
			line = " " + line[cut:]
		}
		c.WriteString(line + "\r\n")
	}
}
