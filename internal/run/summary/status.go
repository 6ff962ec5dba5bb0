package summary

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/text/human"
)

// The bounds on what is listed for people. The JSON form has everything.
const (
	mostNodes    = 20
	mostCauses   = 5
	mostLogLines = 5
	mostLineSize = 300
)

// WriteStatus writes the status for people.
func WriteStatus(w io.Writer, s *status.Status) error {
	var p page
	writeState(&p, s)
	p.line("Study: %s, algorithm %s, seed %d", cmp.Or(s.Problem, "your own model"), s.Algorithm, s.Seed)
	writeCounts(&p, s)
	if s.Fronts > 0 {
		p.line("Fronts: %d in the latest archive", s.Fronts)
	}
	if !s.Updated.IsZero() {
		p.line("Updated: %s", s.Updated.Local().Format("2006-01-02 15:04:05 MST"))
	}
	writeNodes(&p, s)
	writeFailures(&p, s, mostLogLines)
	writeMix(&p, s)
	writeRequests(&p, s)
	writeNextStep(&p, s)
	return p.writeTo(w)
}

func writeState(p *page, s *status.Status) {
	state := string(s.State)
	if !s.Live() && !s.Manual && s.State != status.Finished {
		state += " and resumable"
	}
	if detail := human.FirstLine(cmp.Or(s.Detail, string(s.Reason))); detail != "" {
		state += " (" + detail + ")"
	}
	p.line("State: %s", state)
}

func writeCounts(p *page, s *status.Status) {
	done := human.Integer(s.Evaluations)
	if s.Budget > 0 {
		done += " of " + human.Integer(s.Budget)
	}
	parts := []string{human.Integer(s.OK) + " ok", human.Integer(s.Failed) + " failed"}
	if s.Discarded > 0 {
		parts = append(parts, human.Integer(s.Discarded)+" discarded")
	}
	if s.Pending > 0 {
		parts = append(parts, human.Integer(s.Pending)+" more pending")
	}
	if s.Imported > 0 {
		parts = append(parts, human.Integer(s.Imported)+" more from the warm start")
	}
	if s.Added > 0 {
		parts = append(parts, human.Integer(s.Added)+" more added with their outcomes")
	}
	p.line("Evaluations: %s (%s)", done, strings.Join(parts, ", "))
	if s.Manual {
		return
	}
	time := human.Duration(s.Seconds)
	if s.Rate > 0 {
		time += ", at " + human.Rate(s.Rate)
	}
	if s.SecondsLeft != nil {
		time += "; about " + human.Duration(*s.SecondsLeft) + " left of the budget"
	}
	p.line("Time: %s", time)
}

func writeNodes(p *page, s *status.Status) {
	if len(s.Nodes) == 0 {
		return
	}
	nodes := slices.Clone(s.Nodes)
	if len(nodes) > mostNodes {
		slices.SortStableFunc(nodes, func(x, y status.Node) int { return cmp.Or(urgency(x)-urgency(y), y.Done-x.Done) })
	}
	rows := [][]string{{"Node", "Slots", "Done", "Failed attempts", "Busy"}}
	if s.Live() {
		rows[0] = append(rows[0], "Running")
	}
	for _, n := range nodes[:min(len(nodes), mostNodes)] {
		row := []string{n.Name, human.Integer(n.Slots), human.Integer(n.Done), human.Integer(n.Failed), human.Duration(n.Busy)}
		if s.Live() {
			row = append(row, human.Integer(n.Running))
		}
		// Once the coordinator has gone, only trouble is worth a mention.
		if s.Live() || n.State != record.NodeActive && n.State != record.NodeLeft {
			row = append(row, strings.TrimSuffix(string(n.State)+": "+clipped(n.Note), ": "))
		}
		rows = append(rows, row)
	}
	p.line("")
	p.table(rows)
	if more := len(nodes) - mostNodes; more > 0 {
		p.line("  and %s; 'manyfront status --json' lists all", human.Count(more, "more node"))
	}
}

// urgency puts the nodes that need their operator first, and those that have gone last.
func urgency(n status.Node) int {
	switch n.State {
	case record.NodeRefused, record.NodeSetAside:
		return 0
	case record.NodeActive, record.NodeDraining:
		return 1
	default:
		return 2
	}
}

func writeFailures(p *page, s *status.Status, logLines int) {
	if len(s.Failures) == 0 {
		return
	}
	grouped := 0
	for _, group := range s.Failures {
		grouped += group.Count
	}
	p.line("")
	if grouped < s.Failed {
		p.line("The latest %d failures, by cause:", grouped)
	} else {
		p.line("Failures, by cause:")
	}
	for _, group := range s.Failures[:min(len(s.Failures), mostCauses)] {
		where := ""
		if group.Node != "" {
			where = " on " + group.Node
		}
		p.line("  %d × %s (latest: id %d%s)", group.Count, clipped(group.Cause), group.ID, where)
		log := slices.Collect(strings.Lines(group.Log))
		for _, line := range log[max(0, len(log)-logLines):] {
			p.line("      | %s", clipped(line))
		}
	}
	if more := len(s.Failures) - mostCauses; more > 0 {
		p.line("  and %s", human.Count(more, "more cause"))
	}
}

func writeMix(p *page, s *status.Status) {
	for i, line := range s.DescribeMix(human.ShellWord(s.Folder)) {
		if i == 0 {
			p.line("")
			p.line("%s", line)
		} else {
			p.line("  %s", line)
		}
	}
}

func clipped(text string) string {
	if runes := []rune(text); len(runes) > mostLineSize {
		return string(runes[:mostLineSize]) + "…"
	}
	return text
}

func writeNextStep(p *page, s *status.Status) {
	if s.Manual {
		writeManualStep(p, s)
	} else if !s.Live() && s.State != status.Finished {
		p.line("")
		p.line("Continue with: manyfront resume %s", human.ShellWord(s.Folder))
	}
}
