// Package evaluator serves a problem that is written in Go to a coordinator, as
// `manyfront node` serves a study.
package evaluator

import (
	"cmp"
	"context"
	"runtime"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/security"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/evaluator/node"
	"github.com/manyfront/manyfront/problems"
)

// Config describes a node. Its fields mean what the flags of `manyfront node` do,
// and errors name them as flags. One of Join, AddressFile and Listen is needed.
type Config struct {
	// Join lists the HOST:PORT of the coordinator, or of other nodes.
	Join []string
	// AddressFile is the file to which the coordinator writes its address.
	AddressFile string
	// Listen is the HOST:PORT of gossip. By default it is a free port on the
	// interface that reaches the coordinator.
	Listen string
	// Advertise is the HOST or HOST:PORT at which others reach the node.
	Advertise string
	// GRPCPort is the port that the coordinator dials. By default it is a free one.
	GRPCPort int

	// SecretFile holds the cluster's secret.
	SecretFile string
	// TLSCA, TLSCert and TLSKey are PEM files, for a cluster with a CA of its own.
	TLSCA, TLSCert, TLSKey string
	// Insecure allows addresses off loopback with neither a secret nor a CA.
	Insecure bool

	// Slots is how many points are evaluated at once. By default it is one for each CPU.
	Slots int
	// Timeout ends the context of an evaluation. By default there is no limit.
	Timeout time.Duration
	// ExitWhenDone makes Serve return when the run finishes, or refuses the node.
	// By default the node stays for the next run.
	ExitWhenDone bool
	// IdleTimeout, if set, makes Serve return after that long with nothing to evaluate.
	IdleTimeout time.Duration
	// Drain, once closed, makes Serve take no more points, and return when those
	// that are running have finished and are stored.
	Drain <-chan struct{}
	// Logger is silent by default.
	Logger *zap.Logger
}

// Serve evaluates the problem for any coordinator whose problem has the same
// [problems.Spec]. When ctx ends it cancels the running evaluations, hands their
// points back, waits for the calls to return, and returns nil.
func Serve(ctx context.Context, problem problems.Problem, config Config) error {
	policy, err := security.Load(security.Options{
		SecretFile: config.SecretFile, CA: config.TLSCA, Cert: config.TLSCert, Key: config.TLSKey, Insecure: config.Insecure,
	})
	if err != nil {
		return err
	}
	opened, err := model.OfProgram(problem)
	if err != nil {
		return err
	}
	return node.Serve(ctx, node.Config{
		Network: membership.Network{
			Listen: config.Listen, Join: config.Join, Advertise: config.Advertise,
			AddressFile: config.AddressFile, GRPCPort: config.GRPCPort, Security: policy,
		},
		Model: opened, Slots: cmp.Or(config.Slots, runtime.GOMAXPROCS(0)), Timeout: config.Timeout,
		ExitWhenDone: config.ExitWhenDone, IdleTimeout: config.IdleTimeout, Drain: config.Drain,
		Logger: cmp.Or(config.Logger, zap.NewNop()),
	})
}
