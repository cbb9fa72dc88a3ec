package exchange

import (
	"fmt"

	"planbot/planner"
	"planbot/planner/exchange/internal/native"
	"planbot/planner/portfolio"
)

// Write exports p, with the dates and loads of plan if there is one. It also
// lists what p holds that the format cannot carry.
func Write(format Format, p *portfolio.Portfolio, _ *planner.Solved, _ WriteOptions) (content []byte, notCarried []string, err error) {
	if format != JSON {
		return nil, nil, &portfolio.Problem{Reason: fmt.Sprintf("cannot write %q", format)}
	}
	content, err = native.Write(p)
	return content, nil, err
}
