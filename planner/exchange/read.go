package exchange

import (
	"planbot/planner/exchange/internal/charset"
	"planbot/planner/exchange/internal/native"
)

// Read recognises a file by its content and reads it. Errors are *portfolio.Problem.
func Read(content []byte, o Options) (*Import, error) {
	text, err := DecodeText(content)
	if err != nil {
		return nil, err
	}
	p, err := native.Read(text)
	if err != nil {
		return nil, err
	}
	if p.Start.IsZero() {
		p.Start = o.Today
	}
	return &Import{Format: JSON, Portfolio: p, today: o.Today, whole: true}, p.Validate()
}

// DecodeText returns text as UTF-8 without a byte-order mark, whether it was
// saved so, as UTF-16 or in a Windows code page.
func DecodeText(content []byte) ([]byte, error) {
	text, _, err := charset.Decode(content, "")
	return text, err
}
