package conform

import (
	"slices"

	"github.com/valyala/fastjson"

	"github.com/quorate/quorate/internal/ir"
	"github.com/quorate/quorate/internal/value"
)

// given is what the current event says, as the hooks of a guided action read it.
type given struct {
	*matcher
	args []*fastjson.Value
	// state has a node for each logged variable, and nil for the others.
	state []*fastjson.Value
}

func (g *given) areArguments(args []value.Value) value.Value {
	return value.Bool(!slices.Contains(args, value.None) && slices.EqualFunc(g.args, args, g.matches))
}

// differing returns the first logged variable, from the given one on, that the state contradicts, or -1.
func (g *given) differing(state []value.Value, from int) int {
	for slot := from; slot < len(state); slot++ {
		if node := g.state[slot]; node != nil && !g.matches(node, state[slot]) {
			return slot
		}
	}
	return -1
}

// narrow returns the elements of set that match one of the nodes at positions,
// or the whole set if any of those is not logged.
func (g *given) narrow(set value.Value, nodes []*fastjson.Value, positions []int) value.Value {
	if slices.ContainsFunc(positions, func(at int) bool { return at >= len(nodes) || nodes[at] == nil }) {
		return set
	}
	found := value.EmptySet
	for _, at := range positions {
		found = g.heap.Union(found, g.within(nodes[at], set))
	}
	return found
}

func (g *guide) narrowed(set *ir.Expr, nodes *[]*fastjson.Value, positions []int, reason string) *ir.Expr {
	hook := ir.NewHook(set.Span, func(args []value.Value) value.Value { return g.given.narrow(args[0], *nodes, positions) }, set)
	g.reasons[hook] = reason
	return hook
}

// assigned returns the variable that e gives a value to, when e stands left of = or \in.
func (g *guide) assigned(e *ir.Expr) (slot int, ok bool) {
	primed := g.level == ir.StateLevel
	for {
		switch {
		case e.Op == ir.Prime:
			e, primed = e.Args[0], true
		case e.Op == ir.Call && len(e.Args) == 0 && opens(e.Def):
			e = e.Def.Body // an instance's variable
		default:
			return e.Index, e.Op == ir.StateVar && primed && !g.midway
		}
	}
}

// narrowChoice makes x' \in S and x' \subseteq S try only the logged x.
func (g *guide) narrowChoice(e *ir.Expr) *ir.Expr {
	if e.Op != ir.In && e.Op != ir.SubsetEq {
		return e
	}
	slot, ok := g.assigned(e.Args[0])
	if !ok {
		return e
	}
	set := e.Args[1]
	if e.Op == ir.SubsetEq {
		set = ir.New(ir.Powerset, set.Span, set)
	}
	choice := ir.New(ir.In, e.Span, e.Args[0], g.narrowed(set, &g.given.state, []int{slot}, ""))
	g.reasons[choice] = "this does not allow the logged value"
	return choice
}

// narrowBinders makes \E x \in S try only the logged x, where every step of its
// body passes x as a logged argument, or stores it in a variable.
func (g *guide) narrowBinders(e *ir.Expr) *ir.Expr {
	if e.Op != ir.Exists {
		return e
	}
	return changed(e, func(exists *ir.Expr) {
		exists.Binders = slices.Clone(e.Binders)
		for i, binder := range e.Binders {
			if binder.Tuple || binder.Domain == nil {
				continue
			}
			if positions, ok := pinned(e.Args[0], binder.Vars[0], g.asArgument); ok {
				exists.Binders[i].Domain = g.narrowed(binder.Domain, &g.given.args, positions, "this set does not hold the logged argument")
			} else if slots, ok := pinned(e.Args[0], binder.Vars[0], g.asNextValue); ok {
				exists.Binders[i].Domain = g.narrowed(binder.Domain, &g.given.state, slots, "this set offers nothing that fits the log")
			}
		}
	})
}

func isVariable(e *ir.Expr, x *ir.Var) bool { return e.Op == ir.Bound && e.Var == x }

func (g *guide) asArgument(e *ir.Expr, x *ir.Var) (position int, ok bool) {
	position = slices.IndexFunc(g.checks[e], func(arg *ir.Expr) bool { return isVariable(arg, x) })
	return position, position >= 0
}

func (g *guide) asNextValue(e *ir.Expr, x *ir.Var) (slot int, ok bool) {
	if e.Op != ir.Equal || !isVariable(e.Args[1], x) {
		return 0, false
	}
	return g.assigned(e.Args[0])
}

// pinned reports whether every way through e meets an expression that pins x to
// something logged, and returns the positions of those things.
func pinned(e *ir.Expr, x *ir.Var, pins func(*ir.Expr, *ir.Var) (int, bool)) (positions []int, ok bool) {
	if at, ok := pins(e, x); ok {
		return []int{at}, true
	}
	switch e.Op {
	case ir.And:
		for _, part := range e.Args {
			if positions, ok = pinned(part, x, pins); ok {
				return positions, true
			}
		}
	case ir.Or, ir.If, ir.Case:
		for i, branch := range e.Args {
			if e.Op != ir.Or && i%2 == 0 && i < len(e.Args)-1 {
				continue
			}
			more, ok := pinned(branch, x, pins)
			if !ok {
				return nil, false
			}
			positions = append(positions, more...)
		}
		slices.Sort(positions)
		return slices.Compact(positions), true
	case ir.Exists, ir.Let, ir.AngleAction:
		return pinned(e.Args[0], x, pins)
	case ir.Call:
		return pinnedInCall(e, x, pins)
	default:
	}
	return nil, false
}

func pinnedInCall(e *ir.Expr, x *ir.Var, pins func(*ir.Expr, *ir.Var) (int, bool)) ([]int, bool) {
	if !opens(e.Def) {
		return nil, false
	}
	for i, arg := range e.Args {
		if !isVariable(arg, x) {
			continue
		}
		if positions, ok := pinned(e.Def.Body, e.Def.Params[i], pins); ok {
			return positions, true
		}
	}
	if !slices.Contains(e.Def.Free, x) {
		return nil, false
	}
	return pinned(e.Def.Body, x, pins)
}
