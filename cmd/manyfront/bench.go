package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/manyfront/manyfront/internal/bench"
	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/study/catalog"
)

type benchFlags struct {
	request bench.Request
	study   studyFlags
	what    export.What
	format  string
	jobs    int
}

func benchCommand() *cobra.Command {
	f := benchFlags{what: export.Front, format: "markdown"}
	cmd := &cobra.Command{
		Use:   "bench [STUDY...]",
		Short: "Compare algorithms over problems and seeds",
		Long: "Run each algorithm on each problem or study, once for every seed, and print medians,\n" +
			"quartiles and a rank test against the first algorithm. The result does not depend on --jobs.\n\n" +
			"Options follow a name after colons: cpea:clusters=3:thin=50.\n" +
			"The runs are kept in memory only, so this is for quick models.",
		Example: "  manyfront bench --problem zdt1,dtlz2:objectives=4 --algorithm nsga2,nsga2:population=40,cpea\n" +
			"  manyfront bench --problem mmf11 --algorithm nsga2,cpea --indicator hv,igdx --format csv\n" +
			"  manyfront bench study.yaml --algorithm nsga2,cpea --seeds 5",
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.request.Problems, "problem", nil, "built-in problems, as a `LIST` with commas; may be repeated")
	flags.StringArrayVar(&f.request.Algorithms, "algorithm", nil, "algorithms, as a `LIST` with commas (default: each study's own)")
	flags.StringSliceVar(&f.request.Indicators, "indicator", []string{"hv"}, "a `LIST` from "+strings.Join(bench.IndicatorNames(), ", "))
	flags.IntVar(&f.request.Seeds, "seeds", 11, "run `N` seeds")
	flags.Uint64Var(&f.request.FirstSeed, "first-seed", 1, "count the seeds from `N`")
	flags.IntVar(&f.jobs, "jobs", 0, "make `N` runs at once (default: one for each processor)")
	f.study.shortcut(cmd, "evaluations", "stop.evaluations", fmt.Sprintf("give each run `N` evaluations (default: the study's, or %d)", bench.DefaultEvaluations))
	f.study.shortcut(cmd, "window", "window", "keep `W` points out at once")
	f.study.registerSet(cmd)
	addWordFlag(cmd, "what", "what to measure, as in export", &f.what, export.Front, export.Archive)
	addWordFlag(cmd, "format", "what to print; runs is CSV with a row for each run", &f.format, "markdown", "csv", "runs")
	completeNames(cmd, "problem", catalog.Problems())
	completeNames(cmd, "algorithm", catalog.Algorithms())
	flags.SetNormalizeFunc(acceptPlurals)
	return cmd
}

func acceptPlurals(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	if name == "problems" || name == "algorithms" || name == "indicators" {
		name = strings.TrimSuffix(name, "s")
	}
	return pflag.NormalizedName(name)
}

func (f *benchFlags) run(cmd *cobra.Command, args []string) error {
	if f.jobs < 0 {
		return usageError(fmt.Errorf("--jobs: %d is out of range; use 1 or more", f.jobs))
	}
	if f.jobs == 0 {
		f.jobs = runtime.GOMAXPROCS(0)
	}
	f.request.Studies, f.request.Overrides, f.request.Archive = args, f.study.overrides(), f.what == export.Archive
	plan, err := bench.NewPlan(f.request)
	if err != nil {
		return usageError(err)
	}
	for _, notice := range plan.Notices {
		fmt.Fprintln(cmd.ErrOrStderr(), notice)
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	report, err := plan.Execute(ctx, f.jobs, countRuns(cmd.ErrOrStderr(), plan.Runs()))
	if err != nil && ctx.Err() != nil {
		err = exitError{errors.New("interrupted; only the problems that were finished are reported"), exitInterrupted}
	}
	if report.Empty() {
		return err
	}
	write := map[string]func(io.Writer) error{"markdown": report.WriteMarkdown, "csv": report.WriteCSV, "runs": report.WriteRuns}
	return errors.Join(err, write[f.format](cmd.OutOrStdout()))
}

// countRuns returns a function that counts a finished run, and says so every few seconds.
func countRuns(w io.Writer, total int) func() {
	var mutex sync.Mutex
	done, said := 0, time.Now()
	return func() {
		mutex.Lock()
		defer mutex.Unlock()
		if done++; time.Since(said) > 5*time.Second {
			said = time.Now()
			fmt.Fprintf(w, "%d of %d runs done\n", done, total)
		}
	}
}
