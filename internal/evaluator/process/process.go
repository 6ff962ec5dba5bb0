// Package process runs other programs so that neither they nor their
// descendants outlive their use, or this process.
package process

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

const (
	// lingerGrace lets a filter such as tee pass on the last of a program's output.
	lingerGrace = 500 * time.Millisecond
	// drainGrace ends the wait for output that a detached daemon keeps open.
	drainGrace = 3 * time.Second
)

// A Command is a program to start, without a shell.
type Command struct {
	Args []string
	Dir  string
	Env  []string
	// Grace is how long the program has to hand back a licence or stop a container, once it is told to end.
	Grace time.Duration
	// Stdout and Stderr are written to at the same time, and must not block.
	Stdout, Stderr io.Writer
}

// A Process is a started program and its descendants.
type Process struct {
	// Stdin is closed once the program has ended.
	Stdin io.WriteCloser

	cmd          *exec.Cmd
	family       *family
	toStdin      *os.File
	stdout       *pump
	grace        time.Duration
	exited, done chan struct{}
}

// Start starts the command.
func Start(command Command) (*Process, error) {
	cmd := exec.Command(command.Args[0], command.Args[1:]...)
	cmd.Dir, cmd.Env = command.Dir, command.Env
	// With pipes of our own, Wait does not wait for the descendants that hold them.
	stdin, toStdin, err1 := os.Pipe()
	fromStdout, stdout, err2 := os.Pipe()
	fromStderr, stderr, err3 := os.Pipe()
	defer closeAll(stdin, stdout, stderr)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, stdout, stderr
	p := &Process{Stdin: toStdin, toStdin: toStdin, stdout: &pump{from: fromStdout, to: command.Stdout}, cmd: cmd, grace: command.Grace, exited: make(chan struct{}), done: make(chan struct{})}
	err := errors.Join(err1, err2, err3)
	if err == nil {
		p.family, err = startFamily(cmd, command.Grace)
	}
	if err != nil {
		closeAll(toStdin, fromStdout, fromStderr)
		return nil, err
	}
	var copying sync.WaitGroup
	copying.Go(p.stdout.run)
	copying.Go(func() { drain(command.Stderr, fromStderr) })
	go func() {
		_ = cmd.Wait() // the status is read from ProcessState
		close(p.exited)
		p.family.awaitCleanUp()
		kill := time.AfterFunc(lingerGrace, p.family.end)
		giveUp := time.AfterFunc(drainGrace, func() { closeAll(fromStdout, fromStderr) })
		copying.Wait()
		kill.Stop()
		giveUp.Stop()
		p.family.end()
		closeAll(toStdin, fromStdout, fromStderr)
		close(p.done)
	}()
	return p, nil
}

func drain(to io.Writer, from *os.File) {
	_, _ = io.Copy(to, from) // it ends with the pipe, one way or another
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close()
	}
}

// Done is closed once the program has ended, its descendants are killed and its
// output is written.
func (p *Process) Done() <-chan struct{} { return p.done }

// ExitCode is -1 for a program that a signal ended. It waits for [Process.Done].
func (p *Process) ExitCode() int {
	<-p.done
	return p.cmd.ProcessState.ExitCode()
}

// Ending says how the program ended, as in "exited with status 1". It waits for
// [Process.Done].
func (p *Process) Ending() string {
	if code := p.ExitCode(); code >= 0 {
		return fmt.Sprintf("exited with status %d", code)
	}
	return fmt.Sprintf("was ended by a signal (%s)", signalName(p.cmd.ProcessState))
}

// ExitsWithin reports whether the program ends by itself in that time.
func (p *Process) ExitsWithin(patience time.Duration) bool {
	select {
	case <-p.exited:
		return true
	default:
	}
	select {
	case <-p.exited:
		return true
	case <-time.After(patience):
		return false
	}
}

// Stop ends the program, by force if need be, and waits for [Process.Done].
func (p *Process) Stop() {
	p.family.terminate()
	if !p.ExitsWithin(p.grace) {
		p.family.end()
	}
	<-p.done
}

// Dismiss closes the program's input and gives it time to exit before it is
// stopped. It reports whether the program went by itself.
func (p *Process) Dismiss(patience time.Duration) bool {
	_ = p.Stdin.Close()
	went := p.ExitsWithin(patience)
	p.Stop()
	return went
}
