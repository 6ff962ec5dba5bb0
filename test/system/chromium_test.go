//go:build system && linux

package system

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	cdpnetwork "github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// A tab fails its test if its page writes to the console, throws, or asks for
// anything that is not its own.
type tab struct {
	t   *testing.T
	ctx context.Context

	mutex      sync.Mutex
	own        string
	complaints []string
}

func newTab(t *testing.T) *tab {
	t.Helper()
	needTools(t, "chromium")
	path, _ := exec.LookPath("chromium")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.WindowSize(1366, 900), chromedp.StartTimeout(harness.Patience), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	ctx, cancel := context.WithTimeout(context.Background(), 4*harness.Patience)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := &tab{t: t, ctx: ctx}
	if err := chromedp.Listen(ctx, b.watch); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		for _, complaint := range b.complaints {
			t.Error(complaint)
		}
	})
	return b
}

func (b *tab) watch(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, fmt.Sprintf("console: %s", e.Args[0].Value))
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, "exception: "+e.ExceptionDetails.Exception.Description)
	case *log.EventEntryAdded:
		if e.Entry.Level != "verbose" {
			b.complaints = append(b.complaints, "log: "+e.Entry.Text)
		}
	case *cdpnetwork.EventRequestWillBeSent:
		if url := e.Request.URL; !strings.HasPrefix(url, b.own) && !strings.HasPrefix(url, "data:") && !strings.HasPrefix(url, "blob:") {
			b.complaints = append(b.complaints, "outside request: "+url)
		}
	}
}

func (b *tab) open(url string) {
	b.t.Helper()
	b.mutex.Lock()
	b.own, _, _ = strings.Cut(url, "?")
	b.mutex.Unlock()
	b.do(chromedp.Navigate(url))
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// evaluate runs a script once the page has drawn what it was going to.
func evaluate[T any](b *tab, format string, args ...any) T {
	b.t.Helper()
	script := "new Promise(r => requestAnimationFrame(() => setTimeout(() => requestAnimationFrame(() => setTimeout(r))))).then(() => " +
		fmt.Sprintf(format, args...) + ")"
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatalf("%s: %v", script, err)
	}
	return value
}

func (b *tab) text(selector string) string {
	b.t.Helper()
	return evaluate[string](b, "document.querySelector(%q)?.textContent ?? ''", selector)
}

func (b *tab) expect(selector, want string) {
	b.t.Helper()
	if got := b.text(selector); !strings.Contains(got, want) {
		b.t.Fatalf("%s reads %q, without %q", selector, got, want)
	}
}

// reveal scrolls to an element, and waits for the charts in view to draw themselves.
func (b *tab) reveal(selector string) {
	b.t.Helper()
	evaluate[bool](b, "(document.querySelector(%q).scrollIntoView({block: 'center'}), true)", selector)
	harness.Eventually(b.t, "the charts in view", func() bool {
		return evaluate[bool](b, `[...document.querySelectorAll('.chart[aria-busy=true]')]
			.map(e => e.getBoundingClientRect()).every(r => !r.width || !r.height || r.bottom < 0 || r.top > innerHeight)`)
	})
}

// click clicks with the mouse. It finds the element by its place, since a live page replaces elements.
func (b *tab) click(selector string) {
	b.t.Helper()
	b.reveal(selector)
	at := evaluate[[2]float64](b, "(r => [r.x + r.width/2, r.y + r.height/2])(document.querySelector(%q).getBoundingClientRect())", selector)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

// pixel returns where a scatter chart has drawn those values.
func (b *tab) pixel(figure string, x, y float64) [2]float64 {
	b.t.Helper()
	b.reveal(figure)
	return evaluate[[2]float64](b, `(e => {
		const box = e.getBoundingClientRect(), [x, y] = echarts.getInstanceByDom(e).convertToPixel("grid", [%v, %v]);
		return [box.x + x, box.y + y];
	})(document.querySelector(%q))`, x, y, figure+" .chart")
}

// download clicks the button for CSV, and returns the file's path.
func (b *tab) download() string {
	b.t.Helper()
	dir := b.t.TempDir()
	_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir})
	if err != nil {
		b.t.Fatal(err)
	}
	b.click("[data-key=download]")
	path := filepath.Join(dir, "designs.csv")
	harness.Eventually(b.t, "the download", func() bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > 0
	})
	return path
}
