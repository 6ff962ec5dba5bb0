// Package search stands between an algorithm and the evaluations. It numbers the
// points, answers repeats from what is known, keeps the budget exact, and with a
// window tells results in an order that does not depend on timing.
//
// Like an algorithm, it has no clock, no I/O and no goroutines.
package search

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/coordinator/search/guide"
	"github.com/manyfront/manyfront/internal/coordinator/search/push"
	"github.com/manyfront/manyfront/internal/moo/multistart"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// DefaultWindow makes the run of an in-process problem repeatable on any machine.
const DefaultWindow = 16

// After this many repeats in a row the search picks a new point itself, so that
// a converged algorithm can neither spin nor leave budget unspent.
const repeatLimit = 100

// noveltyStream separates the search's random numbers from the algorithm's.
const noveltyStream = 0x6e6f76656c7479

// Config describes a search.
type Config struct {
	Spec    problems.Spec
	Factory algorithms.Factory
	Seed    uint64
	// Budget is the number of evaluations to pay for, or 0 for no limit.
	Budget int
	// Window, if not 0, is the most points that may be out at once. Results are
	// then told in id order.
	Window int
	// Noisy evaluates a point again each time that it is proposed.
	Noisy bool
	// Stalled, if not 0, ends the search after that many evaluations without gain.
	Stalled int
	// Target, if given, ends the search once a feasible design is as good in each objective that it names.
	Target map[string]float64
	// Goal, if it has slack, gives a share of the points to the near-optimal designs.
	Goal nearoptimal.Goal
	// Seeded and Imported are as in record.Run.
	Seeded, Imported int
	// Added counts the later evaluations that are free, and Rebuilt is as in record.Steering.
	Added   int
	Rebuilt uint64
	// Earlier is the run's last archive, less the results that were taken back.
	Earlier record.Archive
	// Ephemeral says that no snapshot will be asked for.
	Ephemeral bool
}

// A Proposal is a new point to evaluate.
type Proposal struct {
	ID    uint64
	Point problems.Point
}

// An open evaluation has been issued but not yet told.
type open struct {
	point problems.Point
	// ticket asked for the point first, and repeats asked for it while it was out.
	ticket  algorithms.Ticket
	repeats []algorithms.Ticket
}

// A Search drives one algorithm.
type Search struct {
	config    Config
	algorithm algorithms.Algorithm
	ledger    ledger
	stall     stallMeter
	domain    *domain.Domain
	// guide is nil without a warm start.
	guide *guide.Guide
	// pusher is nil without slack.
	pusher *push.Pusher
	// space is that of the searched problem.
	space    *space.Space
	source   *rand.PCG
	target   []float64
	onTarget bool
	// worst holds the worst of each objective so far, which stands in where a model gives none.
	worst []float64
	// conditional says that some variable can be inactive.
	conditional bool
	// cursor is how far the systematic hunt for an unseen point has come.
	cursor problems.Point

	tickets algorithms.Ticket
	// issued is the highest id that the algorithm's state accounts for.
	issued uint64
	open   map[uint64]open
	// oldest is no greater than the least open id.
	oldest uint64
	// arrivals holds the ended open ids in order of arrival, when there is no window.
	arrivals []uint64
	// ahead holds the points after issued, which an earlier coordinator stored and
	// which the algorithm is expected to propose again.
	ahead []problems.Point

	repeats int
	// waiting is set from an Ask that says Wait until the next Tell.
	waiting bool
	reason  record.Reason
	// closing is the snapshot from the moment that asking ended. A resume from
	// there goes on as if the search had never been stopped.
	closing []byte
}

// New makes a search that knows no evaluations.
func New(config Config) (*Search, error) {
	// An algorithm that begins anew with its old seed would propose the old points.
	config.Seed += config.Rebuilt << 32
	designs, err := domain.New(config.Spec)
	if err != nil {
		return nil, err
	}
	algorithm, err := config.newAlgorithm(designs)
	if err != nil {
		return nil, err
	}
	if err := config.Goal.Check(&config.Spec); err != nil {
		return nil, err
	}
	var helper *guide.Guide
	if config.Imported > 0 {
		helper = guide.New(&config.Spec, designs, config.Seed)
	}
	return &Search{
		guide:       helper,
		pusher:      push.New(&config.Spec, designs, config.Goal, config.Seed, config.Noisy),
		config:      config,
		algorithm:   algorithm,
		ledger:      newLedger(&config.Spec, config.Budget),
		domain:      designs,
		target:      config.minimizedTarget(),
		space:       space.New(designs.Searched),
		source:      rand.NewPCG(config.Seed, noveltyStream),
		open:        map[uint64]open{},
		oldest:      1,
		conditional: slices.ContainsFunc(config.Spec.Variables, func(v problems.Variable) bool { return len(v.When) > 0 }),
	}, nil
}

func (c *Config) newAlgorithm(designs *domain.Domain) (algorithms.Algorithm, error) {
	return designs.NewAlgorithm(c.Factory, algorithms.Setup{Seed: c.Seed, Budget: c.Budget, Noisy: c.Noisy})
}

// Finish records how a proposal ended. The algorithm hears of it in a later Step.
func (s *Search) Finish(id uint64, outcome problems.Outcome, failed bool) {
	s.end(id, outcome, failed)
	if s.config.Window == 0 && id <= s.issued {
		s.arrivals = append(s.arrivals, id)
	}
}

func (s *Search) end(id uint64, outcome problems.Outcome, failed bool) {
	if s.ledger.end(id, outcome, failed); !failed {
		s.pusher.Note(id, outcome)
	}
}

// Step makes one move: it tells one result or asks for one point. It returns a
// proposal, with an ID that is not 0, when the move gave a new point, and moved
// is false when nothing can happen until a Finish or a higher limit.
//
// Without a window, at most limit points are out at once.
func (s *Search) Step(limit int) (proposal Proposal, moved bool, err error) {
	if len(s.arrivals) > 0 {
		id := s.arrivals[0]
		s.arrivals = s.arrivals[1:]
		s.settle(id)
		return Proposal{}, true, nil
	}
	if s.reason == "" {
		if reason := s.limitReached(); reason != "" {
			return Proposal{}, true, s.Close(reason)
		}
		if s.config.Window > 0 {
			limit = s.config.Window
		}
		if len(s.open) < limit && !s.waiting {
			proposal, err = s.ask()
			return proposal, true, err
		}
	}
	return Proposal{}, s.config.Window > 0 && s.settleOldest(), nil
}

func (s *Search) limitReached() record.Reason {
	switch {
	case s.onTarget:
		return record.ReasonTarget
	case s.config.Budget > 0 && int(s.issued)-s.config.Imported-s.config.Added >= s.config.Budget:
		return record.ReasonBudget
	case s.config.Stalled > 0 && s.stall.Idle >= s.config.Stalled:
		return record.ReasonStalled
	}
	return ""
}

// Close ends the asking, unless it has ended already. Results are still told.
func (s *Search) Close(reason record.Reason) (err error) {
	if s.reason != "" {
		return nil
	}
	if s.config.Window > 0 && !s.config.Ephemeral {
		if s.closing, err = s.Snapshot(); err != nil {
			return err
		}
	}
	s.reason = reason
	s.adoptAhead()
	return nil
}

// Closed returns the reason why the asking has ended, or "".
func (s *Search) Closed() record.Reason { return s.reason }

// Ended returns the reason for stopping once every point is told, and "" before.
func (s *Search) Ended() record.Reason {
	if len(s.open) > 0 {
		return ""
	}
	return s.reason
}

// Archive returns the algorithm's own answer so far. One that has only been told of results
// may not have parted them into fronts yet, and the earlier answer then stands.
func (s *Search) Archive() record.Archive {
	archive := record.Archive{Members: s.algorithm.Archive()}
	if s.tickets == 0 && s.config.Earlier.Fronts() > archive.Fronts() {
		return s.config.Earlier
	}
	if accountant, ok := s.algorithm.(multistart.Accountant); ok {
		archive.Search = accountant.Account()
	}
	if finder, ok := s.algorithm.(algorithms.RegionFinder); ok {
		archive.Regions = slices.Clone(finder.Regions())
		for i, region := range archive.Regions {
			archive.Regions[i] = algorithms.Region{Lower: slices.Clone(region.Lower), Upper: slices.Clone(region.Upper)}
			s.domain.ToValues(archive.Regions[i].Lower)
			s.domain.ToValues(archive.Regions[i].Upper)
		}
	}
	return archive
}

func (s *Search) ask() (Proposal, error) {
	if s.repeats >= repeatLimit {
		s.repeats = 0
		point := s.unseenPoint()
		if point == nil {
			return Proposal{}, s.Close(record.ReasonExhausted)
		}
		return s.issue(point, s.ledger.keyOf(point), algorithms.Unasked), nil
	}
	if point := s.guidedPoint(); point != nil {
		return s.issue(point, s.ledger.keyOf(point), algorithms.Unasked), nil
	}
	if point := s.pusher.Propose(s.seen); point != nil {
		return s.issue(point, s.ledger.keyOf(point), algorithms.Unasked), nil
	}
	point, status := s.algorithm.Ask(s.tickets + 1)
	switch status {
	case algorithms.Done:
		return Proposal{}, s.Close(record.ReasonAlgorithm)
	case algorithms.Wait:
		if len(s.open) == 0 {
			return Proposal{}, errors.New("the algorithm waits for a result, but no point is out")
		}
		s.waiting = true
		return Proposal{}, nil
	}
	s.tickets++
	if err := s.domain.Searched.CheckPoint(point); err != nil {
		return Proposal{}, fmt.Errorf("the algorithm proposed a bad point: %w", err)
	}
	if s.conditional {
		s.domain.Searched.Canonicalize(point)
	}
	s.domain.Design(point)
	return s.issue(point, s.ledger.keyOf(point), s.tickets), nil
}

// issue gives the point an id, unless it has one.
func (s *Search) issue(point problems.Point, key pointKey, ticket algorithms.Ticket) Proposal {
	if id, seen := s.ledger.ids[key]; seen && !s.config.Noisy {
		s.repeat(id, point, ticket)
		return Proposal{}
	}
	if len(s.ahead) > 0 && s.ledger.keyOf(s.ahead[0]) != key {
		// The replay has left the stored path. The proposal is lost to the
		// algorithm only if the stored points already use up the budget.
		s.adoptAhead()
		if s.limitReached() == record.ReasonBudget {
			s.tellDropped(point, ticket)
			return Proposal{}
		}
		return s.issue(point, key, ticket)
	}
	s.repeats = 0
	s.admit(point, key, ticket)
	if len(s.ahead) > 0 {
		s.ahead = s.ahead[1:]
		return Proposal{}
	}
	s.ledger.grow()
	return Proposal{ID: s.issued, Point: point}
}

// admit opens the next id.
func (s *Search) admit(point problems.Point, key pointKey, ticket algorithms.Ticket) {
	s.issued++
	s.remember(key, s.issued)
	s.reopen(s.issued, open{point: point, ticket: ticket})
}

func (s *Search) remember(key pointKey, id uint64) {
	if !s.config.Noisy {
		s.ledger.ids[key] = id
	}
}

func (s *Search) reopen(id uint64, entry open) {
	s.open[id] = entry
	s.oldest = min(s.oldest, id)
	if s.config.Window == 0 && s.ledger.ended(id) {
		s.arrivals = append(s.arrivals, id)
	}
}

// adoptAhead takes the stored points that the algorithm did not propose again.
func (s *Search) adoptAhead() {
	for _, point := range s.ahead {
		s.admit(point, s.ledger.keyOf(point), algorithms.Unasked)
	}
	s.ahead = nil
}

func (s *Search) repeat(id uint64, point problems.Point, ticket algorithms.Ticket) {
	s.repeats++
	if entry, out := s.open[id]; out {
		if ticket != algorithms.Unasked {
			entry.repeats = append(entry.repeats, ticket)
			s.open[id] = entry
		}
		return
	}
	s.deliver(s.ledger.result(id, point, ticket))
}

// tellDropped releases a ticket whose point will not be evaluated.
func (s *Search) tellDropped(point problems.Point, ticket algorithms.Ticket) {
	if ticket != algorithms.Unasked {
		s.deliver(algorithms.Result{Ticket: ticket, Point: point, Failed: true})
	}
}

func (s *Search) settleOldest() bool {
	if len(s.open) == 0 {
		return false
	}
	for {
		if _, out := s.open[s.oldest]; out {
			break
		}
		s.oldest++
	}
	if !s.ledger.ended(s.oldest) {
		return false
	}
	s.settle(s.oldest)
	return true
}

// settle tells an ended evaluation to everyone who asked for it.
func (s *Search) settle(id uint64) {
	entry := s.open[id]
	delete(s.open, id)
	result := s.ledger.result(id, entry.point, entry.ticket)
	s.tell(result)
	for _, result.Ticket = range entry.repeats {
		s.deliver(result)
	}
}

func (s *Search) tell(result algorithms.Result) {
	if s.config.Stalled > 0 {
		s.stall.observe(&result)
	}
	if s.pusher.Advanced() {
		s.stall.Idle = 0
	}
	s.watchTarget(&result)
	s.guide.Tell(result)
	s.waiting = false
	if s.pusher.Tell(result) {
		s.deliver(result)
	}
}

// CatchUp tells every ended point and closes a search that has reached a limit, but asks for nothing.
func (s *Search) CatchUp() error {
	s.TellStragglers()
	if reason := s.limitReached(); reason != "" {
		return s.Close(reason)
	}
	return nil
}

// TellStragglers tells every ended point whatever its place in the window, so
// that the archive of a closed search holds all that was paid for.
func (s *Search) TellStragglers() {
	s.arrivals = nil
	for id := s.oldest; id <= s.issued; id++ {
		if _, out := s.open[id]; out && s.ledger.ended(id) {
			s.settle(id)
		}
	}
}
