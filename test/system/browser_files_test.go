//go:build system && linux

package system

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const drawingStudy = `
variables: [{name: x, type: integer, min: 10, max: 99}]
objectives: [{name: f}, {name: g}]
evaluator: {command: [sh, model.sh], collect: ["*"]}
algorithm: random
seed: 1
`

// drawingModel draws an image as wide as its variable. After six points it waits.
const drawingModel = `
x=$(sed 's/.*"x": \([0-9]*\).*/\1/')
if [ "$MANYFRONT_EVAL_ID" -gt 6 ]; then exec sleep 600; fi
echo "<svg xmlns='http://www.w3.org/2000/svg' width='$x' height='9'><script>console.log('ran')</script></svg>" > 'a #1.svg'
echo "<script>console.log('ran')</script>" > page.html
echo "{\"objectives\": [$x, -$x], \"outputs\": {\"twice\": $((2 * x))}}"
`

func TestBrowserShowsOutputsAndCollectedImages(t *testing.T) {
	dir, b := t.TempDir(), newTab(t)
	out := filepath.Join(dir, "run")
	harness.WriteFile(t, dir, "model.sh", drawingModel)
	run := harness.Start(t, "run", harness.WriteFile(t, dir, "study.yaml", drawingStudy), "--out", out, "--evaluations", "7", "--slots", "1",
		"--http", "127.0.0.1:0", "--http-token-file", harness.WriteFile(t, dir, "token", "a-token-for-this+test"))
	live := run.AwaitURL()
	harness.AwaitEnded(t, out, 6)
	harness.Run(t, "report", out)
	for _, page := range []struct{ url, folder string }{{live + "?token=a-token-for-this+test", live}, {"file://" + out + "/report.html", "file://" + out}} {
		b.open(page.url)
		b.mutex.Lock()
		b.own = page.folder
		b.mutex.Unlock()
		b.expect("#design .files", "page.html")
		b.expect("#add-filter", "twice")
		// The knee's image is inside a saved page, and that of the last design is not.
		for _, keys := range []string{"", kb.End} {
			b.do(chromedp.Focus("#objective-space .chart"), chromedp.KeyEvent(keys))
			harness.Eventually(t, "the chosen design's own image", func() bool {
				return evaluate[bool](b, "document.querySelector('#design img')?.naturalWidth === Number(document.querySelector('#design dd').textContent)")
			})
		}
		b.click("#design .collected button")
		if !evaluate[bool](b, "document.querySelector('dialog').open") {
			t.Error("the image was not enlarged")
		}
		b.do(chromedp.KeyEvent(kb.Escape))
		header, _, _ := strings.Cut(string(testkit.Must(os.ReadFile(b.download()))), "\n")
		testkit.Contains(t, header, ",error,twice")
	}
}
