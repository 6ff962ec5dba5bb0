//go:build system && linux

package system

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// sdkInstall is a Python with the examples' libraries, and the SDK installed from source.
type sdkInstall struct{ python, packages string }

var (
	installingSDK sync.Mutex
	installedSDK  sdkInstall
)

func needSDK(t *testing.T) sdkInstall {
	t.Helper()
	needTools(t, "python3", "make")
	installingSDK.Lock()
	defer installingSDK.Unlock()
	if installedSDK.python == "" {
		printed := strings.Split(strings.TrimSpace(mustRun(t, "make", "-s", "--no-print-directory", "-C", inCheckout(t, "."), "print-venv")), "\n")
		// The binary's folder lasts as long as the tests do.
		sdk := sdkInstall{filepath.Join(printed[len(printed)-1], "bin", "python3"), filepath.Join(filepath.Dir(harness.Binary), "sdk")}
		sdk.install(t, sdk.packages)
		installedSDK = sdk
	}
	return installedSDK
}

func (s sdkInstall) install(t *testing.T, target string, env ...string) {
	t.Helper()
	mustRun(t, "env", append(env, s.python, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", target, inCheckout(t, "sdk/python"))...)
}

func (s sdkInstall) env() []string {
	return []string{"PATH=" + filepath.Dir(s.python) + ":" + os.Getenv("PATH"), "PYTHONPATH=" + s.packages, "PYTHONDONTWRITEBYTECODE="}
}

func TestSourceInstallIsTypedAndShadowsNoProgram(t *testing.T) {
	t.Parallel()
	sdk := needSDK(t)
	for file, wanted := range map[string]bool{"manyfront/py.typed": true, "manyfront/v1/evaluator_pb2.pyi": true, "bin/manyfront": false} {
		if _, err := os.Stat(filepath.Join(sdk.packages, file)); (err == nil) != wanted {
			t.Errorf("%s: wanted is %t, but the error is %v", file, wanted, err)
		}
	}
}

func TestPackageThatCarriesTheProgramRunsIt(t *testing.T) {
	t.Parallel()
	sdk, target, dir := needSDK(t), t.TempDir(), t.TempDir()
	sdk.install(t, target, "MANYFRONT_WHEEL_BINARY="+harness.Binary, "MANYFRONT_WHEEL_PLATFORM=any")
	for _, args := range [][]string{{"init", "--language", "python-sdk"}, {"check", "study.yaml"}} {
		cmd := exec.Command(filepath.Join(target, "bin", "manyfront"), args...)
		cmd.Dir, cmd.Env = dir, []string{"PYTHONPATH=" + target, "PATH=" + filepath.Dir(sdk.python)}
		harness.StartCommand(t, cmd).Expect(0)
	}
}
