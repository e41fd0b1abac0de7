package trace

import (
	"encoding/json"
	"strconv"

	"github.com/quorate/quorate/internal/value"
)

// ValueITF writes one value as an ITF expression.
func ValueITF(heap *value.Heap, v value.Value) json.RawMessage {
	return newITFWriter(heap).encode(v)
}

// itfWriter encodes values, and gathers what a trace's "#meta" says about them.
type itfWriter struct {
	heap                 *value.Heap
	out                  []byte
	strings, modelValues map[string]bool
	sources              map[string]string
}

func newITFWriter(heap *value.Heap) *itfWriter {
	return &itfWriter{heap: heap, strings: map[string]bool{}, modelValues: map[string]bool{}, sources: map[string]string{}}
}

func (w *itfWriter) encode(v value.Value) json.RawMessage {
	w.out = nil
	w.value(v)
	return w.out
}

func (w *itfWriter) raw(text string) { w.out = append(w.out, text...) }

func (w *itfWriter) quoted(text string) {
	encoded, _ := json.Marshal(text) // a string always encodes
	w.out = append(w.out, encoded...)
}

func (w *itfWriter) list(opener, closer string, count int, item func(i int)) {
	w.raw(opener)
	for i := range count {
		if i > 0 {
			w.raw(",")
		}
		item(i)
	}
	w.raw(closer)
}

func (w *itfWriter) values(opener, closer string, values ...value.Value) {
	w.list(opener, closer, len(values), func(i int) { w.value(values[i]) })
}

func (w *itfWriter) value(v value.Value) {
	h := w.heap
	switch {
	case v == value.None, v.IsLazy():
		w.raw(`{"#unserializable":`)
		w.quoted(h.Format(v))
		w.raw("}")
	case v.IsBool():
		w.raw(strconv.FormatBool(v == value.True))
	case v.IsInt():
		w.raw(`{"#bigint":"` + strconv.FormatInt(v.Int(), 10) + `"}`)
	case v.Kind() == value.KindString:
		w.strings[h.Text(v)] = true
		w.quoted(h.Text(v))
	case v.Kind() == value.KindModelValue:
		w.modelValues[h.Text(v)] = true
		w.quoted(h.Text(v))
	case v.IsListedSet():
		w.values(`{"#set":[`, "]}", h.Parts(v)...)
	case v.IsTuple():
		w.values("[", "]", h.Parts(v)...)
	default:
		w.function(v)
	}
}

func (w *itfWriter) function(f value.Value) {
	keys, values := w.heap.Parts(w.heap.Domain(f)), w.heap.Values(f)
	if !w.heap.PrintsAsRecord(f) {
		w.list(`{"#map":[`, "]}", len(keys), func(i int) { w.values("[", "]", keys[i], values[i]) })
		return
	}
	w.list("{", "}", len(keys), func(i int) {
		w.quoted(w.heap.Text(keys[i]))
		w.raw(":")
		w.value(values[i])
	})
}
