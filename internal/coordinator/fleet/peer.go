package fleet

import (
	"errors"
	"fmt"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/security"
	"github.com/manyfront/manyfront/internal/work"
)

const (
	// The wait before the next dial grows with the time for which dials have failed.
	minRedial = 50 * time.Millisecond
	maxRedial = 2 * time.Second
	// complainAfter is how long a new node may be out of reach before that is reported.
	complainAfter = 10 * time.Second
	// turnPatience covers a node that has yet to notice that the last coordinator has
	// gone, or to read this one's address.
	turnPatience = 2 * time.Second
	// giveUpAfter ends the dialling of a node that gossip has lost too. If gossip
	// finds it again, so does the dialling.
	giveUpAfter = 10 * time.Minute
)

// A peer is one node, and the goroutine that keeps a stream open to it.
type peer struct {
	fleet *Fleet
	node  work.Node
	// inGossip is guarded by the fleet's lock; news says that it has been set.
	inGossip bool
	news     chan struct{}

	// awaited is set for a node from before a resume, until it joins or is gone.
	awaited    bool
	everJoined bool
	refusal    string
	// files belongs to the current connection.
	files *fetcher
}

func (p *peer) run() {
	<-p.fleet.started
	failingSince := time.Now()
	for {
		lastChance := p.fleet.isClosing()
		began := time.Now()
		joined, err := p.connect()
		if joined && time.Since(began) > maxRedial {
			failingSince = time.Now()
		}
		if lastChance || (joined && err == nil && p.fleet.isClosing()) {
			return
		}
		failing := time.Since(failingSince)
		redial := time.After(min(max(failing/4, minRedial), maxRedial))
		hopeless := false
		if !joined {
			var final bool
			if hopeless, final = p.judge(err, failing); final {
				redial = nil
			}
		}
		if !p.pause(redial, hopeless) {
			return
		}
	}
}

// pause waits for the next dial, which never comes if redial is nil. It reports
// false if there is to be none.
func (p *peer) pause(redial <-chan time.Time, hopeless bool) bool {
	for !hopeless || !p.fleet.dismiss(p) {
		select {
		case <-redial:
			return true
		case <-p.news:
			if redial != nil {
				return true
			}
		case <-p.fleet.closing:
			// One more try, so that a node between two streams hears of the end.
			return p.fleet.runFinished && redial != nil && !hopeless && p.refusal == ""
		}
	}
	return false
}

// judge reports a failure to join. It is hopeless if only gossip could justify
// another dial, and final if nothing could.
func (p *peer) judge(err error, failing time.Duration) (hopeless, final bool) {
	if p.fleet.isClosing() {
		return false, false
	}
	p.fleet.config.Logger.Debug("no stream to a node", zap.String("node", p.node.Name), zap.Error(err))
	code, message := status.Code(err), work.ClipError(status.Convert(err).Message())
	switch {
	case code == codes.NotFound:
		p.gone()
		return true, true
	case code == codes.FailedPrecondition, errors.Is(err, security.ErrUnprotected):
		p.refuse(message)
		return true, true
	case code == codes.Aborted:
		if failing > turnPatience {
			p.tellRefusal(work.Refused{Node: p.node, Reason: message, MayHoldWork: true})
		}
		return false, false
	case code == codes.AlreadyExists:
		p.refuse(message)
		return false, false
	case security.Mismatch(message) != "":
		p.refuse(security.Mismatch(message))
		return true, false
	}
	closed := membership.Refused(err)
	if closed {
		p.gone()
	}
	if !p.everJoined && p.refusal == "" && failing > complainAfter {
		p.complain(message)
	}
	return closed || (failing > giveUpAfter && p.fleet.config.Network.Requested()), false
}

func (p *peer) gone() {
	if p.awaited {
		p.awaited = false
		p.fleet.emit(work.Gone{Node: p.node.Name})
	}
}

func (p *peer) refuse(reason string) { p.tellRefusal(work.Refused{Node: p.node, Reason: reason}) }

func (p *peer) tellRefusal(refusal work.Refused) {
	if refusal.Reason != p.refusal {
		p.refusal = refusal.Reason
		p.fleet.emit(refusal)
	}
}

// complain reports a node that has never been reached.
func (p *peer) complain(cause string) {
	reason := fmt.Sprintf("its gRPC address %s cannot be used (%s); check any firewall, the node's --advertise and "+
		"--grpc-port, and that both sides have the same --secret-file", p.node.Address, cause)
	if !p.awaited {
		p.refuse(reason)
		return
	}
	// A refusal would give up the work that the node may hold.
	p.refusal = reason
	p.fleet.config.Logger.Warn("a node from before does not answer: "+reason, zap.String("node", p.node.Name))
}
