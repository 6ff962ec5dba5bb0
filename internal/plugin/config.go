// Package plugin runs the user's own model: an executable or a gRPC plug-in.
package plugin

import (
	"time"

	"github.com/manyfront/manyfront/internal/options"
)

// A Protocol is the way in which points reach a model and outcomes return.
type Protocol string

// The protocols.
const (
	JSON   Protocol = "json"
	Lines  Protocol = "lines"
	Files  Protocol = "files"
	Dakota Protocol = "dakota"
	GRPC   Protocol = "grpc"
)

// Config is the evaluator of a study, tagged as package options describes.
type Config struct {
	Protocol Protocol      `yaml:"protocol" enum:"json,lines,files,dakota,grpc" doc:"How points reach the model and outcomes return."`
	Command  []string      `yaml:"command" doc:"The program and its arguments, run without a shell."`
	Timeout  time.Duration `yaml:"timeout" doc:"The longest that one attempt may take; no limit if left out."`
	Retries  int           `yaml:"retries" min:"0" doc:"How many more attempts a point gets after a failure."`
}

// DefaultConfig returns the settings of a study that gives none.
func DefaultConfig() Config { return Config{Protocol: JSON, Retries: 2} }

// Validate returns the first fault that the tags cannot express. It reads no files.
func (c *Config) Validate() error {
	if len(c.Command) == 0 || c.Command[0] == "" {
		return options.Errorf("command", "the command is missing; give the program and its arguments, such as [python3, model.py]")
	}
	return nil
}
