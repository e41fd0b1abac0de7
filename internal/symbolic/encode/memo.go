package encode

import (
	"github.com/quorate/quorate/internal/ir"
	"github.com/quorate/quorate/internal/symbolic/algebra"
)

// callKey finds the results of one operator in one pair of states.
type callKey struct {
	def       *ir.Def
	cur, next *State
}

// memo holds the results for some arguments, and leads to those for one more.
type memo struct {
	used    bool
	results [Refuted + 1]*result
	longer  map[*Val]*memo
}

type result struct {
	algebra.Outcome
	// guessedIn is set if the result rests on fresh choices, which belong to one formula.
	guessedIn *choices
}

func (m *memo) with(arg *Val) *memo {
	if m.longer[arg] == nil {
		if m.longer == nil {
			m.longer = map[*Val]*memo{}
		}
		m.longer[arg] = &memo{}
	}
	return m.longer[arg]
}

// store files a result that guessed nothing as exact, so that every polarity shares it.
func (m *memo) store(p Polarity, r result) {
	if r.guessedIn == nil {
		p = Exact
	}
	m.used, m.results[p] = true, &r
}

func (e *Encoder) recall(m *memo, p Polarity) (algebra.Outcome, bool) {
	r := m.results[p]
	if r == nil {
		r = m.results[Exact]
	}
	switch {
	case r == nil || r.guessedIn != nil && r.guessedIn != e.choices:
		return algebra.Outcome{}, false
	case r.guessedIn != nil:
		e.guesses++
	}
	return r.Outcome, true
}

// compute evaluates f for a cache, and reports whether other calls may share the result.
func (e *Encoder) compute(f func() *Val) (r result, shareable bool) {
	guesses, oneOffs := e.guesses, e.oneOffs
	if r.Outcome = e.Isolate(f); e.guesses != guesses {
		r.guessedIn = e.choices
	}
	return r, e.oneOffs == oneOffs
}
