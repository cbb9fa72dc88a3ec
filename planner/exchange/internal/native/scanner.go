package native

import (
	"bytes"
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"planbot/planner/portfolio"
)

// scanner reads JSON values straight into their fields. After the first fault
// it stands at the end of the text, so that every loop stops by itself.
type scanner struct {
	text []byte
	at   int
	// key and example belong to the member being read.
	key, example string
	within       []item
	problem      *portfolio.Problem
}

// peek skips white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) literal(word string) bool {
	if s.peek() != word[0] || !bytes.HasPrefix(s.text[s.at:], []byte(word)) {
		return false
	}
	s.at += len(word)
	return true
}

var barePattern = regexp.MustCompile(`^[\pL\d.+_-]{1,40}`)

// found describes what stands next, and reports whether it could begin a JSON value.
func (s *scanner) found() (description string, isValue bool) {
	c := s.peek()
	bare := barePattern.Find(s.text[s.at:])
	switch {
	case c == 0:
		return "the end of the file", false
	case c == '"':
		return "text in quotes", true
	case c == '[':
		return "a list", true
	case c == '{':
		return "an object", true
	case c == '/' || c == '#':
		return "a comment, which JSON does not allow", false
	case bare != nil:
		return string(bare), json.Valid(bare)
	}
	r, _ := utf8.DecodeRune(s.text[s.at:])
	return strconv.QuoteRune(r), false
}

func (s *scanner) broken(expected string) {
	found, _ := s.found()
	s.fail(s.at, "broken JSON: expected %s, found %s", expected, found)
}

func (s *scanner) wrongType(expected string) {
	found, isValue := s.found()
	switch {
	case s.key == "" || !isValue && !barePattern.Match(s.text[s.at:]):
		s.broken(expected)
	case bytes.HasSuffix(bytes.TrimSpace(s.text[:s.at]), []byte(":")):
		s.fail(s.at, "%q must be %s, not %s", s.key, expected, found)
	default:
		s.fail(s.at, "each entry of %q must be %s, not %s", s.key, expected, found)
	}
}

// quoted returns a string's content, which may point into the text.
func (s *scanner) quoted(expected string) []byte {
	if s.peek() != '"' {
		s.wrongType(expected)
		return nil
	}
	from, escaped := s.at, false
	for i := from + 1; i < len(s.text) && s.text[i] >= ' '; i++ {
		switch s.text[i] {
		case '\\':
			escaped = true
			i++
		case '"':
			s.at = i + 1
			if !escaped {
				return s.text[from+1 : i]
			}
			var text string
			if json.Unmarshal(s.text[from:s.at], &text) != nil {
				s.fail(from, `broken JSON: a backslash in text must be doubled, as \\`)
			}
			return []byte(text)
		}
	}
	s.fail(from, "broken JSON: the quote that opens here is not closed before a tab or the end of the line")
	return nil
}

func (s *scanner) string() string { return strings.TrimSpace(string(s.quoted("text in quotes"))) }

func (s *scanner) name() string {
	s.peek()
	from := s.at
	name := s.string()
	if name == "" {
		s.fail(from, "%q is empty", s.key)
	}
	return name
}

func (s *scanner) number() float64 {
	s.peek()
	end := s.at
	for end < len(s.text) && strings.IndexByte("0123456789+-.eE", s.text[end]) >= 0 {
		end++
	}
	digits := s.text[s.at:end]
	if !json.Valid(digits) {
		s.wrongType("a number")
		return 0
	}
	value, err := strconv.ParseFloat(string(digits), 64)
	if err != nil {
		s.fail(s.at, "%q is too large", s.key)
		return 0
	}
	s.at = end
	return value
}

// positive reads a number for a field in which 0 would stand for the default.
func (s *scanner) positive() float64 {
	s.peek()
	from := s.at
	value := s.number()
	if value <= 0 {
		s.fail(from, "%q must be above 0, not %v", s.key, value)
	}
	return value
}

func (s *scanner) whole() int {
	s.peek()
	from := s.at
	value := s.number()
	if value != math.Trunc(value) {
		s.fail(from, "%q must be a whole number, not %v", s.key, value)
	} else if math.Abs(value) > math.MaxInt32 {
		s.fail(from, "%q is too large", s.key)
	}
	return int(value)
}

func (s *scanner) boolean() bool {
	if s.literal("true") {
		return true
	}
	if !s.literal("false") {
		s.wrongType("true or false")
	}
	return false
}

func (s *scanner) date() (date portfolio.Date) {
	s.peek()
	from := s.at
	text := bytes.TrimSpace(s.quoted("a date in quotes"))
	if date.UnmarshalText(text) != nil {
		s.fail(from, "%q must be a date that exists, written year-month-day, not %.40q", s.key, text)
	}
	return date
}
