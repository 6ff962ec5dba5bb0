// Package steering carries a user's requests to a run, and works out what each one
// changes. A request is a file in the run's folder, which whoever holds the run
// applies and answers: its coordinator, or else the command that made the request.
package steering

import (
	"crypto/rand"
	"fmt"
	"os"
	"os/user"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
)

// The commands.
const (
	Retry   = "retry"
	Discard = "discard"
	Add     = "add"
	Set     = "set"
	Stop    = "stop"
)

// A Request is what a command asks of a run. Its IDs are the evaluations to retry or discard.
type Request struct {
	record.Request
	// Model picks the evaluations to retry by their model's version.
	Model string `json:"model,omitempty"`
	// Designs are those to add, from File.
	Designs Designs `json:"designs,omitempty"`
	File    string  `json:"file,omitempty"`
	// Limits are the "stop.key=value" to set.
	Limits []string `json:"limits,omitempty"`
}

// NewRequest returns a request by this user, with a new id.
func NewRequest(command string) *Request {
	by, _ := os.Hostname()
	if who, err := user.Current(); err == nil {
		by = who.Username + "@" + by
	}
	return &Request{Request: record.Request{ID: rand.Text(), Command: command, Time: time.Now(), By: by}}
}

// A Refusal is a request that does not fit the run. It has changed nothing.
type Refusal string

func (r Refusal) Error() string { return string(r) }

func refuse(format string, args ...any) error { return Refusal(fmt.Sprintf(format, args...)) }
