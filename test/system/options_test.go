//go:build system && linux

package system

import (
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

const optionsStudy = `
variables:
  - {name: "<b>wind</b>", type: real, min: 0, max: 10, unit: MW}
  - {name: tank, type: boolean}
  - {name: coal, type: boolean}
objectives: [{name: cost, unit: EUR}]
evaluator: {protocol: json, command: [python3, -S, model.py]}
alternatives: {slack: {cost: 5%}}
stop: {evaluations: 100}
window: 1
seed: 1
`

// Within 5% of the least cost, wind runs from 3 to 7.
const optionsModel = `
import json, sys
x = json.load(sys.stdin)["variables"]
print(json.dumps({"objectives": {"cost": 100 + 1.25 * (x["<b>wind</b>"] - 5) ** 2 + 2 * x["tank"] + 20 * x["coal"]}}))
`

func TestBrowserShowsOptionsAndTheirPrices(t *testing.T) {
	needTools(t, "python3")
	home := t.TempDir()
	harness.WriteFile(t, home, "model.py", optionsModel)
	_, url := runForReport(t, harness.WriteFile(t, home, "study.yaml", optionsStudy))
	b := newTab(t)
	b.open(url)
	b.expect("#options .lead", "within 5% in cost of the best")
	b.expect(`[data-verdict="must-have"] ul`, "<b>wind</b> (at least 3")
	b.expect(`[data-verdict="real choice"] ul`, "tank")
	b.expect(`[data-verdict="must-avoid"] ul`, "coal")
	for key, price := range map[string]string{"forced coal": "+20 EUR (20%)", "forced tank": "+2 EUR (2%)", "banned coal": "nothing", "banned <b>wind</b>": "EUR (31%)"} {
		b.expect(`[data-key="`+key+`"]`, price)
	}
	b.expect("#option-prices tbody tr:last-child .broken", "+20 EUR")
	bar := evaluate[[2]float64](b, `((bar) => [bar.offsetLeft, bar.offsetWidth].map((x) => x / bar.parentElement.offsetWidth))(document.querySelector("#option-ranges i"))`)
	if bar[0] < 0.29 || bar[0] > 0.31 || bar[1] < 0.38 || bar[1] > 0.41 {
		t.Errorf("the bar begins at %v of the bounds and spans %v", bar[0], bar[1])
	}
	title := evaluate[string](b, `document.querySelector('[data-key="forced coal"]').title`)
	b.click(`[data-key="forced coal"]`)
	b.expect("#design h3", strings.TrimPrefix(title, "Design "))
	b.expect("#design", "coalyes")
}
