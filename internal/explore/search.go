package explore

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/quorate/quorate/internal/ir"
	"github.com/quorate/quorate/internal/result"
	"github.com/quorate/quorate/internal/store"
	"github.com/quorate/quorate/internal/temporal"
	"github.com/quorate/quorate/internal/value"
)

// search is one breadth-first search.
type search struct {
	*session
	budget   budget
	scratch  *store.Scratch
	numbered bool // edges are wanted, so the seen set keeps ordinals
	workers  []*worker

	// Workers read these to skip what has been found already.
	reached    []atomic.Bool // by check
	asymmetric atomic.Bool

	// These belong to whoever is committing.
	seen           *store.Seen
	committedDepth int

	mu      sync.Mutex // guards the rest
	changed sync.Cond

	queue      *store.Queue
	taken      int64   // states ever taken from the queue
	flight     []*unit // taken but not retired, in order
	turn       int     // the first of them that is not committed
	committing bool
	awaiting   int // workers waiting in commitEarly
	pace       pace
	seenBytes  int64 // for progress reports

	tally          tally
	unqueued       int64 // 1 if the search ended at a new state
	links          *store.Links
	graph          *temporal.Graph
	targets        []uint32
	lasso          *temporal.Lasso
	checkpoint     *store.Checkpoint
	savedRegisters value.Packed // as of the last retired unit

	underWay    bool // all the initial states are in the stores
	over        bool
	endedInUnit bool  // the tally counts part of a unit, so it cannot be saved
	cause       error // why the search is over without an answer
}

// Check explores every reachable state of spec, in breadth-first order, and
// returns the first violation in that order. Cancelling ctx makes it incomplete.
func Check(ctx context.Context, spec *ir.Spec, options Options) *result.Result {
	session, cancel := newSession(ctx, spec, options)
	defer cancel()
	if options.Checkpoint != "" {
		// However soon the process is killed, there is something to resume.
		if err := store.Reserve(options.Checkpoint); err != nil {
			return result.Failed(result.BadConfig, err)
		}
	}
	if r := session.begin(); r != nil {
		return session.seal(r)
	}
	if err := session.prepareSymmetry(); err != nil {
		return session.seal(session.failure(err, result.BadEvaluation, false))
	}
	s := &search{session: session, pace: newPace()}
	defer s.close()
	if err := s.open(); err != nil {
		return s.seal(s.failure(err, result.BadProperty, false))
	}
	if err := s.openCheckpoint(); err != nil {
		return s.seal(s.refusal(err))
	}
	s.run()
	r := s.conclude()
	s.closeCheckpoint(r)
	return s.seal(r)
}

func (s *search) open() (err error) {
	o := s.options
	s.changed.L, s.savedRegisters = &s.mu, s.registers
	s.statistics = s.liveStatistics
	s.numbered = s.model.liveness != nil || o.Observer != nil
	s.budget = newBudget(o.Memory, o.Workers, s.model.liveness != nil)
	s.reached, s.tally.Hits = make([]atomic.Bool, len(s.model.checks)), make([]int64, len(s.model.checks))
	s.scratch = &store.Scratch{Dir: cmp.Or(o.SpillDir, o.Checkpoint, o.Resume), Quota: o.Disk}
	s.queue, s.links = store.NewQueue(s.budget.queue, s.scratch), store.NewLinks(s.budget.links, s.scratch)
	s.seen, err = store.NewSeen(store.SeenOptions{Budget: s.budget.seen, Numbered: s.numbered, Threads: o.Workers, Scratch: s.scratch})
	if err != nil {
		return err
	}
	for _, e := range s.evaluators(s.budget.worker) {
		e.reduce()
		w, err := s.newWorker(e)
		if err != nil {
			return err
		}
		s.workers = append(s.workers, w)
	}
	s.primary.route = s.workers[0].routeSoFar
	return nil
}

func (s *search) close() {
	if s.seen != nil {
		s.seen.Close()
	}
	s.queue.Close()
	s.links.Close()
}

// run searches until it is over.
func (s *search) run() {
	defer context.AfterFunc(s.ctx, func() { s.interrupt(s.ctx.Err()) })()
	defer s.reportProgress(&s.mu, s.progress)()
	if !s.underWay {
		s.seed(s.workers[0])
	}
	if s.checkpoint != nil {
		defer every(cmp.Or(s.options.CheckpointEvery, DefaultCheckpointEvery), s.saveRegularly)()
	}
	var group sync.WaitGroup
	for _, w := range s.workers[1:] {
		group.Go(func() { s.work(w) })
	}
	s.work(s.workers[0])
	group.Wait()
}

// seed puts the initial states through the search, a unit at a time.
func (s *search) seed(w *worker) {
	s.startSeedUnit(w)
	err := w.generate(w.initial, nil, 0, func(state []value.Value) bool {
		if !w.successor(state) {
			return false
		}
		if len(w.unit.fps)+len(w.unit.entry.Links) < mostSuccessors {
			return true
		}
		return s.endSeedUnit(w) && s.startSeedUnit(w)
	})
	if u := w.unit; u != nil {
		if err != nil && !u.ended {
			w.report(u, finding{Event: failed, Check: noCheck, Link: w.here(), AtParent: true, err: err})
		}
		s.endSeedUnit(w)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.underWay = !s.over; !s.underWay {
		return
	}
	s.startGraph()
	if s.options.OnInitial != nil {
		s.options.OnInitial(s.progress().Counts)
	}
}

func (s *search) startSeedUnit(w *worker) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	u := s.launch(w)
	u.depth, u.first, u.blockStates = 0, store.NoParent, 1
	u.before = append(u.before, -w.index) // indices run on from unit to unit
	w.unit, w.pending = u, append(w.pending, u)
	return !s.over
}

func (s *search) endSeedUnit(w *worker) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	u := w.unit
	u.generated, u.stage = u.before[0]+w.index, expanded
	u.blockStates = 1 + len(u.fps)/(32*len(s.workers))
	if !s.over {
		s.commitNext(w)
	}
	if !s.over {
		s.inspectNext(w)
	}
	w.unit = nil
	return !s.over
}

func (s *search) startGraph() {
	if s.model.liveness != nil {
		s.graph = s.model.liveness.NewGraph(int(s.tally.Initial))
	}
}

func (s *search) progress() Progress {
	t := &s.tally
	memory := s.seenBytes + s.queue.Bytes() + s.links.Bytes()
	for _, w := range s.workers {
		memory += w.heapBytes
	}
	if s.graph != nil {
		memory += s.graph.Bytes()
	}
	return Progress{Memory: memory, Disk: s.scratch.Used(), Counts: result.Counts{
		Generated: t.Generated, Distinct: t.Distinct, Queued: t.Distinct - t.Expanded - s.unqueued, Depth: t.Depth,
		Initial: t.Initial, InitialGenerated: t.InitialGenerated,
	}}
}

// liveStatistics counts the unit under way too. Only a sole worker may call it.
func (s *search) liveStatistics() Progress {
	s.mu.Lock()
	defer s.mu.Unlock()
	p, w := s.progress(), s.workers[0]
	if s.over || len(s.flight) == 0 || !s.model.sequential {
		return p
	}
	u := s.flight[0]
	found := int64(len(u.entry.Links))
	p.Generated += u.before[len(u.before)-1] + w.index
	if w.emitting {
		p.Generated++
	}
	p.Distinct += found
	p.Queued += int64(len(u.output.blocks))
	if found > 0 {
		p.Depth = u.depth + 1
	}
	if u.depth == 0 {
		p.InitialGenerated = p.Generated
	} else {
		p.Queued -= int64(len(u.before))
	}
	return p
}

// conclude works out the result of a search that is over.
func (s *search) conclude() *result.Result {
	s.interrupt(nil) // waits for a late interrupt to let go
	if errors.Is(s.cause, errExit) {
		s.warnf("the search stopped early, with %d states unexplored, because %v", s.progress().Queued, s.cause)
		s.cause = nil
	}
	if s.cause == nil && s.graph != nil && s.lasso == nil && !s.endedInUnit {
		s.lasso, s.cause = s.graph.Check(s.ctx, len(s.workers))
	}
	r := s.verdict()
	counts := s.progress().Counts
	r.Counts, r.Collision = &counts, store.CollisionEstimate(counts.Distinct)
	evaluators := make([]*evaluator, len(s.workers))
	for i, w := range s.workers {
		evaluators[i] = w.evaluator
	}
	s.addCosts(r, evaluators)
	if f := s.tally.Asymmetry; f != nil {
		s.warnOfChoice(*f)
	}
	if s.graph != nil && s.options.Memory > 0 && s.graph.Bytes() > s.options.Memory/2 {
		s.notef("the liveness graph cannot move to disk, and took %d KiB of memory", s.graph.Bytes()>>10)
	}
	return s.afterwards(r, s.tally.Hits)
}

func (s *search) verdict() *result.Result {
	t := &s.tally
	var r *result.Result
	switch {
	case len(t.Violations) > 0:
		r = s.explain(t.Violations[0])
		for _, f := range t.Violations[1:] {
			r.Further = append(r.Further, s.explain(f))
		}
		if s.lasso != nil {
			r.Further = append(r.Further, s.explainLasso(s.lasso))
		}
		if t.Unshown > 0 {
			s.notef("%d more violations are not shown", t.Unshown)
		}
		if s.cause != nil {
			s.warnf("the search did not finish: %s", s.failure(s.cause, result.Internal, false).Message)
		}
	case s.lasso != nil:
		r = s.explainLasso(s.lasso)
	case s.cause != nil:
		r = s.failure(s.cause, result.Internal, false)
	default:
		r = &result.Result{Verdict: result.OK}
		if s.enoughWitnesses(len(t.Witnesses)) {
			s.notef("the search stopped at the last witness, as there was nothing else to check")
		}
	}
	found := map[int]*result.Result{}
	for _, f := range t.Witnesses {
		found[f.Check] = s.explain(f)
	}
	return s.withWitnesses(r, found, "no behaviour reaches %s")
}

// route returns the way to f's state.
func (s *search) route(link store.Link) ([]hop, error) {
	path, err := s.links.Path(link)
	route := make([]hop, len(path))
	for i, l := range path {
		route[i] = hop{choice: wholeAction, index: l.Index, salt: s.options.Eval.Seed}
	}
	return route, err
}

func (s *search) explain(f finding) *result.Result {
	route, err := s.route(f.Link)
	if err != nil {
		return s.failure(err, result.Internal, false)
	}
	return s.confirm(f, route)
}

// routeSoFar returns the way to the successor being generated, for TLCExt's Trace.
func (w *worker) routeSoFar() ([]hop, error) {
	if w.unit == nil {
		return nil, nil
	}
	return w.search.route(w.here())
}
