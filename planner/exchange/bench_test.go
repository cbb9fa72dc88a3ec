package exchange

import (
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"testing"
	"time"

	"planbot/planner/portfolio"
)

// manyRows is a table of projects of 100 tasks, as Microsoft Project would export it.
func manyRows(count int) (rows [][]any) {
	rows = append(rows, []any{"ID", "Project", "Task Name", "Duration", "Start", "Finish", "Predecessors", "Resource Names", "% Complete", "Notes"})
	for i := range count {
		links, start := "", monday.Time().AddDate(0, 0, i%100*7)
		if i%100 > 1 {
			links = fmt.Sprintf("%d,%dSS+2 days", i, i-1)
		}
		rows = append(rows, []any{
			i + 1, fmt.Sprint("project ", i/100), fmt.Sprint("Prepare and check part ", i), "5 days", start.Format("Mon 1/2/06"), start.AddDate(0, 0, 4).Format("Mon 1/2/06"),
			links, fmt.Sprintf("team %d[50%%],person %d", i%20, i%300), "0%", "see the drawing",
		})
	}
	return rows
}

func asTSV(rows [][]any) string {
	var out strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&out, strings.Repeat("%v\t", len(row)-1)+"%v\n", row...)
	}
	return out.String()
}

// watchMemory samples what the process holds from the system, until stop returns the peak.
func watchMemory() (stop func() uint64) {
	debug.FreeOSMemory()
	done, result := make(chan struct{}), make(chan uint64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		for peak := uint64(0); ; {
			metrics.Read(samples)
			peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-done:
				result <- peak
				return
			case <-time.After(5 * time.Millisecond):
			}
		}
	}()
	return func() uint64 {
		close(done)
		return <-result
	}
}

// manyTasks is a board of chains of 100 tasks, exported.
func manyTasks(b *testing.B, count int, format Format) string {
	p := &portfolio.Portfolio{Start: monday, Resources: []portfolio.Resource{{Name: "dev", Capacity: 9}}, Projects: make([]portfolio.Project, count/100)}
	for i := range count {
		task := portfolio.Task{Name: fmt.Sprint("t", i), Days: 5, Uses: portfolio.Uses{{Resource: "dev", Units: 1}}}
		if i%100 > 0 {
			task.After = []portfolio.Link{{Task: fmt.Sprint("t", i-1)}}
		}
		project := &p.Projects[i/100]
		project.Name, project.Tasks = fmt.Sprint("project ", i/100), append(project.Tasks, task)
	}
	return write(b, format, p, nil)
}

func BenchmarkRead(b *testing.B) {
	const rows = 50_000
	for _, c := range []struct {
		name  string
		tasks int
		make  func(b *testing.B) string
	}{
		{"tsv", rows, func(*testing.B) string { return asTSV(manyRows(rows)) }},
		{"xlsx", rows, func(b *testing.B) string { return newBook(b).sheet("Tasks", manyRows(rows)...).content() }},
		{"own-xlsx", rows, func(b *testing.B) string { return manyTasks(b, rows, XLSX) }},
		{"xml", 15_000, func(b *testing.B) string { return manyTasks(b, 15_000, XML) }},
		{"json", 2 * rows, func(b *testing.B) string { return manyTasks(b, 2*rows, JSON) }},
	} {
		b.Run(fmt.Sprintf("%s-%d", c.name, c.tasks), func(b *testing.B) {
			content := c.make(b)
			stop := watchMemory()
			for b.Loop() {
				if in := read(b, content); in.Counts.Tasks != c.tasks {
					b.Fatalf("read %d tasks", in.Counts.Tasks)
				}
			}
			b.ReportMetric(float64(stop())/(1<<20), "peak-MB")
			b.ReportMetric(float64(len(content))/(1<<20), "file-MB")
		})
	}
}
