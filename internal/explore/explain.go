package explore

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/quorate/quorate/internal/eval"
	"github.com/quorate/quorate/internal/result"
	"github.com/quorate/quorate/internal/source"
	"github.com/quorate/quorate/internal/store"
	"github.com/quorate/quorate/internal/temporal"
	"github.com/quorate/quorate/internal/trace"
	"github.com/quorate/quorate/internal/value"
)

// failure returns the result for an error. An Assert counts as a violation only
// if it was met in a behaviour; elsewhere it is an error like any other.
func (s *session) failure(err error, cause result.Cause, inBehaviour bool) *result.Result {
	var (
		evaluation  *eval.Error
		unsupported *temporal.UnsupportedError
		diagnostics source.Diagnostics
	)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return &result.Result{Verdict: result.Incomplete, Cause: result.Interrupted, Message: "the time allowed ran out"}
	case isInterrupt(err):
		return &result.Result{Verdict: result.Incomplete, Cause: result.Interrupted, Message: "interrupted"}
	case errors.As(err, &evaluation):
		r := result.Failed(cause, source.Diagnostics{evaluation.Diagnostic})
		if r.Span = evaluation.Span; evaluation.Kind == eval.Unsupported {
			r.Verdict, r.Cause = result.Unsupported, result.NoCause
		} else if evaluation.Kind == eval.Assertion && inBehaviour {
			r.Verdict, r.Cause = result.Assert, result.NoCause
		}
		return r
	case errors.As(err, &unsupported):
		return result.NotSupported(unsupported.Span, unsupported.Message)
	case errors.As(err, new(*crashError)):
		return result.Failed(result.Internal, err)
	case errors.As(err, &diagnostics):
		return result.Failed(cause, diagnostics)
	default:
		return &result.Result{Verdict: result.Incomplete, Cause: result.Limit, Message: err.Error()}
	}
}

func isInterrupt(err error) bool {
	var evaluation *eval.Error
	return errors.Is(err, context.Canceled) || errors.As(err, &evaluation) && evaluation.Kind == eval.Interrupted
}

// brief describes err in one line.
func brief(err error) string {
	if evaluation := new(eval.Error); errors.As(err, &evaluation) {
		return evaluation.Span.String() + ": " + evaluation.Message
	}
	return err.Error()
}

// verdictOf returns the result that f amounts to, as yet without a trace.
func (s *session) verdictOf(f finding) *result.Result {
	if f.Event == deadlocked {
		return &result.Result{Verdict: result.Deadlock}
	}
	r := &result.Result{Verdict: result.OK}
	cause := result.BadEvaluation
	switch s.model.roleOf(f) {
	case initialAssumption:
		r.Verdict = result.Assumption
	case invariant, stepInvariant:
		r.Verdict, cause = result.Invariant, result.BadInvariant
	case initialProperty:
		r.Verdict, r.Cause, cause = result.Property, result.InitialProperty, result.BadProperty
	case stepProperty:
		r.Verdict, r.Cause, cause = result.Property, result.ActionProperty, result.BadProperty
	default:
		if liveness := new(livenessError); errors.As(f.err, &liveness) {
			cause = result.BadProperty
		}
	}
	if f.Event == failed {
		r = s.failure(f.err, cause, true)
	}
	if f.Check != noCheck {
		c := s.model.checks[f.Check]
		if r.Violated = c.name; f.Event != failed {
			r.Span = definitionSpan(c.expr)
		}
	}
	return r
}

// confirm replays the route to f without caches, sees f happen again, and returns
// it as a result. If f is AtParent, the last hop is the one that was not taken.
func (s *session) confirm(f finding, route []hop) *result.Result {
	r, replay := s.verdictOf(f), s.replayer()
	if r.Cause == result.Interrupted {
		return r
	}
	err := replay.follow(route[:len(route)-1])
	if err == nil {
		err = replay.repeat(f, route[len(route)-1])
	}
	switch {
	case err == nil:
		r.Trace = replay.finite()
	case isInterrupt(err):
		s.warnf("interrupted before the behaviour could be rebuilt and confirmed")
	case s.model.effects:
		s.warnf("the behaviour cannot be shown, because evaluating the spec again gives other results: %s", brief(err))
	default:
		return unconfirmed(r, err)
	}
	return r
}

func unconfirmed(claim *result.Result, err error) *result.Result {
	return result.Failed(result.Internal, fmt.Errorf(
		"internal error: the search found %q %s, but replaying it without caches disagrees: %s; please report this, and try --no-cache",
		claim.Verdict, claim.Violated, brief(err)))
}

// repeat takes or tries the last hop, and checks that it leads to f.
func (r *replayer) repeat(f finding, last hop) error {
	if f.Event == deadlocked {
		switch err := r.take(hop{choice: wholeAction, salt: last.salt}); {
		case err == nil:
			return errors.New("the last state has a successor")
		case !errors.Is(err, errNoReplay):
			return err
		}
		return nil
	}
	if f.AtParent {
		return nil // the error stands by itself, and is shown with the way there
	}
	if err := r.take(last); err != nil || f.Event == failed || r.model.checks[f.Check].expr.Effects {
		return err
	}
	holds, err := r.holds(f.Check, r.lastPoint())
	if err == nil && holds != r.model.isWitness(f) {
		err = fmt.Errorf("%s is %v in the last state", r.model.checks[f.Check].name, holds)
	}
	return err
}

// explainLasso rebuilds and confirms a counterexample to a liveness property.
func (s *search) explainLasso(lasso *temporal.Lasso) *result.Result {
	r := &result.Result{Verdict: result.Property, Cause: result.Liveness, Violated: lasso.Property}
	replay := s.replayer()
	replay.reduce()
	err := s.followLasso(replay, lasso, r)
	switch {
	case err == nil:
		return r
	case isInterrupt(err):
		return s.failure(err, result.Internal, false)
	case s.model.group != nil || s.spec.View != nil || s.model.effects:
		return &result.Result{Verdict: result.Incomplete, Cause: result.Limit, Message: fmt.Sprintf(
			"%s fails on the graph of states, but no behaviour of the spec was found to match: %s", lasso.Property, brief(err))}
	default:
		return unconfirmed(r, err)
	}
}

func (s *search) followLasso(replay *replayer, lasso *temporal.Lasso, r *result.Result) error {
	var states [][]value.Value
	for _, ordinal := range lasso.States {
		if err := s.stepTo(replay, ordinal); err != nil {
			return err
		}
		states = append(states, replay.last())
	}
	if err := s.model.liveness.Confirm(replay.machine, lasso, states); errors.As(err, new(*eval.Error)) {
		// The lasso was only the way to a state where a property has no value.
		*r = *s.failure(err, result.BadProperty, true)
		r.Trace = replay.finite()
		return nil
	} else if err != nil {
		return err
	}
	t := &trace.Trace{Lasso: true, Loop: lasso.Loop, Steps: replay.steps}
	if !t.Stutters() {
		if err := s.stepTo(replay, lasso.States[lasso.Loop]); err != nil {
			return err
		}
		t.Back = replay.steps[len(states)].Action
	}
	r.Trace = replay.publish(t)
	return nil
}

// stepTo extends the replay by a state with the given ordinal. Under a VIEW or
// SYMMETRY the last state may have that ordinal too; another one is then better.
func (s *search) stepTo(replay *replayer, ordinal uint32) error {
	if err := s.stepAmong(replay, ordinal, replay.last()); !errors.Is(err, errNoReplay) {
		return err
	}
	return s.stepAmong(replay, ordinal, nil)
}

func (s *search) stepAmong(replay *replayer, ordinal uint32, except []value.Value) error {
	from, depth := replay.last(), len(replay.steps)
	return replay.advance(hop{choice: wholeAction, salt: s.options.Eval.Seed}, func(next []value.Value) (bool, error) {
		if except != nil && slices.Equal(next, except) {
			return false, nil
		}
		if broken, err := replay.firstFalse(constraint, actionConstraint, point{from, next, depth}); broken != noCheck {
			return false, err
		}
		fp, err := replay.fingerprint(next, depth+1)
		if err != nil {
			return false, err
		}
		var id [1]uint32
		_, err = s.seen.Add([]store.Fingerprint{fp}, nil, id[:])
		return id[0] == ordinal, err
	})
}
