package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/moo/indicators"
)

// A panel is a scatter plot of the first two coordinates of its series.
type panel struct {
	title, x, y string
	series      []series
}

type series struct {
	// name is for the legend, and may be empty.
	name   string
	points [][]float64
	style  style
}

type style int

const (
	coloured style = iota
	behind
	overlay
)

// The layout of a panel, in pixels.
const (
	panelWidth, panelHeight = 320, 290
	plotLeft, plotRight     = 58, 308
	plotTop, plotBottom     = 46, 250
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"}

func backdrop(name string, points [][]float64) series { return series{name, points, behind} }

func frontPanel(title string, front, found [][]float64) panel {
	return panel{title, "f1", "f2", []series{backdrop("true front", front), {name: "found", points: found}}}
}

func draw(panels []panel) string {
	columns := min(len(panels), 3)
	if len(panels) == 4 {
		columns = 2
	}
	width, height := columns*panelWidth, (len(panels)+columns-1)/columns*panelHeight
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="11" `+
		`text-anchor="middle" stroke-linecap="round">`+"\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", width, height)
	for i, p := range panels {
		fmt.Fprintf(&svg, `<g transform="translate(%d %d)">`+"\n", i%columns*panelWidth, i/columns*panelHeight)
		p.draw(&svg)
		svg.WriteString("</g>\n")
	}
	return svg.String() + "</svg>\n"
}

func (p panel) draw(svg *strings.Builder) {
	least, greatest := indicators.Bounds(slices.Concat(each(p.series, func(s series) [][]float64 { return s.points })...))
	x, y := newAxis(least[0], greatest[0], plotLeft, plotRight), newAxis(least[1], greatest[1], plotBottom, plotTop)
	p.drawFrame(svg, x, y)
	var onTop strings.Builder
	legend, colours := float64(plotLeft), 0
	for _, s := range p.series {
		colour, width, layer := "#c4c4c4", 2.0, svg
		switch s.style {
		case coloured:
			colour, width = palette[colours%len(palette)], max(3.5, 7-math.Log10(float64(len(s.points)))*1.6)
			colours++
		case overlay:
			colour, width, layer = "#000", 1, &onTop
		}
		fmt.Fprintf(layer, `<path stroke="%s" stroke-width="%.1f" d="%s"/>`+"\n", colour, width, dots(s.points, x, y))
		if s.name != "" && len(s.points) > 0 {
			fmt.Fprintf(svg, `<circle cx="%g" cy="35" r="3" fill="%s"/>`, legend+3, colour)
			label(svg, legend+10, 39, `text-anchor="start"`, s.name)
			legend += 24 + 6.5*float64(len(s.name))
		}
	}
	svg.WriteString(onTop.String())
}

func (p panel) drawFrame(svg *strings.Builder, x, y axis) {
	label(svg, plotLeft, 20, `text-anchor="start" font-size="13" font-weight="bold"`, p.title)
	label(svg, (plotLeft+plotRight)/2, plotBottom+32, "", p.x)
	label(svg, -(plotTop+plotBottom)/2, 16, `transform="rotate(-90)"`, p.y)
	for _, tick := range x.ticks() {
		fmt.Fprintf(svg, `<path stroke="#eee" d="M%.0f %dV%d"/>`, x.at(tick), plotTop, plotBottom)
		label(svg, x.at(tick), plotBottom+15, "", strconv.FormatFloat(tick, 'g', 6, 64))
	}
	for _, tick := range y.ticks() {
		fmt.Fprintf(svg, `<path stroke="#eee" d="M%d %.0fH%d"/>`, plotLeft, y.at(tick), plotRight)
		label(svg, plotLeft-5, y.at(tick)+4, `text-anchor="end"`, strconv.FormatFloat(tick, 'g', 6, 64))
	}
	fmt.Fprintf(svg, `<path fill="none" stroke="#777" d="M%d %dV%dH%d"/>`+"\n", plotLeft, plotTop, plotBottom, plotRight)
}

func label(svg *strings.Builder, x, y float64, attributes, text string) {
	fmt.Fprintf(svg, `<text x="%.0f" y="%.0f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

// dots draws each occupied pixel once, as a line of no length, which keeps the file small.
func dots(points [][]float64, x, y axis) string {
	pixels := each(points, func(p []float64) string { return fmt.Sprintf("M%.0f %.0fh0", x.at(p[0]), y.at(p[1])) })
	slices.Sort(pixels)
	return strings.Join(slices.Compact(pixels), "")
}

// An axis maps values from low to high onto pixels from start to end.
type axis struct{ low, high, start, end float64 }

func newAxis(least, greatest, start, end float64) axis {
	margin := max(0.04*(greatest-least), 1e-6)
	return axis{least - margin, greatest + margin, start, end}
}

func (a axis) at(value float64) float64 {
	return a.start + (value-a.low)/(a.high-a.low)*(a.end-a.start)
}

// ticks returns at most seven round values.
func (a axis) ticks() (values []float64) {
	least := (a.high - a.low) / 7
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	for i := int(math.Ceil(a.low / step)); float64(i)*step <= a.high; i++ {
		values = append(values, float64(i)*step)
	}
	return values
}
