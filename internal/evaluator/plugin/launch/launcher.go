// Package launch holds what every protocol needs to run the user's command: its work
// folders, the transcript of its output, and its identity.
package launch

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/work"
)

const studyDirMark = "{{study_dir}}"

// ExitPatience is how long a long-lived process has to exit once its input closes.
const ExitPatience = 3 * time.Second

// ExitLater is the exit status that means "not now": EX_TEMPFAIL of sysexits.h.
const ExitLater = 75

// PlainWord matches text that needs no quoting, in a shell or in a URL.
var PlainWord = regexp.MustCompile(`^[\pL\d_./:+=,@-]+$`)

// A Launcher starts a study's command in work folders.
type Launcher struct {
	plugin.Config
	Dir       string
	Workspace *Workspace
	env       []string
	versions  versions
	warned    warnings
	// Args is the command with the files beside the study as full paths.
	Args []string
	// ProblemName, if a plug-in gives one, is part of the version.
	ProblemName string
	// UsesSlot says that the environment, or a command that is no template, names the slot.
	UsesSlot    bool
	placeholder *regexp.Regexp
}

// New prepares the command of a study that lies in dir. Close its Workspace after use.
func New(config plugin.Config, dir string) (*Launcher, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	l := &Launcher{Config: config, Dir: dir, placeholder: placeholderPattern(config.Delimiters)}
	if err := l.checkPlaceholders(); err != nil {
		return nil, err
	}
	if l.Workspace, err = newWorkspace(&config, dir); err != nil {
		return nil, err
	}
	// Flags, among them the secret's file, are no business of a model.
	l.env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(strings.ToUpper(entry), "MANYFRONT_")
	})
	l.env = append(l.env, "MANYFRONT_STUDY_DIR="+dir)
	l.LocateArgs()
	return l, nil
}

// LocateArgs sets Args. It leaves alone the names that the work folder will hold.
func (l *Launcher) LocateArgs(inWorkFolder ...string) {
	for _, item := range l.Workspace.staged {
		inWorkFolder = append(inWorkFolder, filepath.Base(item.source))
	}
	l.Args = make([]string, len(l.Command))
	for i, arg := range l.Command {
		arg = strings.ReplaceAll(arg, studyDirMark, l.Dir)
		if rest, ok := strings.CutPrefix(arg, "~/"); ok {
			if home, err := os.UserHomeDir(); err == nil {
				arg = filepath.Join(home, rest)
			}
		}
		top, _, _ := strings.Cut(filepath.ToSlash(filepath.Clean(arg)), "/")
		local := slices.Contains(inWorkFolder, top) || slices.Contains(inWorkFolder, filepath.Clean(arg))
		switch {
		case filepath.IsAbs(arg):
		case local && i == 0 && !hasSeparator(arg):
			arg = "." + string(filepath.Separator) + arg
		case !local && l.isBesideStudy(arg, i == 0):
			arg = filepath.Join(l.Dir, arg)
		}
		l.Args[i] = arg
	}
}

func hasSeparator(path string) bool { return strings.Contains(filepath.ToSlash(path), "/") }

// isBesideStudy does not take a bare word for a folder, or `go run` would break
// beside a folder called run.
func (l *Launcher) isBesideStudy(arg string, program bool) bool {
	if program && hasSeparator(arg) {
		return true
	}
	path := filepath.Join(l.Dir, arg)
	if program {
		if _, err := exec.LookPath(path); err == nil {
			return true
		} else if _, err := exec.LookPath(arg); err == nil {
			return false
		}
	}
	info, err := os.Stat(path)
	return err == nil && (!info.IsDir() || hasSeparator(arg) && filepath.Clean(arg) != ".")
}

// Start runs args in a folder, with env added to the environment.
func (l *Launcher) Start(args []string, in *Folder, stdout, stderr io.Writer, env ...string) (*process.Process, error) {
	command := process.Command{
		Args: args, Dir: in.Path, Env: slices.Concat(l.env, []string{"PWD=" + in.Path}, env), Stdout: stdout, Stderr: stderr,
		Grace: l.Grace,
	}
	p, err := process.Start(command)
	// A program that was just copied is briefly held open by another slot's fork.
	for tries := 1; errors.Is(err, syscall.ETXTBSY) && tries < 8; tries++ {
		time.Sleep(Backoff(tries))
		p, err = process.Start(command)
	}
	if err == nil {
		return p, nil
	}
	if errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.ENOMEM) || errors.Is(err, syscall.ETXTBSY) {
		return nil, err // the machine is busy, and another attempt may succeed
	}
	return nil, CannotStart("%w; %s", err, startRemedy(args[0], err))
}

func startRemedy(program string, err error) string {
	_, missing := os.Stat(program)
	switch {
	case missing != nil && strings.Contains(filepath.Base(program), " "):
		return "no shell splits the command, so give each word as an item of the list, as in [python3, model.py]"
	case errors.Is(err, exec.ErrNotFound) && missing != nil:
		return "it is neither beside the study nor in PATH; install it, or correct evaluator.command"
	case missing != nil:
		return "check evaluator.command, where a relative path starts at the study's folder"
	case errors.Is(err, fs.ErrPermission) && runtime.GOOS != "windows":
		return "make it executable with chmod +x, or name its interpreter first, as in [python3, model.py]"
	case errors.Is(err, fs.ErrNotExist):
		return "the file exists, so the interpreter in its #! line is missing, or that line ends in CRLF"
	default:
		return "if it is a script, give it a #! line or name its interpreter first, as in [python3, model.py]"
	}
}

// CannotStart returns an error that wraps [work.ErrCannotStart].
func CannotStart(format string, args ...any) error {
	return fmt.Errorf("%w: %w", work.ErrCannotStart, fmt.Errorf(format, args...))
}

// NotNow returns an error that wraps [work.ErrLater].
func NotNow(cause error) error { return fmt.Errorf("%w: %w", work.ErrLater, cause) }
