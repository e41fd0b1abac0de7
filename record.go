package quorate

import (
	"encoding/json"
	"fmt"
	"io"
	"sync"
)

// Step is one line of a log. Whatever it leaves out, [Spec.Conform] infers.
//
// Values are written as encoding/json writes them: a string stands for a string
// or the model value of that name, a slice for a sequence or a set, and a struct
// or map for a record or a function. Nil stands for an empty collection.
type Step struct {
	// Action names an operator on the way from the next-state relation to the step.
	Action string `json:"action,omitempty"`
	// Args are all the arguments of that operator, or none.
	Args []any `json:"args,omitempty"`
	// State holds any of the variables, as they are after the step.
	State map[string]any `json:"state,omitempty"`
}

// Recorder writes a log that [Spec.Conform] and `quorate conform` read.
// It is safe for concurrent use, and a nil Recorder discards every step.
type Recorder struct {
	mu  sync.Mutex
	out io.Writer
	err error
}

// NewRecorder returns a Recorder that writes each step to out in one call.
func NewRecorder(out io.Writer) *Recorder { return &Recorder{out: out} }

// Record appends a step. The log's order is the order of the calls, so call it
// while holding whatever lock makes the step atomic. After a failure nothing
// more is written, because a log with a gap would mislead; see [Recorder.Err].
func (r *Recorder) Record(step Step) {
	if r == nil {
		return
	}
	line, err := json.Marshal(step)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.err != nil {
		return
	}
	if err == nil {
		_, err = r.out.Write(append(emptyNulls(line), '\n'))
	}
	if err != nil {
		r.err = fmt.Errorf("recording step %q: %w", step.Action, err)
	}
}

// Err returns the first failure to encode or write a step.
func (r *Recorder) Err() error {
	if r == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.err
}

// emptyNulls rewrites each null of valid JSON as [], in place. TLA+ has no null,
// and Go writes one for a nil slice or map.
func emptyNulls(text []byte) []byte {
	out, quoted := text[:0], false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			out = append(out, c, text[i+1])
			i++
		case !quoted && c == 'n':
			out = append(out, '[', ']')
			i += len("null") - 1
		default:
			quoted = quoted != (c == '"')
			out = append(out, c)
		}
	}
	return out
}
