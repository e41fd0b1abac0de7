package conform

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/valyala/fastjson"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxEventBytes is the longest line of NDJSON, and the largest state of ITF.
const MaxEventBytes = 64 << 20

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

// logError is a fault in the log itself, rather than a disagreement with the spec.
type logError struct {
	line          int
	message, hint string
}

func (e *logError) Error() string { return e.message }

func badLine(line int, format string, args ...any) *logError {
	return &logError{line: line, message: fmt.Sprintf(format, args...)}
}

func (e *logError) withHint(hint string) *logError {
	e.hint = hint
	return e
}

// openLog tells ITF from NDJSON by the first line that is not blank.
func openLog(input io.Reader) eventReader {
	// A byte-order mark may announce UTF-16, as PowerShell writes it.
	input = transform.NewReader(input, unicode.BOMOverride(transform.Nop))
	lines := &lineReader{input: bufio.NewReaderSize(input, 1<<16)}
	first, err := lines.nextLine()
	if (err == nil || errors.Is(err, errLongLine)) && startsITF(first) {
		return newITFReader(io.MultiReader(bytes.NewReader(first), lines.input), lines.number)
	}
	lines.unread, lines.unreadErr = true, err
	return lines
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

var errLongLine = errors.New("line too long")

// lineReader reads NDJSON.
type lineReader struct {
	input  *bufio.Reader
	parser fastjson.Parser
	text   []byte
	number int
	// unread says that text, with unreadErr, is to be read again.
	unread    bool
	unreadErr error
}

// nextLine returns the next line that is not blank, with its line ending.
func (r *lineReader) nextLine() ([]byte, error) {
	if r.unread {
		r.unread = false
		return r.text, r.unreadErr
	}
	for {
		err := r.readLine()
		if err != nil && !errors.Is(err, io.EOF) {
			return r.text, err
		}
		if len(bytes.TrimSpace(r.text)) > 0 {
			return r.text, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

func (r *lineReader) readLine() error {
	r.text = r.text[:0]
	r.number++
	err := bufio.ErrBufferFull
	for errors.Is(err, bufio.ErrBufferFull) {
		var part []byte
		part, err = r.input.ReadSlice('\n')
		if r.text = append(r.text, part...); len(r.text) > MaxEventBytes {
			err = errLongLine
		}
	}
	// Joining files leaves a byte-order mark at the start of any line.
	r.text = bytes.TrimPrefix(r.text, []byte("\ufeff"))
	return err
}

func (r *lineReader) next() (event, error) {
	text, err := r.nextLine()
	if errors.Is(err, errLongLine) {
		return event{}, badLine(r.number, "the line is longer than %d MiB", MaxEventBytes>>20)
	}
	if err != nil {
		return event{}, err
	}
	node, err := parseJSON(&r.parser, text)
	if err != nil {
		if !bytes.HasSuffix(text, []byte("\n")) && isCutOff(text) {
			return event{}, badLine(r.number, "the last line is cut off").withHint("was the log flushed before the program ended?")
		}
		return event{}, badLine(r.number, "the line is not JSON: %v", err).withHint("each line holds one whole object")
	}
	return eventOf(node, r.number)
}

func eventOf(node *fastjson.Value, line int) (event, error) {
	const example = `a step looks like {"action": "Send", "args": [1], "state": {"x": 2}}`
	e := event{line: line}
	if node.Type() != fastjson.TypeObject {
		return e, badLine(line, "the line is %s, not an object", describe(node)).withHint(example)
	}
	for _, part := range [...]struct {
		key, want string
		kind      fastjson.Type
	}{
		{"action", "a string", fastjson.TypeString},
		{"args", "an array", fastjson.TypeArray},
		{"state", "an object", fastjson.TypeObject},
	} {
		if given := node.Get(part.key); given != nil && given.Type() != part.kind && given.Type() != fastjson.TypeNull {
			return e, badLine(line, "%q is %s, not %s", part.key, describe(given), part.want).withHint(example)
		}
	}
	e.action, e.args, e.state = string(node.GetStringBytes("action")), node.GetArray("args"), node.GetObject("state")
	return e, nil
}
