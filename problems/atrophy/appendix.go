package atrophy

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/mri/picture"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems/atrophy/internal/confusion"
)

// mostWarnings are repeated in the appendix. The log has them all.
const mostWarnings = 5

func (m *model) Appendix(ctx context.Context, designs []appendix.Design) (*appendix.Appendix, error) {
	v, err := m.validate(ctx, designs)
	if err != nil {
		return nil, err
	}
	planes, err := v.planesSection()
	if err != nil {
		return nil, err
	}
	// The verdict comes last, where it stays on a terminal's screen.
	return &appendix.Appendix{Sections: []appendix.Section{v.cohortSection(), planes, v.matricesSection(), v.accuracySection()}}, nil
}

func (v *validation) cohortSection() appendix.Section {
	c := v.cohort
	about := fmt.Sprintf("The search saw %s, and %d more were held out.", human.Count(len(c.Training.Classes), "subject"), len(c.HeldOut.Classes))
	if v.synthetic {
		about += " The cohort is synthetic, so its figures say nothing about patients."
	}
	if scans := len(v.list.Subjects); scans > len(c.Training.Names)+len(c.HeldOut.Names) {
		about += fmt.Sprintf(" They have %d scans. Every figure counts people, each classified by the mean over their scans.", scans)
	}
	paragraphs := []string{about}
	if v.hasHeldOut() {
		paragraphs = append(paragraphs, "Held out: "+strings.Join(c.HeldOut.Names, ", ")+".")
	}
	if v.list.Omitted != "" {
		paragraphs = append(paragraphs, "Warning: "+v.list.Omitted)
	}
	warnings := slices.Concat(c.Suspects, v.list.Warnings)
	for _, warning := range warnings[:min(len(warnings), mostWarnings)] {
		paragraphs = append(paragraphs, "Warning: "+warning)
	}
	if more := len(warnings) - mostWarnings; more > 0 {
		paragraphs = append(paragraphs, "The log has "+human.Count(more, "more warning")+".")
	}
	return appendix.Section{Title: "Cohort", Paragraphs: paragraphs}
}

func (v *validation) planesSection() (appendix.Section, error) {
	chosen, frame := v.designs[0], v.cohort.Frame
	planes := place(chosen.Point, frame)
	table := appendix.Table{Header: []string{"Plane", "Position", "Default", "Passes through (x, y, z in mm)", "Tilts in degrees"}}
	each := len(chosen.Point) / len(dividers)
	for p, d := range dividers {
		values, through, tilts := chosen.Point[p*each:][:each], planes[p].Through, "none"
		if each > 1 {
			tilts = fmt.Sprintf("%s %.1f, %s %.1f", d.tilts[0].name, values[1], d.tilts[1].name, values[2])
		}
		table.Rows = append(table.Rows, []string{
			d.name, fmt.Sprintf("%.3f", values[0]), fmt.Sprintf("%.3f", d.standard),
			fmt.Sprintf("%.1f, %.1f, %.1f", through[0], through[1], through[2]), tilts,
		})
	}
	png, err := picture.PNG(v.cohort.Typical, frame, planes, place(v.standard, frame))
	return appendix.Section{
		Title:      "Chosen planes",
		Paragraphs: []string{fmt.Sprintf("Design %d has the least mean error on the training subjects.", chosen.ID)},
		Tables:     []appendix.Table{table},
		Figures:    []appendix.Figure{{File: "planes.png", Caption: "The planes over a training subject. " + picture.Legend, PNG: png}},
	}, err
}

func (v *validation) matricesSection() appendix.Section {
	front := "Mean of the " + human.Count(len(v.front), "design") + " on the front"
	if len(v.front) < len(v.designs) {
		front = fmt.Sprintf("Mean of %d of the %d designs on the front", len(v.front), len(v.designs))
	}
	return appendix.Section{
		Title: "Confusion matrices",
		Paragraphs: []string{"A row counts the subjects with one diagnosis by the class they were given. " +
			"A training subject is classified by the other training subjects, and a held-out one by all of them."},
		Tables: []appendix.Table{
			v.matrices("Default planes", v.baseline), v.matrices("Chosen planes", v.chosen), v.matrices(front, v.frontMean()),
		},
	}
}

func (v *validation) matrices(caption string, judged verdict) appendix.Table {
	classes := v.cohort.Classes
	table := appendix.Table{Caption: caption, Header: slices.Concat([]string{"Subjects", "Diagnosis"}, classes, []string{"Recall (95%)"})}
	add := func(group string, matrix confusion.Matrix) {
		for class, counts := range matrix {
			if matrix.Size(class) == 0 {
				continue
			}
			row := []string{group, classes[class]}
			for _, count := range counts {
				row = append(row, strconv.FormatFloat(math.Round(10*count)/10, 'f', -1, 64))
			}
			table.Rows = append(table.Rows, append(row, interval(matrix.Recall(class))))
		}
	}
	add("training", judged.training)
	add("held-out", judged.heldOut)
	return table
}

func interval(e confusion.Estimate) string {
	return fmt.Sprintf("%.2f (%.2f to %.2f)", e.Value, e.Low, e.High)
}

func (v *validation) accuracySection() appendix.Section {
	table := appendix.Table{
		Caption: "Balanced accuracy, the mean recall of the classes",
		Header:  []string{"Planes", "Id", "Training (95%)", "Held-out (95%)", "p against chance"},
	}
	add := func(name, id string, judged verdict) {
		heldOut, p := "-", "-"
		if v.hasHeldOut() {
			heldOut = interval(judged.heldOut.BalancedAccuracy())
		}
		if len(judged.predicted) > 0 {
			p = fmt.Sprintf("%.4f", confusion.ChanceP(v.cohort.HeldOut.Classes, judged.predicted))
		}
		table.Rows = append(table.Rows, []string{name, id, interval(judged.training.BalancedAccuracy()), heldOut, p})
	}
	add("default", "-", v.baseline)
	add("chosen", strconv.FormatUint(v.designs[0].ID, 10), v.chosen)
	add("mean of the front", "-", v.frontMean())
	for class, name := range v.cohort.Classes {
		design := v.specialist(class)
		add("best for "+name, strconv.FormatUint(design.ID, 10), v.judge(design.Point))
	}
	return appendix.Section{
		Title:      "Held-out validation",
		Paragraphs: []string{v.conclusion(), "This is a research tool, not a diagnostic device."},
		Tables:     []appendix.Table{table},
	}
}

func (v *validation) conclusion() string {
	const significant = 0.05
	if !v.hasHeldOut() {
		return "No subject was held out, so nothing here shows that the planes work on other people: " +
			"a search finds good training figures even for shuffled diagnoses. Set held_out above 0, with three subjects or more in each class."
	}
	truth := v.cohort.HeldOut.Classes
	chanceP, gainP := confusion.ChanceP(truth, v.chosen.predicted), confusion.GainP(truth, v.chosen.predicted, v.baseline.predicted)
	finding := "They do better than both."
	switch {
	case chanceP > significant:
		finding = "They are not shown to do better than chance."
	case gainP > significant:
		finding = "They do better than chance, but are not shown to do better than the default planes."
	}
	present := slices.Compact(slices.Sorted(slices.Values(truth)))
	return fmt.Sprintf("On the held-out subjects the chosen planes have a balanced accuracy of %.2f, against %.2f by chance (p = %.4f) "+
		"and %.2f for the default planes (p = %.4f). %s The search flatters the training figures. "+
		"Picking a design by its held-out figure would flatter that too.",
		v.chosen.heldOut.BalancedAccuracy().Value, 1/float64(len(present)), chanceP, v.baseline.heldOut.BalancedAccuracy().Value, gainP, finding)
}
