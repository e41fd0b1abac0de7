package symbolic

import (
	"fmt"
	"slices"

	"github.com/quorate/quorate/internal/ir"
)

// lemma is one conjunct of an inductive invariant.
type lemma struct {
	ir.Formula
	// isType marks a conjunct of the type invariant.
	isType bool
}

// conjuncts splits a formula. A conjunct that is a definition keeps its name,
// and is split further only if it just gathers other definitions, or gives
// variables their sets.
func conjuncts(f ir.Formula) []ir.Formula {
	body := f.Expr
	for isName(body) {
		body = body.Def.Body
	}
	if body.Op != ir.And {
		return []ir.Formula{f}
	}
	var parts []ir.Formula
	for i, arg := range flatten(body) {
		part := ir.Formula{Name: fmt.Sprintf("%s!%d", f.Name, i+1), Expr: arg}
		if !isName(arg) {
			parts = append(parts, part)
			continue
		}
		part.Name = arg.Def.Name
		inner := conjuncts(part)
		if slices.ContainsFunc(inner, func(c ir.Formula) bool { return generates(c.Expr) }) ||
			!slices.ContainsFunc(inner, func(c ir.Formula) bool { return !isName(c.Expr) }) {
			parts = append(parts, inner...)
		} else {
			parts = append(parts, part)
		}
	}
	return parts
}

func isName(x *ir.Expr) bool {
	return x.Op == ir.Call && len(x.Args) == 0 && !x.Def.Recursive && x.Def.Library == ""
}

func flatten(x *ir.Expr) (parts []*ir.Expr) {
	if x.Op != ir.And {
		return []*ir.Expr{x}
	}
	for _, arg := range x.Args {
		parts = append(parts, flatten(arg)...)
	}
	return parts
}

// generates reports whether x has the form of a predicate that gives a variable its value.
func generates(x *ir.Expr) bool {
	switch x.Op {
	case ir.Equal, ir.In, ir.SubsetEq:
		left := x.Args[0]
		for isName(left) {
			left = left.Def.Body
		}
		return left.Op == ir.StateVar
	case ir.And, ir.Exists, ir.Let:
		return slices.ContainsFunc(x.Args, generates)
	case ir.Or:
		return !slices.ContainsFunc(x.Args, func(arg *ir.Expr) bool { return !generates(arg) })
	case ir.Call:
		return !x.Def.Recursive && x.Def.Body != nil && generates(x.Def.Body)
	default:
		return false
	}
}

// partition separates the lemmas that give the variables their values from those that only test them.
func partition(lemmas []lemma, known ir.VarSet) (generators, tests []*ir.Expr, assigned ir.VarSet) {
	for _, l := range lemmas {
		if wider := known.Union(l.Expr.Reads); wider.Len() > known.Len() && generates(l.Expr) {
			generators, known = append(generators, l.Expr), wider
		} else {
			tests = append(tests, l.Expr)
		}
	}
	return generators, tests, known
}
