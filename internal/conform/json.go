package conform

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/valyala/fastjson"

	"github.com/quorate/quorate/internal/value"
)

// parseJSON is strict, which fastjson's parser alone is not.
func parseJSON(parser *fastjson.Parser, text []byte) (*fastjson.Value, error) {
	node, err := parser.ParseBytes(text)
	if err == nil && fastjson.ValidateBytes(text) == nil {
		return node, nil
	}
	// The standard library words the fault better.
	if err := json.Unmarshal(text, new(json.RawMessage)); err != nil {
		return nil, err
	}
	return nil, fmt.Errorf("it nests more than %d deep", fastjson.MaxDepth)
}

func isCutOff(text []byte) bool {
	return errors.Is(json.NewDecoder(bytes.NewReader(text)).Decode(new(json.RawMessage)), io.ErrUnexpectedEOF)
}

// form is what a piece of JSON stands for.
type form uint8

const (
	formNull form = iota
	formBool
	formInt    // a number, or ITF's #bigint
	formName   // a string or a model value
	formArray  // a sequence or a set
	formObject // a record, or a function with its keys written as strings
	formSet
	formTuple
	formMap
	formPrinted // ITF's #unserializable: a value as TLA+ prints it
)

// formOf also strips ITF's wrapper from the node.
func formOf(node *fastjson.Value) (form, *fastjson.Value) {
	switch node.Type() {
	case fastjson.TypeTrue, fastjson.TypeFalse:
		return formBool, node
	case fastjson.TypeNumber:
		return formInt, node
	case fastjson.TypeString:
		return formName, node
	case fastjson.TypeArray:
		return formArray, node
	case fastjson.TypeObject:
		kind, inner, object := formObject, node, node.GetObject()
		if object.Len() == 1 {
			object.Visit(func(key []byte, content *fastjson.Value) {
				if kind = taggedForm(key); kind != formObject {
					inner = content
				}
			})
		}
		return kind, inner
	}
	return formNull, node
}

func taggedForm(key []byte) form {
	switch string(key) {
	case "#bigint":
		return formInt
	case "#set":
		return formSet
	case "#tup":
		return formTuple
	case "#map":
		return formMap
	case "#unserializable":
		return formPrinted
	}
	return formObject
}

// integerOf reads a formInt. It takes 2.0 and 1e3 too, as long as they are exact.
func integerOf(node *fastjson.Value) (int64, bool) {
	n, err := node.Int64()
	if node.Type() == fastjson.TypeString {
		n, err = strconv.ParseInt(string(node.GetStringBytes()), 10, 64)
	} else if err != nil {
		x, notNumber := node.Float64()
		return int64(x), notNumber == nil && x == math.Trunc(x) && math.Abs(x) < 1<<53
	}
	return n, err == nil && n >= value.MinInt && n <= value.MaxInt
}

// flaw says why a node stands for no TLA+ value, or is empty if it stands for one.
func flaw(node *fastjson.Value) string {
	kind, inner := formOf(node)
	switch kind {
	case formNull:
		return "null is not a TLA+ value"
	case formBool, formName:
	case formInt:
		if _, ok := integerOf(inner); !ok {
			return brief(inner) + " is not an integer of at most 60 bits"
		}
	case formPrinted:
		if inner.Type() != fastjson.TypeString {
			return brief(node) + " should hold a string"
		}
	case formObject:
		return objectFlaw(inner.GetObject())
	default:
		if inner.Type() != fastjson.TypeArray {
			return brief(node) + " should hold an array"
		}
		for _, item := range inner.GetArray() {
			if kind == formMap && len(item.GetArray()) != 2 {
				return brief(item) + " should be a pair of key and value"
			}
			if problem := flaw(item); problem != "" {
				return problem
			}
		}
	}
	return ""
}

func objectFlaw(object *fastjson.Object) (problem string) {
	object.Visit(func(_ []byte, item *fastjson.Value) {
		if problem == "" {
			problem = flaw(item)
		}
	})
	return problem
}

func describe(node *fastjson.Value) string {
	switch node.Type() {
	case fastjson.TypeNull:
		return "null"
	case fastjson.TypeTrue, fastjson.TypeFalse:
		return "a Boolean"
	case fastjson.TypeArray, fastjson.TypeObject:
		return "an " + node.Type().String()
	}
	return "a " + node.Type().String()
}

func brief(node *fastjson.Value) string {
	const limit = 200
	text := []rune(node.String())
	if len(text) > limit {
		return string(text[:limit]) + "..."
	}
	return string(text)
}
