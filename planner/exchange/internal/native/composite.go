package native

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"planbot/planner/portfolio"
)

// choice reads one of the allowed words, in any letter case.
func choice[Word ~string](s *scanner, allowed ...Word) Word {
	s.peek()
	from := s.at
	typed := s.string()
	for _, word := range allowed {
		if strings.EqualFold(typed, string(word)) {
			return word
		}
	}
	if typed != "" {
		s.fail(from, "%q cannot be %.40q; %s", s.key, typed, alternatives(typed, allowed))
	}
	return ""
}

func alternatives[Word ~string](typed string, allowed []Word) string {
	if near, ok := portfolio.Nearest(typed, allowed); ok {
		return fmt.Sprintf("did you mean %q?", near)
	}
	words := make([]string, len(allowed))
	for i, word := range allowed {
		words[i] = string(word)
	}
	return "use one of " + strings.Join(words, ", ")
}

// sequence calls each for every element between the brackets.
func (s *scanner) sequence(opening, closing byte, expected string, each func()) {
	if !s.take(opening) {
		s.wrongType(expected)
		return
	}
	key, example := s.key, s.example
	for more := !s.take(closing); more && s.problem == nil; {
		each()
		s.key, s.example = key, example
		switch comma := s.at; {
		case s.take(closing):
			more = false
		case !s.take(','):
			s.broken(fmt.Sprintf("a comma or %c", closing))
		case s.peek() == closing:
			s.fail(comma, "broken JSON: remove the comma before %c", closing)
		}
	}
}

// list reads an array, passing over nulls. It refuses more than most elements.
func list[T any](s *scanner, most int, read func(index int) T) (values []T) {
	s.sequence('[', ']', "a list", func() {
		if len(values) == most {
			s.fail(s.at, "%q may hold at most %d entries", s.key, most)
		} else if !s.literal("null") {
			values = append(values, read(len(values)))
		}
	})
	return values
}

// members calls each with the scanner at the value of every key.
func (s *scanner) members(each func(key []byte, at int)) {
	s.sequence('{', '}', "an object", func() {
		if s.peek() != '"' {
			s.broken("a key in double quotes")
			return
		}
		at := s.at
		key := bytes.TrimSpace(s.quoted(""))
		if !s.take(':') {
			s.broken("a colon")
			return
		}
		each(key, at)
	})
}

// member describes one key of an object of type T.
type member[T any] struct {
	key, example string
	required     bool
	read         func(*scanner, *T)
}

// object reads an object whose keys must be among known, each at most once.
func object[T any](s *scanner, known []member[T]) (value T) {
	s.peek()
	from := s.at
	var seen, stated uint32
	s.members(func(key []byte, at int) {
		i := slices.IndexFunc(known, func(m member[T]) bool { return len(m.key) == len(key) && strings.EqualFold(m.key, string(key)) })
		if i < 0 {
			refuseKey(s, string(key), at, known)
			return
		}
		s.key, s.example = known[i].key, known[i].example
		if seen&(1<<i) != 0 {
			s.fail(at, "%q is given twice; keep one", s.key)
		} else if !s.literal("null") {
			stated |= 1 << i
			known[i].read(s, &value)
		}
		seen |= 1 << i
	})
	for i, m := range known {
		if m.required && stated&(1<<i) == 0 {
			s.key, s.example = m.key, m.example
			s.fail(from, "%q is missing", m.key)
		}
	}
	return value
}

// synonyms are words that people write for a key, too far off to pass for slips.
var synonyms = map[string]string{
	"duration": "days", "estimate": "days", "due": "deadline", "depends": "after", "depends_on": "after",
	"dependencies": "after", "predecessors": "after", "resources": "uses", "teams": "resources",
	"title": "name", "size": "capacity", "type": "kind", "start": "not_before", "remaining": "left",
}

func refuseKey[T any](s *scanner, key string, at int, known []member[T]) {
	keys := make([]string, len(known))
	for i, m := range known {
		keys[i] = m.key
	}
	meant := key
	if synonym := synonyms[strings.ToLower(key)]; slices.Contains(keys, synonym) {
		meant = synonym
	}
	s.key, s.example = "", ""
	if near, ok := portfolio.Nearest(meant, keys); ok {
		s.key, s.example = near, known[slices.Index(keys, near)].example
	}
	s.fail(at, "unknown key %.60q; %s", key, alternatives(meant, keys))
}
