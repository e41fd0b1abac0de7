package conform

import (
	"fmt"
	"slices"
	"strings"

	"github.com/quorate/quorate/internal/eval"
	"github.com/quorate/quorate/internal/ir"
	"github.com/quorate/quorate/internal/ndjson"
	"github.com/quorate/quorate/internal/source"
)

// route finds the steps that one kind of event may describe.
type route struct {
	name      string // of the action, or empty for any
	guide     *guide
	expr      *ir.Expr
	generator *eval.Generator
	// actions translates the generator's numbers into those of the whole spec, or -1.
	actions []int
}

type routeKey struct {
	name      string
	arguments int
}

// operatorsOf lists the operators on the way from the next-state action down to a step.
func operatorsOf(next *ir.Expr) []*ir.Def {
	var defs []*ir.Def
	g := newGuide(&given{}, ir.ActionLevel)
	g.wanted = func(def *ir.Def) bool {
		if def.Name != "" && def.Name != "LAMBDA" && !slices.Contains(defs, def) {
			defs = append(defs, def)
		}
		return false
	}
	g.rewrite(next, nil, true)
	return defs
}

// named returns the operators that a log means by a name. It may leave out the instance, as in Send for Net!Send.
func (c *checker) named(name string) []*ir.Def {
	matching := func(same func(string) bool) []*ir.Def {
		return slices.DeleteFunc(slices.Clone(c.operators), func(def *ir.Def) bool { return !same(def.Name) })
	}
	if exact := matching(func(full string) bool { return full == name }); len(exact) > 0 {
		return exact
	}
	return matching(func(full string) bool { return strings.HasSuffix(full, "!"+name) })
}

// takes reports whether a log may give def that many arguments: none, all, or all but its instance's.
func takes(def *ir.Def, arguments int) bool {
	own := 0
	for _, param := range def.Params {
		if param.Span.File == def.Span.File && def.Span.Start <= param.Span.Start && param.Span.End <= def.Body.Span.Start {
			own++
		}
	}
	return arguments == 0 || arguments == len(def.Params) || arguments == own
}

// routeFor returns the route of an action, or says why a log cannot name it so.
func (c *checker) routeFor(name string, arguments int) (*route, *ndjson.Error) {
	if name == "" {
		arguments = 0
	}
	key := routeKey{name, arguments}
	if r := c.routes[key]; r != nil {
		return r, nil
	}
	defs := c.named(name)
	whole := name == "" || name == c.spec.Next.Name && arguments == 0
	if !whole && len(defs) == 0 {
		return nil, c.unknownAction(name)
	}
	g := newGuide(c.given, ir.ActionLevel)
	g.arguments = arguments
	g.wanted = func(def *ir.Def) bool { return slices.Contains(defs, def) && takes(def, arguments) }
	expr := g.rewrite(c.spec.Next.Expr, nil, !whole)
	if expr == nil {
		return nil, ndjson.Errorf(0, "%s takes %d arguments, but the log gives %d", name, len(defs[0].Params), arguments)
	}
	r := &route{name: name, guide: g, expr: expr, generator: c.machine.Successors(expr)}
	for _, action := range r.generator.Actions() {
		r.actions = append(r.actions, slices.Index(c.actions, action.Name))
	}
	c.routes[key] = r
	return r, nil
}

func (c *checker) unknownAction(name string) *ndjson.Error {
	if name == c.spec.Init.Name {
		return ndjson.Errorf(0, "%s is the initial predicate, which only the first line may name", name).
			WithHint("give each run a file of its own")
	}
	var names []string
	for _, def := range c.operators {
		names = append(names, def.Name)
	}
	hint := source.DidYouMean(name, names)
	if hint == "" {
		hint = "its actions are " + strings.Join(c.actions, ", ")
	}
	return &ndjson.Error{Message: fmt.Sprintf("%.100q is not an action of %s", name, c.spec.Next.Name), Hint: hint}
}
