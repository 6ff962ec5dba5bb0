// Command manyfront optimises slow models for several objectives.
package main

import (
	"errors"
	"os"
	"runtime/debug"

	"github.com/manyfront/manyfront/internal/coordinator"
)

// The exit statuses.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	// Go's own status for a crash is 2, which service managers take for a bad study.
	debug.SetTraceback("crash")
	cmd, err := execute(os.Args[1:])
	if err == nil {
		return
	}
	printError(cmd, err)
	os.Exit(exitStatus(err))
}

// An exitError carries an exit status other than [exitFailed].
type exitError struct {
	error
	status int
}

func (e exitError) Unwrap() error { return e.error }

// usageError marks err as bad usage or a bad study. A nil error stays nil.
func usageError(err error) error {
	if err == nil {
		return nil
	}
	return exitError{err, exitUsage}
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[exitError](err); ok {
		return exit.status
	}
	if _, ok := errors.AsType[coordinator.RequestError](err); ok {
		return exitUsage
	}
	return exitFailed
}
