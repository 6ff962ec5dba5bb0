package main

import (
	"errors"
	"testing"
)

func TestTheCommandLineOverrulesARivalInTheEnvironment(t *testing.T) {
	t.Setenv("MANYFRONT_FORMAT", "csv")
	t.Setenv("MANYFRONT_COUNT", "8")
	t.Setenv("MANYFRONT_LOG_LEVEL", "warn")
	cmd := askCommand()
	err := errors.Join(cmd.ParseFlags([]string{"--json", "--pending"}), flagsFromEnvironment(cmd.Flags()), cmd.ValidateFlagGroups())
	if level := cmd.Flag("log-level").Value.String(); err != nil || level != "warn" {
		t.Errorf("got the log level %s and %v", level, err)
	}
}
