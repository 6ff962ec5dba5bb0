package summary

import (
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/text/human"
)

const mostRequests = 10

func writeRequests(p *page, s *status.Status) {
	if len(s.Requests) == 0 {
		return
	}
	p.line("")
	p.line("Steered:")
	earlier := max(0, len(s.Requests)-mostRequests)
	if earlier > 0 {
		p.line("  %s; 'manyfront status --json' lists all", human.Count(earlier, "earlier request"))
	}
	var rows [][]string
	for _, request := range s.Requests[earlier:] {
		rows = append(rows, []string{request.Time.Local().Format("2006-01-02 15:04:05"), request.By, clipped(request.Result)})
	}
	p.table(rows)
}

func writeManualStep(p *page, s *status.Status) {
	if s.State == status.Finished {
		return
	}
	folder := human.ShellWord(s.Folder)
	p.line("")
	if s.Budget == 0 || s.Evaluations+s.Pending < s.Budget {
		p.line("Get designs with: manyfront ask %s --count 8 > designs.csv", folder)
	}
	if s.Pending > 0 {
		p.line("List those handed out with: manyfront ask %s --pending", folder)
	}
	p.line("Give their outcomes with: manyfront tell %s designs.csv", folder)
}
