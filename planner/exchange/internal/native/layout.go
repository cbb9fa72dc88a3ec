package native

import (
	"bytes"
	"slices"
)

// layOut breaks compact JSON into lines: one for each key of the portfolio, and
// for each resource, project and task. That reads and compares well, at a third
// of the size of fully indented JSON.
func layOut(compact []byte) []byte {
	out := make([]byte, 0, len(compact)*5/4)
	var broken []bool // of each open bracket: whether its elements get lines
	indent := 0
	newLine := func() { out = append(append(out, '\n'), bytes.Repeat([]byte("  "), indent)...) }
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; c {
		case '"':
			out, i = appendString(out, compact, i)
		case '{', '[':
			breaks := i == 0 || c == '[' && slices.ContainsFunc(listsOfLines, func(key string) bool { return bytes.HasSuffix(compact[:i], []byte(key)) })
			broken, out = append(broken, breaks), append(out, c)
			if breaks {
				indent++
				newLine()
			}
		case '}', ']':
			if broken[len(broken)-1] {
				indent--
				newLine()
			}
			broken, out = broken[:len(broken)-1], append(out, c)
		case ',', ':':
			if out = append(out, c); c == ',' && broken[len(broken)-1] {
				newLine()
			} else {
				out = append(out, ' ')
			}
		default:
			out = append(out, c)
		}
	}
	return append(out, '\n')
}

var listsOfLines = []string{`"resources":`, `"projects":`, `"tasks":`}

// htmlEscapes are what encoding/json writes for the sake of web pages.
var htmlEscapes = map[string]byte{`\u0026`: '&', `\u003c`: '<', `\u003e`: '>'}

// appendString copies the string that opens at from, and returns where it closes.
func appendString(out, compact []byte, from int) ([]byte, int) {
	out = append(out, '"')
	i := from + 1
	for ; compact[i] != '"'; i++ {
		if compact[i] != '\\' {
			out = append(out, compact[i])
		} else if plain, ok := htmlEscapes[string(compact[i:min(i+6, len(compact))])]; ok {
			out, i = append(out, plain), i+5
		} else {
			out, i = append(out, compact[i], compact[i+1]), i+1
		}
	}
	return append(out, '"'), i
}
