package conform

import (
	"bytes"
	"context"
	"io"

	"github.com/valyala/fastjson"

	"github.com/quorate/quorate/internal/ndjson"
)

// event is one step of a log. Its JSON is valid until the next event is read.
type event struct {
	line   int
	action string
	args   []*fastjson.Value
	state  *fastjson.Object // nil if the event gives no variables
	// itf marks a state of an ITF trace, which may hold more than variables.
	itf bool
}

// eventReader yields the events of a log, and then io.EOF.
type eventReader interface {
	next() (event, error)
}

// openLog tells ITF from NDJSON by the first line that is not blank.
func openLog(ctx context.Context, input io.Reader) eventReader {
	lines := ndjson.NewReader(ctx, input)
	if startsITF(lines.Peek()) {
		return newITFReader(lines.Rest(), lines.Line())
	}
	return stepReader{lines}
}

func startsITF(line []byte) bool {
	if whole, err := fastjson.ParseBytes(line); err == nil {
		return whole.Exists("states") && !whole.Exists("action") && !whole.Exists("state")
	}
	rest, opens := bytes.CutPrefix(bytes.TrimSpace(line), []byte("{"))
	rest = bytes.TrimSpace(rest)
	for _, key := range []string{`"#meta"`, `"params"`, `"vars"`, `"states"`} {
		if opens && bytes.HasPrefix(rest, []byte(key)) {
			return true
		}
	}
	return opens && len(rest) == 0
}

// stepReader reads NDJSON.
type stepReader struct{ lines *ndjson.Reader }

func (r stepReader) next() (event, error) {
	node, err := r.lines.Next()
	if err != nil {
		return event{}, err
	}
	return eventOf(node, r.lines.Line())
}

func eventOf(node *fastjson.Value, line int) (event, error) {
	const example = `a step looks like {"action": "Send", "args": [1], "state": {"x": 2}}`
	e := event{line: line}
	for _, part := range [...]struct {
		key, want string
		kind      fastjson.Type
	}{
		{"action", "a string", fastjson.TypeString},
		{"args", "an array", fastjson.TypeArray},
		{"state", "an object", fastjson.TypeObject},
	} {
		if given := node.Get(part.key); given != nil && given.Type() != part.kind && given.Type() != fastjson.TypeNull {
			return e, ndjson.Errorf(line, "%q is %s, not %s", part.key, ndjson.Describe(given), part.want).WithHint(example)
		}
	}
	e.action, e.args, e.state = string(node.GetStringBytes("action")), node.GetArray("args"), node.GetObject("state")
	return e, nil
}
