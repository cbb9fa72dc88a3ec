package native

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"planbot/planner/portfolio"
)

// item is a resource, project or task that the scanner is inside of.
type item struct {
	kind      string
	index, at int
}

// named reads a list of objects by whose names a fault is placed.
func named[T any](s *scanner, kind string, most int, known []member[T]) []T {
	return list(s, most, func(index int) T {
		s.peek()
		s.within = append(s.within, item{kind, index, s.at})
		value := object(s, known)
		s.within = s.within[:len(s.within)-1]
		return value
	})
}

// fail records the first fault, at an offset into the text.
func (s *scanner) fail(at int, format string, args ...any) {
	if s.problem == nil {
		s.problem = &portfolio.Problem{Place: s.place(at), Reason: fmt.Sprintf(format, args...)}
		if s.example != "" && !strings.HasPrefix(format, "broken") {
			s.problem.Example = fmt.Sprintf("%q: %s", s.key, s.example)
		}
	}
	s.at = len(s.text)
}

func (s *scanner) place(at int) string {
	before := s.text[:at]
	line := 1 + max(bytes.Count(before, []byte("\n")), bytes.Count(before, []byte("\r")))
	column := 1 + utf8.RuneCount(before[bytes.LastIndexAny(before, "\r\n")+1:])
	place := fmt.Sprintf("line %d, column %d", line, column)
	if len(s.within) == 0 {
		return place
	}
	names := make([]string, len(s.within))
	for i, it := range s.within {
		if names[i] = nameOf(s.text[it.at:]); names[i] == "" {
			names[i] = fmt.Sprintf("#%d", it.index+1)
		}
	}
	return fmt.Sprintf("%s, %s %s", place, s.within[len(s.within)-1].kind, strings.Join(names, "/"))
}

// nameOf finds the name of the object that text begins with, which may stand after the fault.
func nameOf(text []byte) string {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('{') {
		return ""
	}
	for decoder.More() {
		var value json.RawMessage
		key, err := decoder.Token()
		if err != nil || decoder.Decode(&value) != nil {
			break
		}
		var name string
		if key == "name" && json.Unmarshal(value, &name) == nil {
			return fmt.Sprintf("%.80s", name)
		}
	}
	return ""
}
